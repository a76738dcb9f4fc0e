import { polarSubcode, polarTransform } from '@polarkit/polar-construct';
import { describe, expect, test } from 'vitest';
import { hasPublicVectors } from '../../../tools/public-vectors.js';
import { nrUplink } from '../src/index.js';
import { channelInterleaver, inputInterleaver } from '../src/interleavers.js';
import { selectBits } from '../src/rate-matching.js';
import { allocateSubChannels } from '../src/sub-channels.js';
import { readCases, SOURCES } from './public-cases.js';

const bitsOf = (text: string) => Array.from(text, Number);

function stage(prefix: string) {
  const cases = readCases('polar-stages').filter(({ file }) => file.startsWith(prefix));
  expect(cases).toHaveLength(6);
  return cases;
}

function matching({ K, E, iBIL }) {
  const selection = selectBits({ carried: K, sent: E, longest: 1024 });
  const { sources } = selection;
  return { ...selection, sources: iBIL ? channelInterleaver(E).map((k) => sources[k]) : sources };
}

describe.skipIf(!hasPublicVectors)('public vectors', () => {
  test.each(SOURCES)('all $count $name cases encode bit for bit', ({ count, load }) => {
    const groups = load();
    expect(groups.flatMap(({ payloads }) => payloads)).toHaveLength(count);
    for (const { code, payloads, codewords } of groups) {
      expect(payloads.map((payload) => code.encode(bitsOf(payload)).join(''))).toEqual(codewords);
    }
  });

  test('the encoder alone', () => {
    for (const { K, E, nMax, iIL, in: input, outd } of stage('polarencoder')) {
      const selection = selectBits({ carried: K, sent: E, longest: 2 ** nMax });
      const bits = (iIL ? inputInterleaver(K) : [...Array(K).keys()]).map((bit) => [bit]);
      const parity = { count: K <= 25 ? 3 : 0, onLightRow: K <= 25 && E - K + 3 > 192 };
      const inputs = allocateSubChannels(bits, selection, parity);
      const code = polarSubcode({ length: selection.length, dimension: K, inputs });
      expect(code.encode(bitsOf(input)).join('')).toBe(outd);
    }
  });

  test('rate matching alone', () => {
    for (const vector of stage('polarratematch')) {
      const sent = matching(vector).sources.map((source) => vector.in[source]);
      expect(sent.join('')).toBe(vector.outd);
    }
  });

  test('rate recovery returns each bit to its position', () => {
    for (const vector of stage('polarRM_recover')) {
      const recovered = matching(vector).sources.map((source) => vector.outd[source]);
      expect(recovered.join('')).toBe(vector.in);
    }
  });

  test('segmentation, with its filler bit and CRCs', () => {
    for (const { A, Euci, Er, in: input, outd } of stage('polar_cbsegment')) {
      const expected = [outd].flat();
      const { blocks } = nrUplink({ length: Euci, dimension: A });
      const carried = expected[0].length;
      const selection = selectBits({ carried, sent: Er, longest: 1024 });
      const marks = Array.from({ length: carried }, (_, k) => [k]);
      const places = allocateSubChannels(marks, selection, {
        count: A < 20 ? 3 : 0,
        onLightRow: false,
      });
      const payload = bitsOf(input);
      const found = blocks.map((block) => {
        const v = polarTransform(block.encode(payload.splice(0, block.dimension)));
        return marks.map(([k]) => v[places.findIndex((sum) => sum.join() === `${k}`)]).join('');
      });
      expect(found).toEqual(expected);
    }
  });
});
