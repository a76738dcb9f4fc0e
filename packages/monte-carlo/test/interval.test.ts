import { expect, test } from 'vitest';
import { blerInterval } from '../src/index.js';

const choose = (n: number, k: number): number => (k === 0 ? 1 : (choose(n - 1, k - 1) * n) / k);

function binomialMass(n: number, p: number, from: number, to: number) {
  let sum = 0;
  for (let j = from; j <= to; j++) sum += choose(n, j) * p ** j * (1 - p) ** (n - j);
  return sum;
}

test('each end leaves exactly 2.5% in its binomial tail', () => {
  for (const n of [1, 2, 10, 57, 300]) {
    for (let k = 0; k <= n; k += 1 + (n >>> 4)) {
      const { low, high } = blerInterval(k, n);
      if (k > 0) expect(binomialMass(n, low, k, n)).toBeCloseTo(0.025, 10);
      if (k < n) expect(binomialMass(n, high, 0, k)).toBeCloseTo(0.025, 10);
    }
  }
});

test("with very many frames it is Garwood's interval for a Poisson mean", () => {
  for (const n of [1e10, 9e15]) {
    expect(blerInterval(0, n).low).toBe(0);
    expect(blerInterval(0, n).high * n).toBeCloseTo(-Math.log(0.025), 6);
    // χ²(0.025; 200) / 2 and χ²(0.975; 202) / 2
    expect(blerInterval(100, n).low * n).toBeCloseTo(81.364, 3);
    expect(blerInterval(100, n).high * n).toBeCloseTo(121.627, 3);
  }
});

test('with very many errors it is the normal interval', () => {
  const { low, high } = blerInterval(2e9, 1e10);
  const deviation = Math.sqrt(0.16 / 1e10);
  expect((0.2 - low) / deviation).toBeCloseTo(1.96, 3);
  expect((high - 0.2) / deviation).toBeCloseTo(1.96, 3);
  expect(blerInterval(7, 7).high).toBe(1);
});
