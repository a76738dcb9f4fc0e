import { definePlugin, type Plugin } from '@polarkit/core/plugin';
import { cascade, race } from './providers/accepting-decoders.js';
import { paperDecoders } from './providers/paper-decoders.js';

const plugin: Plugin = definePlugin({
  name: '@polarkit/ensemble',
  providers: [...paperDecoders, race, cascade],
});

export default plugin;
