import type { Axis, SimulationConfig } from '@polarkit/core';
import type { Chain } from '@polarkit/monte-carlo';
import { counted } from '../output/numbers.js';
import { codeFacts, decoderFact, type Fact } from '../output/resolved.js';

const MEASURES: Record<Axis, readonly [name: string, unit: string]> = {
  ebn0: ['Eb/N0', ' dB'],
  esn0: ['Es/N0', ' dB'],
  probability: ['p', ''],
};

function pointsText({ axis, values }: SimulationConfig): string {
  const [name, unit] = MEASURES[axis];
  const shown = values.length > 12 ? [...values.slice(0, 3), '...', values.at(-1)] : values;
  return `${name} = ${shown.join(', ')}${unit}`;
}

function limitsText({ frames, errors, maxFrames, maxSeconds }: SimulationConfig): string {
  if (frames !== undefined) return `exactly ${counted(frames, 'frame')} each`;
  const limits = [counted(errors, 'error'), counted(maxFrames, 'frame')];
  if (maxSeconds !== undefined) limits.push(`${maxSeconds} s`);
  return `each until ${limits.join(' or ')}`;
}

/** All that a simulation resolved, for the header above its progress. */
export function runFacts(config: SimulationConfig, { code, channel, decoders }: Chain): Fact[] {
  return [
    ...codeFacts(code),
    ...config.decoders.map((spec, d) => decoderFact(spec, decoders[d])),
    ['Channel', channel.description],
    ['Points', `${pointsText(config)}; ${limitsText(config)}`],
    ['Seed', String(config.seed)],
  ];
}
