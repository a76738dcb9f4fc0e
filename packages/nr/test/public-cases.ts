import { readdirSync, readFileSync } from 'node:fs';
import type { Code } from '@polarkit/core';
import { publicVector } from '../../../tools/public-vectors.js';
import { npyRows } from '../../outer-codes/test/npy-rows.js';
import { nrDownlink, nrUplink } from '../src/index.js';

export function readCases(name: string) {
  return JSON.parse(readFileSync(publicVector(`nr/${name}.json`), 'utf8'));
}

/** The public cases of one code. */
export interface CaseGroup {
  readonly code: Code;
  readonly payloads: string[];
  readonly codewords: string[];
}

function grouped(name: string, build: typeof nrDownlink) {
  const groups = new Map<string, CaseGroup>();
  for (const { A, E, rnti, payload, codeword } of readCases(name)) {
    const key = [A, E, rnti].join();
    const code = groups.get(key)?.code ?? build({ length: E, dimension: A, rnti });
    const { payloads = [], codewords = [] } = groups.get(key) ?? {};
    groups.set(key, {
      code,
      payloads: [...payloads, payload],
      codewords: [...codewords, codeword],
    });
  }
  return [...groups.values()];
}

function sionnaGroups(): CaseGroup[] {
  const files = readdirSync(publicVector('sionna/polar')).filter((name) => /^E.*_u/.test(name));
  return files.map((name) => {
    const payloads = npyRows(`sionna/polar/${name}`);
    const codewords = npyRows(`sionna/polar/${name.replace('_u', '_c')}`);
    const code = nrUplink({ length: codewords[0].length, dimension: payloads[0].length });
    return { code, payloads, codewords };
  });
}

/** Each source of encoder vectors, with the number of its cases. */
export const SOURCES = [
  { name: 'uplink', count: 494, load: () => grouped('uci', nrUplink) },
  { name: 'downlink', count: 34, load: () => grouped('dci', nrDownlink) },
  { name: 'Sionna', count: 500, load: sionnaGroups },
];
