import { LIMITS, PolarkitError } from '@polarkit/core';
import {
  defineCodeFamily,
  defineConstruction,
  definePlugin,
  integerOption,
  type Plugin,
} from '@polarkit/core/plugin';
import { parseAlist, parsePositions } from '@polarkit/formats';
import { BitMatrix } from '@polarkit/gf2';
import { fixedConstruction, matrixCode, requireHonoured } from '@polarkit/polar-construct';
import { z } from 'zod';

const file = defineConstruction({
  name: 'file',
  summary: "Frozen set or reliability order from a file: indices, a mask, or AFF3CT's .pc",
  options: z.object({
    path: z.string().describe('text, .npy or .pc file'),
    kind: z
      .enum(['frozen', 'information'])
      .optional()
      .describe('what the indices or the ones stand for, unless the file says so'),
    base: integerOption(0, 1).optional().describe('the first index, unless the file shows it'),
  }),
  create({ path, kind, base }, { readFile }) {
    const bytes = readFile(path);
    const description = `the file ${path}`;
    return {
      description,
      // A list of indices can be read only once the length is known.
      reliabilityOrder(request): Uint32Array {
        const options = { length: request.length, kind, base: base as 0 | 1 | undefined };
        const positions = parsePositions(bytes, path, options);
        return fixedConstruction(positions, path).reliabilityOrder(request);
      },
    };
  },
});

const matrix = defineCodeFamily({
  name: 'matrix',
  summary: 'Any binary linear code, from its parity-check matrix',
  options: z.object({ path: z.string().describe('alist file; redundant rows are allowed') }),
  create({ path }, context) {
    const { rows, columns } = parseAlist(context.readFile(path), path);
    if (columns > LIMITS.denseLength) {
      throw new PolarkitError(
        `${path} has ${columns} columns, but a matrix code is at most ${LIMITS.denseLength} long.`,
      );
    }
    const code = matrixCode(BitMatrix.fromSupports(rows, columns), path);
    return requireHonoured(`The code of ${path}`, context, code);
  },
});

/** The providers that join `@polarkit/formats` to `@polarkit/polar-construct`. */
const plugin: Plugin = definePlugin({ name: 'polarkit', providers: [file, matrix] });

export default plugin;
