import {
  type Bits,
  type Code,
  type CodeSpec,
  type DecodedBatch,
  type Decoder,
  type EmbeddedFiles,
  embeddedFileReader,
  type Registry,
} from '@polarkit/core';
import { type FrameBlock, formatBitLines, formatFloat32, parseFrameBlock } from '@polarkit/formats';
import { buildCode } from '@polarkit/monte-carlo';
import { type SignCounts, signTrial } from './sign-trial.js';

/** Lines of bits or of spaced LLRs; the same with commas; a JSON object a line; or .npy data. */
export type OutputFormat = 'text' | 'csv' | 'json' | 'npy';

export interface Decoding {
  readonly decoder: string;
  readonly hard: boolean;
  /** Whether a positive LLR means 1, in the input and in soft output. */
  readonly negated: boolean;
  readonly soft: boolean;
}

/** What to do with every block of frames, as plain data from which a thread sets itself up. */
export interface FrameTask {
  readonly spec: CodeSpec;
  readonly plugins: readonly string[];
  readonly files: EmbeddedFiles;
  readonly output: OutputFormat;
  /** Absent for encoding. */
  readonly decoding?: Decoding;
}

export interface BlockRequest {
  readonly block: FrameBlock;
  readonly trueLlrs: boolean;
}

export interface BlockCounts extends SignCounts {
  frames: number;
  valid: number;
  iterations: number;
  /** Blocks in which an input value was below 0. */
  signed: number;
}

export const NO_COUNTS: Readonly<BlockCounts> = {
  frames: 0,
  valid: 0,
  iterations: 0,
  signed: 0,
  tried: 0,
  betterNegated: 0,
};

export interface BlockResult extends BlockCounts {
  readonly output: Uint8Array;
}

export type BlockProcessor = (request: BlockRequest) => BlockResult;

const encoder = new TextEncoder();
const ascii = new TextDecoder();

function sum(values: Uint8Array | Uint32Array): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

function formatBits(bits: Bits, length: number, format: OutputFormat): Uint8Array {
  if (format === 'npy') return bits;
  const lines = formatBitLines(bits, length);
  return format === 'csv' ? encoder.encode(ascii.decode(lines).replace(/\d(?=\d)/g, '$&,')) : lines;
}

function llrRow(llrs: Float32Array, length: number, frame: number, separator: string): string {
  const row = llrs.subarray(frame * length, (frame + 1) * length);
  return Array.from(row, formatFloat32).join(separator);
}

function jsonLines(batch: DecodedBatch, { length, dimension }: Code): string[] {
  const { posterior, extrinsic } = batch;
  const messages = ascii.decode(formatBitLines(batch.messages, dimension)).split('\n');
  return Array.from(batch.confidence, (confidence, f) => {
    let line = `{"message":"${messages[f]}","valid":${batch.valid[f] === 1}`;
    line += `,"iterations":${batch.iterations[f]}`;
    if (!Number.isNaN(confidence)) line += `,"confidence":${formatFloat32(confidence)}`;
    if (posterior) line += `,"llr":[${llrRow(posterior, length, f, ',')}]`;
    if (extrinsic) line += `,"extrinsic":[${llrRow(extrinsic, length, f, ',')}]`;
    return `${line}}\n`;
  });
}

function formatDecoded(batch: DecodedBatch, code: Code, format: OutputFormat): Uint8Array {
  const { posterior, count } = batch;
  if (format === 'json') return encoder.encode(jsonLines(batch, code).join(''));
  if (!posterior) return formatBits(batch.messages, code.dimension, format);
  if (format === 'npy') return new Uint8Array(posterior.buffer);
  const separator = format === 'csv' ? ',' : ' ';
  const line = (_: unknown, f: number): string =>
    `${llrRow(posterior, code.length, f, separator).replaceAll('1e999', 'inf')}\n`;
  return encoder.encode(Array.from({ length: count }, line).join(''));
}

function negate(llrs: Float32Array | Float64Array = new Float32Array(0)): void {
  for (let i = 0; i < llrs.length; i++) llrs[i] = 0 - llrs[i];
}

export function decodingProcessor(
  decoder: Decoder,
  { hard, negated, soft }: Decoding,
  format: OutputFormat,
): BlockProcessor {
  const trySign = hard ? undefined : signTrial(decoder);
  return ({ block, trueLlrs }) => {
    const llrs = parseFrameBlock(block);
    const signed = Number(hard || llrs.some((llr) => llr < 0));
    if (hard) for (let i = 0; i < llrs.length; i++) llrs[i] = 1 - 2 * llrs[i];
    else if (negated) negate(llrs);
    const batch = decoder.decodeBatch(llrs, { soft, trueLlrs });
    if (negated) [batch.posterior, batch.extrinsic].forEach((output) => void negate(output));
    const output = formatDecoded(batch, decoder.code, format);
    const [valid, iterations] = [batch.valid, batch.iterations].map(sum);
    const trial = trySign?.(llrs, batch.messages, trueLlrs);
    return { ...NO_COUNTS, ...trial, output, frames: batch.count, valid, iterations, signed };
  };
}

export function encodingProcessor(code: Code, format: OutputFormat): BlockProcessor {
  const { length, dimension } = code;
  return ({ block }) => {
    const messages = new Uint8Array(parseFrameBlock(block));
    const frames = messages.length / dimension;
    const words = new Uint8Array(frames * length);
    for (let f = 0; f < frames; f++) {
      words.set(code.encode(messages.subarray(f * dimension, (f + 1) * dimension)), f * length);
    }
    const output = formatBits(words, length, format);
    return { ...NO_COUNTS, output, frames, valid: frames };
  };
}

/** The processor that a task describes. It reads no file but those that the task carries. */
export function taskProcessor(task: FrameTask, registry: Registry): BlockProcessor {
  const { spec, files, decoding, output } = task;
  const sealed = registry.withFiles(embeddedFileReader(files));
  const code = buildCode(spec, sealed);
  if (!decoding) return encodingProcessor(code, output);
  return decodingProcessor(sealed.create('decoder', decoding.decoder, { code }), decoding, output);
}
