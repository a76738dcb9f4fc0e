import { readFileSync } from 'node:fs';

/** @typedef {import('dependency-cruiser').IModule} Module */

/** A call such as `resolve('a-font/regular.ttf')` uses a package without importing it. */
const RESOLVED_AT_RUN_TIME = /\bresolve\(\s*['`](@[\w-]+\/[\w.-]+)/g;

/** @param {string} specifier */
const packageName = (specifier) => specifier.split('/', specifier[0] === '@' ? 2 : 1).join('/');

/** @param {string} name */
const isThirdParty = (name) => !/^@?polarkit(\/|$)/.test(name);

/** @param {Module} module */
function packagesUsedBy({ source, dependencies }) {
  const imported = dependencies
    .filter(({ module, coreModule }) => !coreModule && !module.startsWith('.'))
    .map(({ module }) => packageName(module));
  const resolved = [...readFileSync(source, 'utf8').matchAll(RESOLVED_AT_RUN_TIME)];
  return [...imported, ...resolved.map((match) => match[1])];
}

/**
 * The libraries that the command loads.
 * @param {Module[]} modules
 */
function librariesOfCommand(modules) {
  const reached = new Set(modules.filter(({ source }) => source.startsWith('apps/sim/')));
  for (const { dependencies } of reached) {
    const imported = dependencies.map(({ resolved }) => resolved);
    for (const module of modules) if (imported.includes(module.source)) reached.add(module);
  }
  return [...reached].flatMap(packagesUsedBy).filter(isThirdParty);
}

/**
 * @param {string} folder
 * @param {string[]} used
 */
function compare(folder, used) {
  const file = `${folder}/package.json`;
  const { name, dependencies, peerDependencies } = JSON.parse(readFileSync(file, 'utf8'));
  const declared = Object.keys({ ...dependencies, ...peerDependencies });
  const missing = [...new Set(used)].filter((other) => other !== name && !declared.includes(other));
  const unused = declared.filter((other) => !used.includes(other));
  return [
    ...missing.map((other) => `undeclared-dependency: ${file} lacks ${other}.`),
    ...unused.map((other) => `unused-dependency: ${file} has no need of ${other}.`),
  ];
}

/**
 * Where a manifest's dependencies differ from what its sources use. The root and the facade both
 * carry the command, so both declare its libraries.
 * @param {string[]} folders
 * @param {Module[]} graph
 * @returns {string[]}
 */
export function dependencyProblems(folders, graph) {
  /** @param {string} folder */
  const modulesOf = (folder) => graph.filter(({ source }) => source.startsWith(`${folder}/src/`));
  const libraries = librariesOfCommand(folders.flatMap(modulesOf));
  return ['.', ...folders].flatMap((folder) => {
    const carried = ['.', 'packages/polarkit'].includes(folder) ? libraries : [];
    return compare(folder, [...modulesOf(folder).flatMap(packagesUsedBy), ...carried]);
  });
}
