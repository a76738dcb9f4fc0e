// apps/sim is private, so the tarball of the facade carries its build.
import { cpSync, rmSync } from 'node:fs';

const target = new URL('../packages/polarkit/command/dist', import.meta.url);

rmSync(target, { recursive: true, force: true });
cpSync(new URL('../apps/sim/dist', import.meta.url), target, { recursive: true });
