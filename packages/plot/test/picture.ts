import { type Chart, renderSvg } from '@polarkit/plot';

const ENTITIES = { amp: '&', lt: '<', gt: '>', quot: '"' };

function unescaped(text: string): string {
  return text.replace(
    /&(#?\w+);/g,
    (_, name) => ENTITIES[name] ?? String.fromCharCode(name.slice(1)),
  );
}

/** What a reader sees written: a string for each text element. */
export function textsOf(svg: string): string[] {
  return [...svg.matchAll(/<text[^>]*>(.*?)<\/text>/gs)].map(([, content]) =>
    unescaped(content.replace(/<[^>]*>/g, '')),
  );
}

/** The marks of a chart: what each says to a screen reader, where it stands and how it looks. */
export function marksOf(svg: string) {
  return [...svg.matchAll(/<path aria-label="([^"]* at [^"]*)"[^>]*>/g)].map(([tag, label]) => {
    const attribute = (name: string) => tag.match(new RegExp(` ${name}="([^"]*)"`))?.[1];
    const [x, y] = (attribute('transform')?.match(/-?[\d.]+/g) ?? []).map(Number);
    return { label: unescaped(label), x, y, shape: attribute('d'), fill: attribute('fill') };
  });
}

/** The corners of a chart's lines, then of its legend's, in pixels, with each line's dashes. */
export function linesOf(svg: string) {
  const groups = svg.matchAll(/<g class="mark-line[^>]*><path[^>]* d="M([^"]*)"([^>]*)>/g);
  return [...groups].map(([, path, rest]) => ({
    corners: path.split('L').map((corner) => corner.split(',').map(Number)),
    dash: rest.match(/stroke-dasharray="([^"]*)"/)?.[1],
  }));
}

export async function picture(chart: Chart) {
  const svg = await renderSvg(chart);
  return { svg, texts: textsOf(svg), marks: marksOf(svg), lines: linesOf(svg) };
}
