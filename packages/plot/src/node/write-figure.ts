import { extname } from 'node:path';
import { PolarkitError } from '@polarkit/core';
import { writeFileAtomically } from '@polarkit/formats/node';
import type { Chart } from '../chart/frame.js';
import { renderSvg } from '../render-svg.js';

interface TextMetrics {
  width(item: { fontSize?: number; fontWeight?: string | number }, text: unknown): number;
}

/** Without a canvas Vega guesses the width of text, and leaves margins half as wide again. */
async function renderMeasuredSvg(chart: Chart): Promise<string> {
  const [vega, { measureText }] = await Promise.all([import('vega'), import('./raster.js')]);
  const { textMetrics } = vega as unknown as { textMetrics: TextMetrics };
  const widths = new Map<string, number>();
  textMetrics.width = ({ fontSize = 11, fontWeight = 'normal' }, text) => {
    const key = `${fontSize} ${fontWeight} ${text}`;
    const width = widths.get(key) ?? measureText(String(text ?? ''), fontSize, fontWeight);
    widths.set(key, width);
    return width;
  };
  return renderSvg(chart);
}

/** The format that a file's name asks for. */
export function figureFormat(path: string): 'svg' | 'png' {
  const format = extname(path).slice(1).toLowerCase();
  if (format === 'svg' || format === 'png') return format;
  throw new PolarkitError(`Cannot draw to ${path}: end the file's name in .svg or .png.`);
}

/** Replaces the file, atomically, by a chart or an SVG drawing, as SVG or PNG by its name. */
export async function writeFigure(path: string, figure: Chart | string): Promise<void> {
  const format = figureFormat(path);
  const svg = typeof figure === 'string' ? figure : await renderMeasuredSvg(figure);
  const data = format === 'svg' ? `${svg}\n` : (await import('./raster.js')).rasterize(svg);
  await writeFileAtomically(path, data);
}
