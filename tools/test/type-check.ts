import { join } from 'node:path';
import ts from 'typescript';
import { ROOT } from '../workspace.mjs';

/** A strict Node project, which sees the packages' declarations and not their sources. */
const OPTIONS: ts.CompilerOptions = {
  strict: true,
  noEmit: true,
  target: ts.ScriptTarget.ES2023,
  module: ts.ModuleKind.NodeNext,
  moduleDetection: ts.ModuleDetectionKind.Force,
  verbatimModuleSyntax: true,
  lib: ['lib.es2023.d.ts'],
  types: ['node'],
  typeRoots: [join(ROOT, 'node_modules/@types')],
};

/** The type errors in `files`, and in those of their imports whose paths match `also`. */
export function typeErrors(files: string[], also?: RegExp) {
  const program = ts.createProgram(files, OPTIONS);
  const host = ts.createCompilerHost(OPTIONS);
  const diagnostics = program
    .getSourceFiles()
    .filter(({ fileName }) => files.includes(fileName) || also?.test(fileName))
    .flatMap((file) => [
      ...program.getSyntacticDiagnostics(file),
      ...program.getSemanticDiagnostics(file),
    ]);
  return [...program.getOptionsDiagnostics(), ...diagnostics].map((diagnostic) =>
    ts.formatDiagnostic(diagnostic, host),
  );
}

export function withoutTypes(source: string) {
  const compilerOptions = { target: OPTIONS.target, module: ts.ModuleKind.ESNext };
  return ts.transpile(source, compilerOptions);
}
