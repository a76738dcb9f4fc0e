export type { ChartAxis } from './chart/axis.js';
export type { Chart, ChartLayout, ChartPoint } from './chart/frame.js';
export { type LineChartOptions, lineChart, type Series } from './chart/line-chart.js';
export { type Quantity, type ResultChartOptions, resultChart } from './chart/result-chart.js';
export {
  type LabelledPoint,
  type ScatterChartOptions,
  scatterChart,
} from './chart/scatter-chart.js';
export { factorGraphSvg } from './graph/factor-graph.js';
export { renderSvg } from './render-svg.js';
