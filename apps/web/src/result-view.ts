import type { SimulationResult } from '@polarkit/core';
import { type Curve, resultCurves } from '@polarkit/formats';
import { buildCode } from '@polarkit/monte-carlo';
import { type ChartLayout, type Quantity, renderSvg, resultChart } from '@polarkit/plot';
import { create, element, messageOf, showSvg } from './elements.js';
import { shown } from './fields.js';
import { paperPoints } from './paper-points.js';
import { registry } from './registry.js';

const QUANTITIES: readonly Quantity[] = ['bler', 'ber', 'latency'];
const HEADINGS = ['Decoder', 'Point', 'Frames', 'Errors', 'BLER', '95% interval', 'Cycles'];

/** A curve for every decoder, so that each keeps its look while the others are still empty. */
function curvesOf(result: SimulationResult): Curve[] {
  const { decoders, axis, length, dimension, channel, modulation } = result.config;
  const empty = { axis, length, dimension, channel, modulation, points: [] };
  const begun = resultCurves(result);
  return decoders.map(
    (label) => begun.find((curve) => curve.label === label) ?? { ...empty, label },
  );
}

function layoutFor(width: number): ChartLayout {
  return width < 640
    ? { width: width - 85, height: 320, legend: 'bottom' }
    : { width: width - 285, height: 440 };
}

async function drawChart(result: SimulationResult): Promise<void> {
  const { config, points } = result;
  const container = element('chart');
  const chosen = shown(element('view'), 'quantity');
  const quantity = QUANTITIES.find((name) => name === chosen) ?? 'bler';
  const references = paperPoints(config, quantity);
  if (points.length === 0 && [...references.values()].flat().length === 0) {
    container.replaceChildren('The curves will grow here.');
    return;
  }
  const { description } = buildCode(config, registry);
  const chart = resultChart(curvesOf(result), {
    ...layoutFor(container.clientWidth),
    subtitle: description,
    sources: { own: 'this run', reference: 'the paper' },
    quantity,
    references,
  });
  showSvg(container, await renderSvg(chart));
}

function fillTable(result: SimulationResult): void {
  const rate = (value = 0): string => value.toExponential(2);
  const rows = resultCurves(result).flatMap(({ label, points }) =>
    points.map((point) => [
      label,
      String(point.value),
      ...[point.frames, point.frameErrors].map((count = 0) => count.toLocaleString('en')),
      point.bler > 0 ? rate(point.bler) : `< ${rate(point.blerHigh)}`,
      `${rate(point.blerLow)} to ${rate(point.blerHigh)}`,
      point.meanLatencyCycles?.toFixed(1) ?? '',
    ]),
  );
  const line = (name: 'th' | 'td', cells: string[]): HTMLElement =>
    create('tr', {}, ...cells.map((text) => create(name, {}, text)));
  element('counts').replaceChildren(
    create('thead', {}, line('th', HEADINGS)),
    create('tbody', {}, ...rows.map((cells) => line('td', cells))),
  );
}

/** Shows results as a chart and a table. Of those that come while it draws, it shows the last. */
export function resultView(): (result: SimulationResult) => void {
  let next: SimulationResult | undefined;
  let drawing = false;
  async function drawPending(): Promise<void> {
    drawing = true;
    while (next) {
      const result = next;
      const began = performance.now();
      next = undefined;
      fillTable(result);
      await drawChart(result).catch((error) => element('chart').replaceChildren(messageOf(error)));
      // This thread also hands out shards, so it draws for a quarter of the time at most.
      const pause = Math.min(3 * (performance.now() - began), 600);
      await new Promise((resolve) => setTimeout(resolve, pause));
    }
    drawing = false;
  }
  return (result) => {
    next = result;
    if (!drawing) void drawPending();
  };
}
