import { fitAxis } from './axis.js';
import {
  type Axes,
  type Chart,
  type ChartLayout,
  type ChartPoint,
  frameChart,
  heightsOf,
  markOf,
  type Panel,
} from './frame.js';
import { KEY_LOOK, type LegendEntry } from './legend.js';
import { guideLookAt, type Look, lookAt } from './look.js';
import { type Mark, markLayers } from './marks.js';

export interface Series {
  /** Its entry in the legend. Series of one name in different panels share it. */
  readonly name: string;
  readonly points: readonly ChartPoint[];
  /** Marks on a line, which is the default; marks alone; or a grey line that widens no axis. */
  readonly style?: 'line' | 'marks' | 'guide';
  /** Points to compare with, such as published ones: hollow marks of the same shape and colour. */
  readonly reference?: readonly ChartPoint[];
  /** The heading of the panel in which it stands. Panels are side by side, and share their axes. */
  readonly panel?: string;
}

export interface LineChartOptions extends ChartLayout, Axes {
  readonly series: readonly Series[];
  /** What the legend calls the series' own points and their `reference` points. */
  readonly sources?: { readonly own: string; readonly reference: string };
}

function distinct<Value>(values: readonly Value[]): Value[] {
  return [...new Set(values)];
}

function legendEntries(series: readonly Series[]): LegendEntry[] {
  const firsts = series.filter((one, i) => series.findIndex(({ name }) => name === one.name) === i);
  const curves = firsts.filter(({ style }) => style !== 'guide');
  const guides = firsts.filter(({ style }) => style === 'guide');
  return [
    ...curves.map(({ name, style }, i): LegendEntry => {
      return { name, look: lookAt(i), kind: 'filled', line: style !== 'marks' };
    }),
    ...guides.map(({ name }, i): LegendEntry => {
      return { name, look: guideLookAt(i), kind: 'none', line: true };
    }),
  ];
}

function seriesMarks(series: Series, line: number, look: Look, options: LineChartOptions): Mark[] {
  const { name, style = 'line', points, reference = [] } = series;
  const own = points.flatMap((point) => markOf(point, name, look, options));
  const source = `${name}, ${options.sources?.reference ?? 'reference'},`;
  const compared = reference.flatMap((point) => markOf(point, source, look, options));
  return [
    ...own.map((mark): Mark => {
      if (style === 'marks' || mark.kind === 'bound') return mark;
      return { ...mark, line, kind: style === 'guide' ? 'none' : 'filled' };
    }),
    ...compared.map((mark): Mark => (mark.kind === 'bound' ? mark : { ...mark, kind: 'hollow' })),
  ];
}

/** Named curves, with their intervals. A legend names each one in full. */
export function lineChart(options: LineChartOptions): Chart {
  const { series, sources } = options;
  const entries = legendEntries(series);
  const marksOf = series.map((one, line) => {
    const { look } = entries[entries.findIndex(({ name }) => name === one.name)];
    return seriesMarks(one, line, look, options);
  });
  const shown = marksOf.flat().filter(({ kind }) => kind !== 'none');
  const places = shown.map((mark) => mark.x);
  const axes = { x: fitAxis(options.x, places), y: fitAxis(options.y, heightsOf(shown)) };
  const headings = series.length > 0 ? distinct(series.map(({ panel }) => panel)) : [undefined];
  const panels = headings.map((heading, index): Panel => {
    const marks = marksOf.filter((_, i) => series[i].panel === heading).flat();
    const y = index === 0 ? axes.y : { ...axes.y, title: '' };
    return { x: axes.x, y, heading, marks, layers: markLayers(marks, { clip: true }) };
  });
  const key: LegendEntry[] = [
    { name: sources?.own ?? 'measured', look: KEY_LOOK, kind: 'filled', line: true },
    { name: sources?.reference ?? 'reference', look: KEY_LOOK, kind: 'hollow' },
  ];
  const compares = shown.some(({ kind }) => kind === 'hollow');
  return frameChart(panels, { entries, key: compares ? key : [] }, options);
}
