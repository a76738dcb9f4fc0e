// Checks the workspace in the current folder against the import rules, with a line for each breach.
import { existsSync } from 'node:fs';
import { cruise } from 'dependency-cruiser';
import { dependencyProblems } from './imports/declared-dependencies.mjs';
import { RULES } from './imports/rules.mjs';
import { membersOf } from './workspace.mjs';

const folders = membersOf('.', 'packages', 'apps', 'examples');

const { output } = await cruise(
  folders.map((folder) => `${folder}/src`).filter(existsSync),
  {
    validate: true,
    ruleSet: { forbidden: RULES },
    doNotFollow: { path: 'node_modules' },
    // Imports of types count too: the declarations keep them.
    tsPreCompilationDeps: true,
  },
  {
    exportsFields: ['exports'],
    conditionNames: ['@polarkit/source', 'types', 'import', 'node', 'default'],
    mainFields: ['module', 'main'],
  },
);
if (typeof output === 'string') throw new Error(output);

const problems = [
  ...output.summary.violations.map(({ rule, from, to, via, cycle }) => {
    const path = (via ?? cycle)?.map(({ name }) => name) ?? [to];
    const advice = RULES.find(({ name }) => name === rule.name)?.comment;
    return `${rule.name}: ${[from, ...path].join(' → ')}. ${advice}`;
  }),
  ...dependencyProblems(folders, output.modules),
];

for (const problem of problems) console.log(problem);
console.error(`Import rules: ${problems.length} breaches in ${output.modules.length} modules.`);
process.exitCode = problems.length > 0 ? 1 : 0;
