import { createRequire } from 'node:module';
import { factorGraphSvg, lineChart, renderSvg, scatterChart } from '@polarkit/plot';
import { Resvg } from '@resvg/resvg-js';
import { describe, expect, test } from 'vitest';
import { picture, textsOf } from './picture.js';

const { resolve } = createRequire(import.meta.url);
const FONT = {
  loadSystemFonts: false,
  fontFiles: [resolve('@expo-google-fonts/arimo/400Regular/Arimo_400Regular.ttf')],
};

const axes = { x: { title: 'x' }, y: { title: 'y', log: true } };
const falling = [1, 2, 3].map((x) => ({ x, y: 10 ** -x }));

describe('a line chart', () => {
  test('puts its points where a log axis has them', async () => {
    const { marks, texts } = await picture(
      lineChart({
        x: { title: 'x', domain: [0, 4] },
        y: { title: 'y', log: true, domain: [1e-4, 1] },
        width: 400,
        height: 200,
        series: [{ name: 'a', points: falling }],
      }),
    );
    const places = marks.flatMap(({ x, y }) => [x, y].map(Math.round));
    expect(places).toEqual([100, 50, 200, 100, 300, 150]);
    expect(texts).toEqual(expect.arrayContaining(['10⁰', '10⁻¹', '10⁻⁴']));
  });

  test('draws a zero as its upper bound, and ends the line before it', async () => {
    const points = [...falling, { x: 4, y: 0, low: 0, high: 3e-5 }, { x: 5, y: 0 }];
    const { svg, marks, lines, texts } = await picture(
      lineChart({ ...axes, series: [{ name: 'a', points }] }),
    );
    expect(marks.slice(3).map(({ label }) => label)).toEqual(['a at 4: at most 0.00003']);
    expect(marks[3].shape).not.toBe(marks[0].shape);
    expect(lines[0].corners).toHaveLength(3);
    expect(texts).toContain('no errors: upper bound');
    expect(svg).not.toMatch(/NaN|Infinity/);
  });

  test('tells 20 curves apart without colour', async () => {
    const series = Array.from({ length: 20 }, (_, i) => ({ name: `s${i}`, points: falling }));
    const { marks, lines } = await picture(lineChart({ ...axes, series }));
    const looks = series.map((_, i) => `${marks[3 * i].shape} ${lines[i].dash}`);
    expect(new Set(looks).size).toBe(20);
  });

  test('shows points of reference hollow, and names their source', async () => {
    const series = [{ name: 'a', points: [falling[0]], reference: [falling[1]] }];
    const sources = { own: 'ours', reference: 'theirs' };
    const { marks, texts } = await picture(lineChart({ ...axes, series, sources }));
    const filled = Object.fromEntries(marks.map(({ label, fill }) => [label, Boolean(fill)]));
    expect(filled).toEqual({ 'a at 1: 0.1': true, 'a, theirs, at 2: 0.01': false });
    expect(texts).toEqual(expect.arrayContaining(['ours', 'theirs']));
  });

  test('wraps a long name and loses none of it', async () => {
    const name = `pr-ca-bpl:list=32,iterations=100,permutations=${'folder/'.repeat(9)}set.json`;
    const { texts } = await picture(lineChart({ ...axes, series: [{ name, points: falling }] }));
    expect(texts).not.toContain(name);
    expect(texts.join('')).toContain(name);
  });

  test.each([[[]], [[{ x: 1, y: 0.5 }]], [[{ x: 1, y: Number.NaN }]]])(
    'has its axes with the points %j',
    async (points) => {
      const { svg, texts } = await picture(lineChart({ ...axes, series: [{ name: 'a', points }] }));
      expect(texts).toEqual(expect.arrayContaining(['x', 'y', 'a']));
      expect(svg).not.toMatch(/NaN|Infinity/);
    },
  );
});

test('a scatter chart sets the labels of close points on different sides', async () => {
  const points = [
    { x: 1, y: 0.1, label: 'far', group: 'one' },
    { x: 5, y: 0.01, label: 'first', group: 'one' },
    { x: 5.01, y: 0.01, label: 'second', group: 'two' },
    { x: 9, y: 0.001, label: 'other', group: 'two' },
  ];
  const { svg, texts, marks } = await picture(scatterChart({ ...axes, points }));
  const [first, second] = ['first', 'second'].map((label) => {
    const text = svg.match(new RegExp(`<text[^>]*>${label}</text>`))?.[0];
    const alone = `<svg xmlns="http://www.w3.org/2000/svg" width="600" height="600">${text}</svg>`;
    return new Resvg(alone, { font: FONT }).getBBox();
  });
  const apart = (a, b) => a.x + a.width < b.x || a.y + a.height < b.y;
  expect(apart(first, second) || apart(second, first)).toBe(true);
  expect(texts).toEqual(expect.arrayContaining(['one', 'two']));
  expect(marks.map(({ shape }) => shape === marks[0].shape)).toEqual([true, true, false, false]);
});

describe.each(['<b>a&amp;b</b>', `"x" & 'y' <`, 'a.b[0]\\', 'datum.x', 'a\u0001b'])(
  'the text %j stays text',
  (text) => {
    const x = { title: text };
    const graph = {
      frozen: Uint8Array.of(1, 0),
      wiring: Uint8Array.of(0, 0),
      permutation: Uint32Array.of(0, 1),
      checks: [],
    };
    const series = [{ name: text, panel: text, points: falling }];
    const points = [{ ...falling[0], label: text, group: text }];
    test.each([
      ['line chart', 4, () => renderSvg(lineChart({ ...axes, x, title: text, series }))],
      ['scatter chart', 4, () => renderSvg(scatterChart({ ...axes, x, title: text, points }))],
      ['factor graph', 1, () => factorGraphSvg(graph, { title: text })],
    ])('in a %s', async (_, places, draw) => {
      const svg = await draw();
      const shown = text.replace('\u0001', ' ');
      expect(textsOf(svg).filter((one) => one === shown)).toHaveLength(places);
      // resvg's XML parser is strict.
      expect(() => new Resvg(svg, { font: FONT })).not.toThrow();
    });
  },
);
