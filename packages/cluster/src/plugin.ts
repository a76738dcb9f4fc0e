import { defineExecutor, definePlugin, type Plugin } from '@polarkit/core/plugin';
import { z } from 'zod';
import { REDIS_URL_VARIABLE } from './redis-address.js';
import { redisExecutor } from './redis-executor.js';

const plugin: Plugin = definePlugin({
  name: '@polarkit/cluster',
  providers: [
    defineExecutor({
      name: 'redis',
      summary: 'Runs shards on the workers of a Redis, through BullMQ',
      options: z.object({
        url: z.string().optional().describe(`the server; by default, ${REDIS_URL_VARIABLE}`),
      }),
      create: redisExecutor,
    }),
  ],
});

export default plugin;
