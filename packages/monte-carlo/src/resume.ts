import {
  type EmbeddedFiles,
  formatSpec,
  LIMITS,
  PolarkitError,
  parseSpec,
  type ResultPoint,
  requireInteger,
  type SimulationConfig,
  type SimulationResult,
} from '@polarkit/core';

/** A provider with its options in one order, so that equal ones compare equal. */
export function canonicalSpec(spec: string): string {
  const { name, options } = parseSpec(spec);
  return formatSpec(name, Object.fromEntries(Object.entries(options).sort()));
}

function codeName({ length, dimension, code, construction, outer }: SimulationConfig): string {
  const parts = [code, construction && `construction ${construction}`, outer && `outer ${outer}`];
  return `(${length},${dimension}) ${parts.filter(Boolean).join(', ')}`;
}

function changedFiles(stored: EmbeddedFiles, files: EmbeddedFiles): string[] {
  return Object.keys(stored).filter((path) => path in files && files[path] !== stored[path]);
}

function differences(stored: SimulationConfig, config: SimulationConfig): string[] {
  const found: string[] = [];
  const differ = (what: string, there: unknown, here: unknown): number =>
    found.push(`the ${what} differs: ${there} in the file, ${here} here`);
  if (stored.fingerprint !== config.fingerprint) {
    const [there, here] = [codeName(stored), codeName(config)];
    differ('code', there, there === here ? 'another code of that name' : here);
  }
  const decoders = config.decoders.map(canonicalSpec);
  if (!stored.decoders.every((spec) => decoders.includes(canonicalSpec(spec)))) {
    differ('decoder', stored.decoders.join(' and '), config.decoders.join(' and '));
  }
  for (const key of ['channel', 'modulation'] as const) {
    if (canonicalSpec(stored[key]) !== canonicalSpec(config[key])) {
      differ(key, stored[key], config[key]);
    }
  }
  if (stored.axis !== config.axis) {
    differ("channel's measure", `--${stored.axis}`, `--${config.axis}`);
  }
  if (stored.seed !== config.seed) differ('seed', stored.seed, config.seed);
  for (const path of changedFiles(stored.files, config.files)) found.push(`${path} has changed`);
  return found;
}

/** Whether a stored point has its totals, and they agree with its counts. */
function isWhole(point: ResultPoint, { decoders }: SimulationConfig): boolean {
  const { frames, frameErrors, bitErrors, undetectedErrors, mlErrors, totals } = point;
  const latencies = Object.values(totals?.latencyCounts ?? {});
  const counts = [
    frameErrors,
    bitErrors,
    undetectedErrors,
    mlErrors,
    totals?.iterations,
    totals?.work,
  ];
  return (
    decoders.includes(point.decoder) &&
    [...counts, ...latencies].every(Number.isSafeInteger) &&
    [point.seconds, point.decodeSeconds, totals?.wallSeconds].every(Number.isFinite) &&
    latencies.reduce((sum, count) => sum + count, 0) === frames
  );
}

/**
 * Refuses to continue a result whose code, decoders, channel or seed differ. The limits may
 * change, and points and decoders may be added.
 */
export function requireResumable(config: SimulationConfig, previous: SimulationResult): void {
  const whole = previous.points.every((point) => isWhole(point, previous.config));
  if (!whole || previous.config.fingerprint === undefined) {
    throw new PolarkitError(
      'Cannot resume: the totals in the file are missing, or do not match its counts. ' +
        'Resume a file as `simulate --out FILE.json` wrote it, or choose another --out.',
    );
  }
  const found = differences(previous.config, config);
  if (found.length > 0) {
    throw new PolarkitError(
      `Cannot resume: ${found.join('; ')}. Give the file's options, or choose another --out.`,
    );
  }
  const points = new Set([...previous.config.values, ...config.values]).size;
  requireInteger('The number of stored and new points', points, 1, LIMITS.points);
}
