// Writes each package's declarations into its dist/. One program covers all the packages, which is
// several times faster than a compiler run for each.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import ts from 'typescript';
import { listFiles } from './launcher/fingerprint.mjs';
import { membersOf } from './workspace.mjs';

const { config } = ts.readConfigFile('tsconfig.base.json', ts.sys.readFile);
const { options, fileNames } = ts.parseJsonConfigFileContent(
  { ...config, include: ['packages/*/src'] },
  ts.sys,
  resolve(),
  { noEmit: false, noCheck: true, declaration: true, emitDeclarationOnly: true },
);

const folders = membersOf('.', 'packages').map((folder) => `${folder}/dist`);
for (const file of listFiles('.', folders)) {
  if (file.endsWith('.d.ts')) rmSync(file);
}

const { diagnostics } = ts.createProgram(fileNames, options).emit(undefined, (file, text) => {
  const target = file.replace(/^(.*\/packages\/[^/]+)\/src\//, '$1/dist/');
  mkdirSync(dirname(target), { recursive: true });
  writeFileSync(target, text);
});

if (diagnostics.length > 0) {
  console.error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost(options)));
  process.exit(1);
}
