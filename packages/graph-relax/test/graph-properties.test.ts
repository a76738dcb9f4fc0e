import { seededRandom } from '@polarkit/channel';
import { BitMatrix, echelonForm, inverse, rank } from '@polarkit/gf2';
import { decodingGraph, graphSize, postTransform, relaxationMatrix } from '@polarkit/graph-relax';
import { crc, ldpc, pac } from '@polarkit/outer-codes';
import { bltaGroup, gaGroup, ltaGroup, stageGroup } from '@polarkit/permutations';
import {
  constraintMatrix,
  polarCode,
  polarSubcode,
  preTransformMatrix,
} from '@polarkit/polar-construct';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';

const anyPermutation = ({ length }) => ({
  sample(random) {
    const keys = Array.from({ length }, () => random.uniform());
    return Uint32Array.from(keys.keys()).sort((a, b) => keys[a] - keys[b]);
  },
});
const GROUPS = { ltaGroup, bltaGroup, gaGroup, stageGroup, anyPermutation };

/** Free, frozen and dynamic positions anywhere, so the frozen set is seldom decreasing. */
function scatteredCode(length, dimension, random) {
  const dynamic = [0, 0.1, 0.6][random.below(3)];
  let placed = 0;
  const inputs = Array.from({ length }, (_, i) => {
    if (random.below(length - i) < dimension - placed) return [placed++];
    return random.uniform() < dynamic
      ? [...Array(placed).keys()].filter(() => random.below(2))
      : [];
  });
  return polarSubcode({ length, dimension, inputs });
}

const FAMILIES = {
  plain: (length, dimension) => polarCode({ length, dimension }).blocks[0],
  crc: (length, dimension) =>
    polarCode({ length, dimension: Math.min(dimension, length - 3), outer: crc(0xb) }).blocks[0],
  pac: (length, dimension) => polarCode({ length, dimension, outer: pac() }).blocks[0],
  scattered: scatteredCode,
};

const codes = (...lengths) =>
  fc
    .tuple(fc.constantFrom(...Object.keys(FAMILIES)), fc.constantFrom(...lengths), fc.nat())
    .map(([family, length, seed]) => {
      const random = seededRandom(seed);
      return FAMILIES[family](length, 1 + random.below(length), random);
    });

/** Runs the graph's elements, one by one, from the channel side back to its inputs. */
function inputsOf({ permutation, wiring }, codeword) {
  const bits = Array.from(permutation, (position) => codeword[position]);
  for (let stage = Math.log2(bits.length) - 1; stage >= 0; stage--) {
    for (let i = 0; i < bits.length; i++) {
      if (!((i >> stage) & 1) && wiring[i] <= stage) bits[i] ^= bits[i + 2 ** stage];
    }
  }
  return bits;
}

const satisfies = ({ frozen, checks }, bits) =>
  bits.every((bit, i) => !(bit && frozen[i])) &&
  checks.every((check) => check.reduce((sum, i) => sum ^ bits[i], 0) === 0);

const generators = (code) =>
  Array.from({ length: code.dimension }, (_, k) =>
    code.encode(Array.from({ length: code.dimension }, (_, j) => +(j === k))),
  );

/** The graph holds the code, and has N − K independent constraints, so it holds nothing else. */
function expectSameCode(code, graph) {
  const inputs = generators(code).map((codeword) => inputsOf(graph, codeword));
  expect(inputs.every((bits) => satisfies(graph, bits))).toBe(true);
  const alwaysZero = Array.from(graph.frozen, (_, i) => +inputs.every((bits) => !bits[i]));
  expect([...graph.frozen]).toEqual(alwaysZero);
  expect(graph.checks.some((check) => check.some((i) => graph.frozen[i]))).toBe(false);
  expect(rank(BitMatrix.fromSupports(graph.checks, code.length))).toBe(graph.checks.length);
  expect(graphSize(graph).frozen + graph.checks.length).toBe(code.length - code.dimension);
}

describe.each(Object.keys(GROUPS))('under %s', (name) => {
  test('every graph describes the same code, and freezes each bit that is always 0', () => {
    fc.assert(
      fc.property(codes(4, 8, 16, 32, 64, 128), fc.boolean(), fc.nat(), (code, relax, seed) => {
        const permutation = GROUPS[name](code).sample(seededRandom(seed));
        expectSameCode(code, decodingGraph(code, { permutation, relax }));
      }),
      { numRuns: 150 },
    );
  });
});

test('relaxation removes just the aligned blocks that are all frozen or all not', () => {
  fc.assert(
    fc.property(codes(4, 16, 64, 128), fc.nat(), (code, seed) => {
      const permutation = ltaGroup(code).sample(seededRandom(seed));
      const full = decodingGraph(code, { permutation, relax: false });
      const relaxed = decodingGraph(code, { permutation, relax: true });
      const isUniform = (i, depth) =>
        2 ** depth <= code.length &&
        new Set(full.frozen.slice((i >> depth) << depth, ((i >> depth) + 1) << depth)).size === 1;
      expect(full.wiring.every((depth) => depth === 0)).toBe(true);
      expect(relaxed.wiring.every((d, i) => isUniform(i, d) && !isUniform(i, d + 1))).toBe(true);
      const inputs = (graph) => BitMatrix.fromRows(generators(code).map((c) => inputsOf(graph, c)));
      expect(inputs(full).multiply(relaxationMatrix(relaxed)).equals(inputs(relaxed))).toBe(true);
    }),
  );
});

const sumOf = (first, second) => [
  ...first.filter((i) => !second.includes(i)),
  ...second.filter((i) => !first.includes(i)),
];

test('with up to 16 checks, no sum of checks is lighter than any that it could replace', () => {
  const expectLightest = ({ checks }) => {
    const visit = (next, sum, heaviest) =>
      sum.length >= heaviest &&
      checks
        .slice(next)
        .every((check, k) =>
          visit(next + k + 1, sumOf(sum, check), Math.max(heaviest, check.length)),
        );
    expect(visit(0, [], 0)).toBe(true);
  };
  fc.assert(fc.property(codes(8, 16, 32), (code) => expectLightest(decodingGraph(code))));
  const code = polarCode({ length: 64, dimension: 20, outer: crc(0x11021) }).blocks[0];
  expectLightest(decodingGraph(code, { relax: false }));
});

test('with more checks, adding one to another makes none lighter', () => {
  const code = polarCode({ length: 128, dimension: 64, outer: pac() }).blocks[0];
  for (let seed = 0; seed < 5; seed++) {
    const { checks } = decodingGraph(code, {
      permutation: gaGroup(code).sample(seededRandom(seed)),
    });
    expect(checks.length).toBeGreaterThan(16);
    const isSettled = (a) => checks.every((b) => a === b || sumOf(a, b).length >= a.length);
    expect(checks.every(isSettled)).toBe(true);
  }
});

test("a Polar-LDPC graph is as sparse as the outer code's own rows, unlike their echelon form", () => {
  const outer = ldpc({ length: 64, checks: 24 });
  const code = polarCode({ length: 1024, dimension: 512, outer }).blocks[0];
  const { basis } = echelonForm(BitMatrix.fromSupports(code.checks, 1024));
  expect(basis.toSupports().flatMap((row) => [...row]).length).toBeGreaterThan(64 * 3);
  expect(graphSize(decodingGraph(code, { relax: false })).edges).toBeLessThanOrEqual(64 * 3);
});

test.each([
  [4096, 'ltaGroup', true],
  [4096, 'stageGroup', true],
  [32768, 'no group', true],
  [32768, 'no group', false],
])('a graph at N = %i under %s holds random codewords (relax: %s)', (length, name, relax) => {
  const random = seededRandom(1);
  const code = polarCode({ length, dimension: length / 2, outer: crc(0x139) }).blocks[0];
  const graph = decodingGraph(code, { permutation: GROUPS[name]?.(code).sample(random), relax });
  expect(graphSize(graph).frozen + graph.checks.length).toBe(length / 2);
  for (let frame = 0; frame < 8; frame++) {
    const codeword = code.encode(Array.from({ length: length / 2 }, () => random.below(2)));
    expect(satisfies(graph, inputsOf(graph, codeword))).toBe(true);
  }
});

test("any invertible T gives the paper's V_T and W_T", () => {
  fc.assert(
    fc.property(codes(4, 16, 64), fc.nat(), (code, seed) => {
      const random = seededRandom(seed);
      const square = (entry) => {
        const indices = [...Array(code.length).keys()];
        return BitMatrix.fromRows(indices.map((i) => indices.map((j) => entry(i, j))));
      };
      const lower = () => square((i, j) => (j < i ? random.below(2) : +(i === j)));
      const T = lower().multiply(lower().transpose());
      const G_N = square((i, j) => +((i & j) === j));
      const { constraints, preTransform } = postTransform(code, T);
      const between = (middle) => G_N.multiply(middle).multiply(G_N);
      expect(constraints).toEqual(constraintMatrix(code).multiply(between(inverse(T)).transpose()));
      expect(preTransform).toEqual(preTransformMatrix(code).multiply(between(T)));
      expect(constraints.multiply(preTransform.transpose()).isZero()).toBe(true);

      const permutation = anyPermutation(code).sample(random);
      const asMatrix = square((i, j) => +(permutation[j] === i));
      expect(postTransform(code, permutation)).toEqual(postTransform(code, asMatrix));
    }),
    { numRuns: 40 },
  );
});

test('what is no permutation, no invertible T or too long is refused with the reason', () => {
  const code = polarCode({ length: 4, dimension: 2 }).blocks[0];
  const permuted = (...list) => decodingGraph(code, { permutation: Uint32Array.from(list) });
  expect(() => permuted(0, 1, 2)).toThrow(/3 entries, but the code needs 4/);
  expect(() => permuted(0, 1, 1, 2)).toThrow(/entry 2 is 1 again/);
  expect(() => postTransform(code, new BitMatrix(4, 4))).toThrow(/singular/);
  expect(() => postTransform(code, BitMatrix.identity(8))).toThrow(/must be 4 × 4/);
  expect(() => decodingGraph(polarCode({ length: 12, dimension: 4 }))).toThrow(/code\.blocks/);
  const long = polarCode({ length: 8192, dimension: 100 }).blocks[0];
  const permutation = ltaGroup(long).sample(seededRandom(1));
  expect(() => decodingGraph(long, { permutation })).toThrow(/up to 4096, but this code has 8192/);
  expect(() => postTransform(long, permutation)).toThrow(/up to 4096/);
});
