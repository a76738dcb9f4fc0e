import {
  defineOuterCode,
  definePermutationGroup,
  definePlugin,
  integerOption,
} from '@polarkit/core/plugin';
import { z } from 'zod';
import { rowMerging } from './row-merging.js';
import { shuffleGroup } from './shuffle-group.js';

const rowMerge = defineOuterCode({
  name: 'row-merge',
  summary: 'Row merging: frozen positions repeat the message bits of the lightest rows',
  options: z.object({
    merges: integerOption(0, 1024).default(8).describe('the most frozen positions to fill'),
  }),
  create: ({ merges }) => rowMerging(merges),
});

const shuffle = definePermutationGroup({
  name: 'shuffle',
  summary: 'Shuffles of the stages nearest the channel, with any translation',
  options: z.object({
    stages: integerOption(0, 15).default(3).describe('how many stages are shuffled'),
  }),
  create: ({ stages }) => shuffleGroup(stages),
});

export default definePlugin({ name: 'polarkit-example-plugin', providers: [rowMerge, shuffle] });
