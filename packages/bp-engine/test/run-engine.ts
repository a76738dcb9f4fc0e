import { unpack, wordCount } from '@polarkit/gf2';

/** Loads frames, runs one graph on all of them, and gives a plain object for each. */
export function runEngine(engine, graph, llrs, iterations) {
  const { length } = graph.frozen;
  const frames = new Uint32Array(llrs.length / length).map((_, frame) => frame);
  engine.load(llrs);
  const outcome = engine.run(graph, { frames, iterations, soft: true, failures: true });
  const rowOf = (values, row) => Array.from(values.subarray(row * length, (row + 1) * length));
  return Array.from(frames, (task) => {
    const failure = outcome.failures.tasks.indexOf(task);
    return {
      word: unpack(outcome.words.subarray(task * wordCount(length)), length).join(''),
      converged: outcome.converged[task] === 1,
      iterations: outcome.iterations[task],
      extrinsic: rowOf(outcome.extrinsic, task),
      posterior: rowOf(outcome.posterior, task),
      smoothed: failure < 0 ? undefined : rowOf(outcome.failures.posteriors, failure),
      channel: failure < 0 ? undefined : rowOf(outcome.failures.channel, failure),
    };
  });
}
