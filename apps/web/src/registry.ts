import type { Registry } from '@polarkit/core';
import { createRegistry } from '@polarkit/core/plugin';
import { builtinPlugins } from 'polarkit';

/** The command's own providers. The page and each worker build theirs from this. */
export const registry: Registry = createRegistry(builtinPlugins);
