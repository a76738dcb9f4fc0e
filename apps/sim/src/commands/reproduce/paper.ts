import { figures } from '../../../../../test-vectors/paper-points.json';

export type FigureName = keyof typeof figures;

/** A curve of the paper. Its lists run in step with `ebn0Db`. */
export interface PaperCurve {
  readonly name: string;
  /** Our decoder for it. */
  readonly decoder: string;
  readonly length: number;
  readonly dimension: number;
  readonly ebn0Db: readonly number[];
  readonly bler?: readonly number[];
  readonly cycles?: readonly number[];
  readonly iterations?: readonly number[];
}

export interface PaperFigure {
  readonly title: string;
  readonly curves: readonly PaperCurve[];
}

export const FIGURES: Readonly<Record<FigureName, PaperFigure>> = figures;
export const FIGURE_NAMES = Object.keys(FIGURES) as FigureName[];

/** "Fig. 4: ...". */
export function figureHeading(name: FigureName): string {
  return `${name.replace('fig', 'Fig. ')}: ${FIGURES[name].title}`;
}

/** Curves of one decoder on one code share a run, whichever figure they are in. */
export function runName({ length, dimension, decoder }: PaperCurve): string {
  return `${length}-${dimension}-${decoder.replace(/\W+/g, '-')}`;
}
