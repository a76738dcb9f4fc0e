// The end of .ci/run: takes vitest's JSON report and the names of the steps that failed.
// Only tests count as passed. A failure that is no test's, such as a lint error, counts as one.
import { existsSync, readFileSync } from 'node:fs';

/** @typedef {{ status: string, assertionResults: { status: string }[] }} FileReport */

const [report, ...failedSteps] = process.argv.slice(2);

/** @type {FileReport[]} */
const files = existsSync(report) ? JSON.parse(readFileSync(report, 'utf8')).testResults : [];
const tests = files.flatMap(({ assertionResults }) => assertionResults);

/**
 * @param {{ status: string }[]} results
 * @param {string} wanted
 */
const count = (results, wanted) => results.filter(({ status }) => status === wanted).length;

const passed = count(tests, 'passed');
const skipped = tests.length - passed - count(tests, 'failed');
// A file that fails to load, or fails in a hook, has no failed test to show for it.
const brokenFiles = files.filter(
  ({ status, assertionResults }) => status === 'failed' && count(assertionResults, 'failed') === 0,
);
const inTests = count(tests, 'failed') + brokenFiles.length;
const testStepFailed = failedSteps.includes('tests') || passed === 0;
const failed =
  Math.max(inTests, Number(testStepFailed)) + failedSteps.filter((name) => name !== 'tests').length;

if (failedSteps.length > 0) console.log(`Failed steps: ${failedSteps.join(', ')}.`);
if (skipped > 0) console.log(`Tests skipped: ${skipped}.`);
console.log(`${passed} passed, ${failed} failed`);
process.exitCode = failed > 0 ? 1 : 0;
