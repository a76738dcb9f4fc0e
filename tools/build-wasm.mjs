// Compiles the current package's assembly/index.ts and embeds it in src/generated/wasm.ts,
// so that users need neither a compiler nor a way to load files.
import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import asc from 'assemblyscript/asc';

// Warning 112 is about v128 arguments, which only JavaScript cannot pass.
const FLAGS = [
  '-O3',
  '--noAssert',
  '--enable',
  'simd',
  '--runtime',
  'stub',
  '--disableWarning',
  '112',
];

/**
 * A decorator on a function is not TypeScript, so the sources spell it `// @inline`.
 * @param {string} file
 * @param {string} directory
 */
async function readSource(file, directory) {
  const text = await readFile(resolve(directory, file), 'utf8').catch(() => null);
  return text?.replace(/^\/\/ @inline$/gm, '@inline') ?? null;
}

/** @type {Uint8Array | string} */
let binary = '';
const { error } = await asc.main(
  // The debug flag only keeps function names, for profilers.
  ['assembly/index.ts', '--outFile', 'kernel.wasm', '--debug', ...FLAGS],
  {
    stderr: process.stderr,
    readFile: readSource,
    writeFile: (_name, contents) => {
      binary = contents;
    },
  },
);
if (error) process.exit(1);

await mkdir('src/generated', { recursive: true });
await writeFile(
  'src/generated/wasm.ts',
  `/** assembly/index.ts, compiled, in base 64. */\nexport const wasm: string = '${Buffer.from(binary).toString('base64')}';\n`,
);
