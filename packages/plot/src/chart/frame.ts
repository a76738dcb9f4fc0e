import type { TopLevelSpec } from 'vega-lite';
import { FONT, printable, wrap } from '../text.js';
import { axisEncoding, type ChartAxis, type FittedAxis, isOnAxis } from './axis.js';
import { KEY_LOOK, type LegendEntry, legendView } from './legend.js';
import { FAINT_INK, GRID, INK, type Look } from './look.js';
import type { Layer, Mark } from './marks.js';

/** A Vega-Lite specification that carries its data: plain JSON. */
export type Chart = TopLevelSpec;

export interface ChartLayout {
  readonly title?: string;
  readonly subtitle?: string;
  /** The size of the area between the axes, in pixels. */
  readonly width?: number;
  readonly height?: number;
  /** Where the legend stands; on the right by default. */
  readonly legend?: 'right' | 'bottom';
}

export interface ChartPoint {
  readonly x: number;
  /** On a log axis, 0 means that nothing was seen: `high` is then drawn as an upper bound. */
  readonly y: number;
  /** The 95% interval of y. */
  readonly low?: number;
  readonly high?: number;
}

export interface Axes<Kind extends ChartAxis = ChartAxis> {
  readonly x: Kind;
  readonly y: Kind;
}

/** What stands between a pair of axes. */
export interface Panel extends Axes<FittedAxis> {
  readonly heading?: string;
  readonly marks: readonly Mark[];
  readonly layers: readonly Layer[];
}

const LEGEND_WIDTH = 290;

const CONFIG = {
  font: FONT,
  view: { stroke: INK, strokeWidth: 0.8 },
  point: { opacity: 1 },
  title: { anchor: 'start', color: INK, fontSize: 15, subtitleColor: FAINT_INK, offset: 12 },
  axis: {
    domain: false,
    ticks: false,
    gridColor: GRID.major,
    gridWidth: 0.8,
    labelColor: INK,
    labelFlush: false,
    labelFontSize: 13,
    labelPadding: 6,
    titleColor: INK,
    titleFontSize: 13,
    titleFontWeight: 'normal',
    titlePadding: 8,
  },
} as const;

export function panelSize(layout: ChartLayout): { width: number; height: number } {
  return { width: layout.width ?? 480, height: layout.height ?? 400 };
}

/** The mark for a point: none if it has no place on the axes, an upper bound if y has none. */
export function markOf(point: ChartPoint, name: string, look: Look, axes: Axes): Mark[] {
  const { x, y, low, high } = point;
  const figure = (value: number): number => Number(value.toPrecision(3));
  const at = `${printable(name)} at ${figure(x)}:`;
  if (!isOnAxis(axes.x, x)) return [];
  if (isOnAxis(axes.y, y)) {
    const interval = isOnAxis(axes.y, low) && isOnAxis(axes.y, high) ? { low, high } : {};
    return [{ ...look, kind: 'filled', x, y, ...interval, description: `${at} ${figure(y)}` }];
  }
  if (y !== 0 || !isOnAxis(axes.y, high)) return [];
  return [{ ...look, kind: 'bound', x, y: high, description: `${at} at most ${figure(high)}` }];
}

/** The heights that marks reach, with room below a bound for its arrow. */
export function heightsOf(marks: readonly Mark[]): number[] {
  return marks.flatMap(({ kind, y, low = y, high = y }) =>
    kind === 'bound' ? [y, y / 1.5] : [low, high],
  );
}

/** Explains the kinds of mark that occur. */
function keyEntries(marks: readonly Mark[]): LegendEntry[] {
  const entries: LegendEntry[] = [];
  if (marks.some(({ low }) => low !== undefined)) {
    entries.push({ name: '95% interval', look: KEY_LOOK, kind: 'none', interval: true });
  }
  if (marks.some(({ kind }) => kind === 'bound')) {
    entries.push({ name: 'no errors: upper bound', look: KEY_LOOK, kind: 'bound' });
  }
  return entries;
}

function panelView({ heading, x, y, layers }: Panel, layout: ChartLayout): Layer {
  const { width, height } = panelSize(layout);
  const axesAlone: Layer = { data: { values: [] }, mark: 'point' };
  const title = { anchor: 'middle', fontSize: 13, fontWeight: 'normal', offset: 6 } as const;
  return {
    ...(heading ? { title: { ...title, text: printable(heading) } } : {}),
    width,
    height,
    encoding: { x: axisEncoding('x', x, width), y: axisEncoding('y', y, height) },
    layer: layers.length > 0 ? [...layers] : [axesAlone],
  };
}

/** Panels side by side under a title, with one legend: its `entries`, then the `key` to the marks. */
export function frameChart(
  panels: readonly Panel[],
  { entries, key = [] }: { entries: readonly LegendEntry[]; key?: readonly LegendEntry[] },
  layout: ChartLayout,
): Chart {
  const beside = layout.legend !== 'bottom';
  const width = panelSize(layout).width * panels.length;
  const sections = [entries, [...key, ...keyEntries(panels.flatMap(({ marks }) => marks))]];
  const views = [
    { hconcat: panels.map((panel) => panelView(panel, layout)), spacing: 16 },
    legendView(sections, beside ? LEGEND_WIDTH : width),
  ];
  const room = width + (beside ? 160 : 40);
  const [heading = '', remark] = [layout.title, layout.subtitle].filter(Boolean);
  const title = {
    text: wrap(heading, room, 15),
    ...(remark ? { subtitle: wrap(remark, room, 11), subtitleFontSize: 12 } : {}),
  };
  return {
    ...(heading ? { title } : {}),
    ...(beside ? { hconcat: views } : { vconcat: views }),
    spacing: 18,
    background: 'white',
    padding: 12,
    config: CONFIG,
  };
}
