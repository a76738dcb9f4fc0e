// What the root's npm scripts run. It needs only Node and npm: it installs and builds what is
// missing or out of date, reporting on stderr alone, and then starts the job.
import { mkdirSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ALL_GOALS, ensure } from './launcher/goals.mjs';
import { runTool } from './launcher/run-tool.mjs';
import { ROOT } from './workspace.mjs';

const MAIN_JOB = 'simulate -N 128 -K 64 --decoder pr-ca-bpl --decoder ca-scl --ebn0 1:0.5:4';

/**
 * Runs a built program in this very process, so that streams, signals and the exit code are its own.
 * @param {string} file
 * @param {string[]} args
 */
async function become(file, args) {
  process.argv = [process.execPath, join(ROOT, file), ...args];
  await import(pathToFileURL(process.argv[1]).href);
}

function mainJob() {
  const folder = join(ROOT, 'results');
  mkdirSync(folder, { recursive: true });
  return [...MAIN_JOB.split(' '), '--plot', relative('.', join(folder, 'main-job.svg')), '--force'];
}

/** npm starts us through a shell, which may die of a signal to npm without passing it on. */
function endWithParent() {
  const parent = process.ppid;
  const watch = setInterval(() => {
    if (process.ppid === parent) return;
    clearInterval(watch);
    process.kill(process.pid, 'SIGTERM');
  }, 250).unref();
}

/** @type {Record<string, (args: string[]) => Promise<void>>} */
const JOBS = {
  async start(args) {
    // The command carries the packages within it, but a plugin imports their own builds.
    const mayLoadPlugins = args.some((word) => /^--(plugin|config)(=|$)/.test(word));
    await ensure(mayLoadPlugins ? ['command', 'packages'] : ['command']);
    await become('apps/sim/dist/polarkit.js', args.length > 0 ? args : mainJob());
  },
  async bench(args) {
    await ensure(['command', 'bench']);
    await become('apps/bench/dist/bench.js', args);
  },
  async web(args) {
    await ensure(['kernels']);
    await runTool('vite', args, { folder: join(ROOT, 'apps/web'), interactive: true });
  },
  async build() {
    await ensure(ALL_GOALS);
  },
  /** Packs with pnpm, which writes versions in place of `workspace:*`, and adds the licence. */
  async tarballs([folder = join(ROOT, 'tarballs')]) {
    await ensure(['packages', 'release']);
    const members = ['--filter=./packages/*', '--filter=./examples/example-plugin'];
    await runTool('pnpm', [...members, 'pack', '--pack-destination', resolve(folder)]);
    console.error(`Wrote the tarballs to ${resolve(folder)}.`);
  },
  async test(args) {
    await ensure(ALL_GOALS);
    await runTool('vitest', ['run', ...args], { interactive: true });
  },
  /** Runs a development tool on the sources. */
  async tool([name, ...args]) {
    await ensure(['kernels']);
    await runTool(name, args, { interactive: true });
  },
  /** npm calls this to install from a git URL. So does every `pnpm install`, ours included. */
  async prepare() {
    if (!process.env.npm_config_user_agent?.startsWith('pnpm/')) await ensure(['command']);
  },
};

const [job, ...args] = process.argv.slice(2);
if (!Object.hasOwn(JOBS, job)) {
  console.error(`Name one of these jobs: ${Object.keys(JOBS).join(', ')}.`);
  process.exit(2);
}
if (process.env.npm_lifecycle_event === job) {
  // npm runs scripts in the repository's root, but paths are meant from where the user stands.
  process.chdir(process.env.INIT_CWD ?? '.');
  endWithParent();
}
await JOBS[job](args);
