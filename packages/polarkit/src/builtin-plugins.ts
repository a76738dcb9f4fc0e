import channel from '@polarkit/channel/plugin';
import type { Plugin } from '@polarkit/core/plugin';
import ensemble from '@polarkit/ensemble/plugin';
import monteCarlo from '@polarkit/monte-carlo/plugin';
import nr from '@polarkit/nr/plugin';
import osd from '@polarkit/osd/plugin';
import outerCodes from '@polarkit/outer-codes/plugin';
import permutations from '@polarkit/permutations/plugin';
import polarConstruct from '@polarkit/polar-construct/plugin';
import scl from '@polarkit/scl/plugin';
import fromFiles from './providers/plugin.js';

/** Every built-in provider that runs in a browser as well as in Node. */
export const builtinPlugins: readonly Plugin[] = [
  polarConstruct,
  outerCodes,
  nr,
  fromFiles,
  permutations,
  ensemble,
  scl,
  osd,
  channel,
  monteCarlo,
];
