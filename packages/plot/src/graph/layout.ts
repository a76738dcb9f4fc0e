import type { DecodingGraph } from '@polarkit/core';

/** Where the parts of a factor graph stand, in pixels. */
export interface GraphLayout {
  readonly stages: number;
  /** The radius of a ⊕, from which the other marks take their size. */
  readonly radius: number;
  readonly fontSize: number;
  readonly checksX: number;
  readonly inputsX: number;
  /** Where the stages end and the permutation begins. */
  readonly outputsX: number;
  readonly channelX: number;
  rowY(row: number): number;
  /** The x of the element of `stage` whose upper row is `row`. */
  elementX(stage: number, row: number): number;
  /** The y of each outer check. */
  readonly checkYs: readonly number[];
}

export function isPermuted({ permutation }: DecodingGraph): boolean {
  return permutation.some((source, i) => source !== i);
}

/** Checks are spread evenly beside the inputs that they touch, in the order of their middles. */
function checkRows({ checks, frozen }: DecodingGraph): number[] {
  const middles = checks.map((check) => check.reduce((sum, row) => sum + row, 0) / check.length);
  const order = checks.map((_, i) => i).sort((a, b) => middles[a] - middles[b]);
  const first = checks.reduce((least, check) => Math.min(least, check[0]), frozen.length);
  const last = checks.reduce((most, check) => Math.max(most, check[check.length - 1]), 0);
  const step = (last - first + 1) / checks.length;
  return checks.map((_, i) => first - 0.5 + step * (order.indexOf(i) + 0.5));
}

export function layOut(graph: DecodingGraph, top: number): GraphLayout {
  const length = graph.frozen.length;
  const stages = Math.log2(length);
  const rowStep = length <= 8 ? 36 : length <= 16 ? 26 : 17;
  const radius = Math.min(6.5, rowStep / 4);
  const columnStep = 2.6 * radius;
  const stageGap = 1.1 * rowStep + 6;
  const fanWidth = Math.max(80, (length * rowStep) / 4);
  const checksX = 24;
  const inputsX = checksX + (graph.checks.length > 0 ? fanWidth : 0);
  const stageX = (stage: number): number =>
    inputsX + 48 + (2 ** stage - 1 - stage) * columnStep + stage * stageGap;
  const outputsX = stageX(stages) - stageGap / 4;
  const rowY = (row: number): number => top + row * rowStep;
  return {
    stages,
    radius,
    fontSize: length <= 16 ? 13 : 10,
    checksX,
    inputsX,
    outputsX,
    channelX: outputsX + (isPermuted(graph) ? fanWidth : 0),
    rowY,
    elementX: (stage, row) => stageX(stage) + (row % 2 ** stage) * columnStep,
    checkYs: checkRows(graph).map(rowY),
  };
}
