import { fileError } from '../file-error.js';
import { isNpy } from '../npy.js';
import { refuseForeignFile } from '../signatures.js';
import { detectEncoding } from '../text/decode-text.js';
import { checked, npyFrames, rawFrames } from './binary-frames.js';
import { ByteQueue, type ByteSource } from './byte-source.js';
import { type FrameBlock, RAW_TYPES, type ReadOptions } from './frame-options.js';
import { TextParser } from './text-parser.js';
import { asUtf8, LF, wholeLines } from './whole-lines.js';

type Blocks = AsyncGenerator<FrameBlock>;

const FRAMES_PER_BLOCK = 4096;
/** Enough for every signature, and for the start of a .npy header. */
const SIGNATURE_BYTES = 12;
const SAMPLE_BYTES = 4096;
/** LLRs are held back while all are 0 or 1, up to this many. */
const MOST_DOUBTFUL = 2 ** 20;

/** The first bytes. A short first line is enough, so that a terminal gets its answer. */
async function sniff(queue: ByteQueue): Promise<Uint8Array> {
  let head = await queue.peek(1);
  const isShortLine = (): boolean => head.length > 1 && head.at(-1) === LF && isPlainText(head);
  for (let seen = 0; head.length > seen && head.length < SIGNATURE_BYTES && !isShortLine(); ) {
    seen = head.length;
    head = await queue.peek(seen + 1);
  }
  return head.subarray(0, SAMPLE_BYTES);
}

function sampleText(head: Uint8Array): string {
  return new TextDecoder(detectEncoding(head)).decode(head, { stream: true });
}

function isPlainText(head: Uint8Array): boolean {
  return /^[\t\n\r -~\u2212]+$/.test(sampleText(head));
}

function isBinary(head: Uint8Array): boolean {
  const text = sampleText(head);
  // biome-ignore lint/suspicious/noControlCharactersInRegex: they are what tells binary from text.
  return /[\0-\x08\x0e-\x19]/.test(text) || text.split('\ufffd').length > 4 + text.length / 5;
}

async function* textBlocks(queue: ByteQueue, head: Uint8Array, options: ReadOptions): Blocks {
  const { fileName, length, framesPerBlock = () => FRAMES_PER_BLOCK } = options;
  const parser = new TextParser(options);
  let isInDoubt = options.content === 'llrs';
  const mostLines = (): number => {
    if (!parser.started) return 1;
    return framesPerBlock() * (parser.midFileOptions() ? 1 : length);
  };
  for await (const lines of wholeLines(asUtf8(queue, detectEncoding(head)), fileName, mostLines)) {
    const midFile = isInDoubt ? undefined : parser.midFileOptions();
    const block = midFile ? { ...lines, options: midFile } : parser.push(lines);
    if (isInDoubt) isInDoubt = couldBeBits(block);
    yield block;
  }
  yield parser.finish();
}

function couldBeBits(block: FrameBlock): boolean {
  return !('bytes' in block) && block.every((value) => value === 0 || value === 1);
}

/** Refuses LLRs that are all 0 or 1. A long run of zeros alone passes, as an idle receiver's. */
async function* refusingBits(blocks: Blocks, fileName: string): Blocks {
  const held: Float64Array<ArrayBuffer>[] = [];
  const refuse = (): never => {
    const text = 'found only 0 and 1, expected LLRs. To decode bits, add --hard.';
    throw fileError(fileName, undefined, text);
  };
  let count = 0;
  for await (const block of blocks) {
    if ('bytes' in block || !couldBeBits(block)) {
      yield* held.splice(0);
      yield block;
      return yield* blocks;
    }
    held.push(block);
    count += block.length;
    if (count <= MOST_DOUBTFUL) continue;
    if (held.some((values) => values.includes(1))) refuse();
    yield* held.splice(0);
  }
  if (count > 0) refuse();
}

async function* blocksByFormat(queue: ByteQueue, source: ByteSource, options: ReadOptions): Blocks {
  const { fileName, format = 'auto' } = options;
  const refuse = (text: string): never => {
    throw fileError(fileName, undefined, text);
  };
  const head = await sniff(queue);
  if (format !== 'i8' && format !== 'u8') refuseForeignFile(head, fileName);
  if (format === 'npy' || isNpy(head)) {
    if (format !== 'npy' && format !== 'auto') refuse('this is a .npy file. Leave out --format.');
    yield* checked(npyFrames(queue, source, options), options);
  } else if (format === 'auto' || format === 'text') {
    if (isBinary(head)) {
      refuse('this is neither text nor .npy. If it is raw float32, add --format f32.');
    }
    yield* textBlocks(queue, head, options);
  } else {
    if (isPlainText(head) && /\d[\s,;]|\d\d$/.test(sampleText(head))) {
      refuse(`this is text, not raw ${format} values. Leave out --format.`);
    }
    yield* checked(rawFrames(queue, RAW_TYPES[format], options), options);
  }
}

/**
 * Streams a frame file in blocks, in constant memory. Where each line is a frame, the lines are
 * left for `parseFrameBlock`, which may run on another thread. No block waits for later input.
 */
export async function* readFrameBlocks(source: ByteSource, options: ReadOptions): Blocks {
  const { fileName, length, content, framesPerBlock = () => FRAMES_PER_BLOCK } = options;
  const queue = new ByteQueue(source);
  const blocks = blocksByFormat(queue, source, options);
  try {
    for await (const block of content === 'llrs' ? refusingBits(blocks, fileName) : blocks) {
      if ('bytes' in block) {
        yield block;
        continue;
      }
      for (let [start, end] = [0, block.length]; start < end; ) {
        // Each part owns its buffer, so that it can be handed to another thread.
        const most = framesPerBlock() * length;
        const part = start === 0 && end <= most ? block : block.slice(start, start + most);
        start += part.length;
        yield part;
      }
    }
  } finally {
    await queue.close();
  }
}

/** The values of a block's frames, laid end to end. */
export function parseFrameBlock(block: FrameBlock): Float64Array {
  if (!('bytes' in block)) return block;
  const parser = new TextParser(block.options, true);
  const values = parser.push(block);
  const last = parser.finish();
  return last.length === 0 ? values : Float64Array.from([...values, ...last]);
}

/** Reads a whole frame file from memory: the values of its frames, laid end to end. */
export async function parseFrames(bytes: Uint8Array, options: ReadOptions): Promise<Float64Array> {
  const parts: Float64Array[] = [];
  for await (const block of readFrameBlocks({ chunks: [bytes] }, options)) {
    parts.push(parseFrameBlock(block));
  }
  const values = new Float64Array(parts.reduce((sum, part) => sum + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    values.set(part, offset);
    offset += part.length;
  }
  return values;
}
