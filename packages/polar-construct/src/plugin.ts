import {
  defineCodeFamily,
  defineConstruction,
  definePlugin,
  type Plugin,
} from '@polarkit/core/plugin';
import { nrConstruction } from './constructions/nr.js';
import { polarizationWeightConstruction } from './constructions/polarization-weight.js';
import { polarCode } from './polar-code.js';

const polar = defineCodeFamily({
  name: 'polar',
  summary: 'Polar code of any length, from a construction and an outer code',
  create: (_, { length = 128, dimension = 64, construction, outer, registry }) =>
    polarCode({
      length,
      dimension,
      construction:
        construction === undefined ? undefined : registry.create('construction', construction, {}),
      outer: registry.create('outer', outer ?? 'crc:poly=0x139', {}),
    }),
});

const nr = defineConstruction({
  name: 'nr',
  summary: 'The 5G reliability sequence, up to N = 1024',
  create: nrConstruction,
});

const pw = defineConstruction({
  name: 'pw',
  summary: 'Polarization weight, for any length and with no design point',
  create: polarizationWeightConstruction,
});

const plugin: Plugin = definePlugin({
  name: '@polarkit/polar-construct',
  providers: [polar, nr, pw],
});

export default plugin;
