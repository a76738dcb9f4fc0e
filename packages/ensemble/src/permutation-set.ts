import { type Code, type Permutation, PolarkitError, type PolarSubcode } from '@polarkit/core';
import { parseJson } from '@polarkit/formats';
import { BitMatrix, echelonForm, pack } from '@polarkit/gf2';
import { requirePermutation } from '@polarkit/permutations';
import { z } from 'zod';
import { hashWords } from './hash-words.js';

const KIND = 'polarkit-permutations';
const FORMAT = 1;

const header = z.object({ kind: z.literal(KIND), format: z.number() });
const contents = z.object({
  code: z.object({ fingerprint: z.string(), description: z.string() }),
  permutations: z.array(z.array(z.number())).min(1),
});

/** A hash of the frozen mask and the checks' reduced echelon form, which only the code decides. */
function fingerprint({ length, frozen, checks }: PolarSubcode): string {
  const { basis } = echelonForm(BitMatrix.fromSupports(checks, length));
  const hashes = [hashWords(pack(frozen)), hashWords(basis.words)];
  return `${length}-${hashes.map((hash) => hash.toString(16).padStart(8, '0')).join('')}`;
}

/** The file that `permutations=FILE` loads. `search` records how the set was found. */
export function formatPermutationSet(
  code: Code,
  permutations: readonly Permutation[],
  search: object = {},
): string {
  const { length, dimension, description } = code;
  const about = { length, dimension, description, fingerprint: fingerprint(code.blocks[0]) };
  const head = JSON.stringify({ kind: KIND, format: FORMAT, code: about, search }, undefined, 2);
  const rows = permutations.map((permutation) => `    [${permutation.join(',')}]`);
  return `${head.slice(0, -2)},\n  "permutations": [\n${rows.join(',\n')}\n  ]\n}\n`;
}

/** Reads a permutation set, and refuses one that was made for another code. */
export function parsePermutationSet(bytes: Uint8Array, file: string, code: Code): Permutation[] {
  const json = parseJson(bytes, file);
  const { data: head } = header.safeParse(json);
  if (!head) throw new PolarkitError(`${file} is no permutation set. "optimize" writes those.`);
  if (head.format !== FORMAT) {
    throw new PolarkitError(
      `${file} has format ${head.format}, but this polarkit reads format ${FORMAT}. Upgrade polarkit.`,
    );
  }
  const { data, error } = contents.safeParse(json);
  if (!data) {
    const { path, message } = error.issues[0];
    throw new PolarkitError(`${file} is damaged at ${path.join('.')}: ${message}.`);
  }
  const [block] = code.blocks;
  if (data.code.fingerprint !== fingerprint(block)) {
    throw new PolarkitError(
      `${file} was made for another code: ${data.code.description}. This one is: ${code.description}. Give the same code options, or run "optimize" for this code.`,
    );
  }
  return data.permutations.map((permutation, member) => {
    try {
      requirePermutation(permutation, block.length);
    } catch (cause) {
      const reason = cause instanceof Error ? cause.message : String(cause);
      throw new PolarkitError(`${file}, permutation ${member}: ${reason}`, { cause });
    }
    return Uint32Array.from(permutation);
  });
}
