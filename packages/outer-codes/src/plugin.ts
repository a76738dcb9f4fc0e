import { defineOuterCode, definePlugin, integerOption, type Plugin } from '@polarkit/core/plugin';
import { noOuterCode } from '@polarkit/polar-construct';
import { z } from 'zod';
import { crc } from './crc.js';

const none = defineOuterCode({
  name: 'none',
  summary: 'No outer code: a plain polar code',
  create: () => noOuterCode,
});

const crcProvider = defineOuterCode({
  name: 'crc',
  summary: 'Cyclic redundancy check after the payload',
  options: z.object({
    poly: z.string().default('0x139').describe('generator, as 0x139, x^3+x+1 or a name like crc11'),
    bits: integerOption(1, 1024).optional().describe('degree, where poly lacks its leading term'),
  }),
  create: ({ poly, bits }) => crc(poly, { bits }),
});

const plugin: Plugin = definePlugin({
  name: '@polarkit/outer-codes',
  providers: [none, crcProvider],
});

export default plugin;
