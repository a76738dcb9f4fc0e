import { fileError } from '../file-error.js';
import {
  type NpyHeader,
  type NumberType,
  npyHeaderLength,
  parseNpyHeader,
  readNumbers,
  requireNpyLength,
} from '../npy.js';
import { type ByteQueue, type ByteSource, concatenate } from './byte-source.js';
import { countText, type FrameOptions, needsText, objection } from './frame-options.js';

type Frames = AsyncGenerator<Float64Array<ArrayBuffer>>;

/** An array whose frames are not stored one by one is gathered in strips of this many values. */
const STRIP_VALUES = 2 ** 19;
const MOST_BUFFERED_BYTES = 2 ** 30;

/** Frames that lie end to end. `onEnd` gets the count of all bytes, and refuses a wrong one. */
async function* consecutive(
  queue: ByteQueue,
  type: NumberType,
  length: number,
  onEnd: (bytes: number) => void,
): Frames {
  const frameBytes = length * type.size;
  let total = 0;
  for (let bytes = await queue.peek(frameBytes); ; bytes = await queue.peek(frameBytes)) {
    const whole = bytes.length - (bytes.length % frameBytes);
    if (whole === 0) return onEnd(total + bytes.length);
    yield readNumbers(bytes.subarray(0, whole), type);
    queue.skip(whole);
    total += whole;
  }
}

/** Refuses NaN, and what is no bit where bits are expected, by its place. */
export async function* checked(blocks: Frames, options: FrameOptions): Frames {
  const { fileName, length, content } = options;
  let before = 0;
  for await (const values of blocks) {
    for (let i = 0; i < values.length; i++) {
      const value = values[i];
      if (content === 'llrs' ? !Number.isNaN(value) : value * (value - 1) === 0) continue;
      const place = `frame ${Math.floor((before + i) / length)}, value ${i % length}`;
      const text = `found ${value} in ${place} (from 0), ${objection(value, options)}`;
      throw fileError(fileName, undefined, text);
    }
    before += values.length;
    yield values;
  }
}

/** Bytes of another type or order, read as floats, scatter over the whole range of exponents. */
function isScrambled(values: Float64Array): boolean {
  const sample = Array.from(values.subarray(0, 1024), Math.abs);
  const tiny = sample.filter((value) => value > 0 && value < 1e-15).length;
  const huge = sample.filter((value) => value > 1e15 && Number.isFinite(value)).length;
  return Math.min(tiny, huge) > sample.length / 32;
}

/** The frames of a file of bare numbers. */
export async function* rawFrames(
  queue: ByteQueue,
  type: NumberType,
  options: FrameOptions,
): Frames {
  const { fileName, length, format, layout } = options;
  const refuse = (text: string): never => {
    throw fileError(fileName, undefined, text);
  };
  if (layout === 'columns') refuse('a raw file has no columns. Leave out --layout.');
  const { size } = type;
  if (size > 1 && isScrambled(readNumbers((await queue.peek(size)).subarray(0, 8192), type))) {
    refuse(`these are not little-endian ${format} values. Check --format: f32, f64 or i8.`);
  }
  yield* consecutive(queue, type, length, (bytes) => {
    if (bytes % size > 0) {
      refuse(`found ${bytes} bytes, but each ${format} value takes ${size}. Is it cut short?`);
    }
    if ((bytes / size) % length > 0) {
      const total = countText(bytes / size);
      refuse(`the file ends inside a frame, after ${total} in all, but ${needsText(options)}`);
    }
  });
}

async function buffered(queue: ByteQueue, fileName: string): Promise<Uint8Array> {
  const bytes = await queue.peek(MOST_BUFFERED_BYTES);
  if (bytes.length < MOST_BUFFERED_BYTES) return bytes;
  const text =
    'this array is too large to reorder in memory. Save it with a frame a row, in C order.';
  throw fileError(fileName, undefined, text);
}

/** Where the element with the row-major index `index` is stored in Fortran order. */
function fortranPosition(index: number, shape: readonly number[]): number {
  let [position, rest] = [0, index];
  for (let axis = shape.length - 1; axis >= 0; axis--) {
    position = position * shape[axis] + (rest % shape[axis]);
    rest = Math.floor(rest / shape[axis]);
  }
  return position;
}

/** Frames stored across each other: the first value of every frame, then the second, and so on. */
async function* interleaved(
  read: (position: number, length: number) => Promise<Uint8Array>,
  type: NumberType,
  { length, count }: { length: number; count: number },
): Frames {
  const step = Math.max(Math.floor(STRIP_VALUES / length), 64);
  for (let first = 0; first < count; first += step) {
    const frames = Math.min(step, count - first);
    const runs = Array.from({ length }, (_, i) =>
      read((i * count + first) * type.size, frames * type.size),
    );
    const strip = readNumbers(concatenate(await Promise.all(runs)), type);
    const values = new Float64Array(frames * length);
    for (let f = 0; f < frames; f++) {
      for (let i = 0; i < length; i++) values[f * length + i] = strip[i * frames + f];
    }
    yield values;
  }
}

function requireFrameShape({ shape }: NpyHeader, options: FrameOptions): void {
  const { fileName, length, layout = 'rows' } = options;
  const total = shape.reduce((product, size) => product * size, 1);
  const isVector = shape.length === 1 || (shape[0] === total && total > 1);
  const sizes = shape.filter((size) => size !== 1);
  const along = layout === 'columns' && sizes.length <= 2 ? shape[0] : (sizes.at(-1) ?? 1);
  const fits = along === length || (length === 1 && shape.at(-1) === 1);
  if (fits || ((isVector || layout === 'flat') && total % length === 0)) return;
  const hint =
    shape.length === 2 && shape[0] === length
      ? ' If frames are columns, add --layout columns.'
      : '';
  const text = `found the shape (${shape.join(', ')}), but ${needsText(options)}${hint}`;
  throw fileError(fileName, undefined, text);
}

/** The frames of a .npy file. The last axis runs along a frame, or with `columns` the first of two. */
export async function* npyFrames(
  queue: ByteQueue,
  { file }: ByteSource,
  options: FrameOptions,
): Frames {
  const { fileName, length, layout } = options;
  const header = parseNpyHeader(await queue.peek(npyHeaderLength(await queue.peek(12))), fileName);
  const { type, offset, fortranOrder } = header;
  const requireLength = (bytes: number): void => requireNpyLength(header, bytes, fileName);
  if (file) requireLength(file.size - offset);
  requireFrameShape(header, options);
  queue.skip(offset);

  const shape = header.shape.filter((size) => size !== 1);
  const inColumns = layout === 'columns' && shape.length === 2;
  if (shape.length < 2 || fortranOrder === inColumns) {
    return yield* consecutive(queue, type, length, requireLength);
  }
  const total = shape.reduce((product, size) => product * size, 1);
  if (file && shape.length === 2 && shape[inColumns ? 0 : 1] === length) {
    const read = (at: number, bytes: number): Promise<Uint8Array> => file.read(offset + at, bytes);
    return yield* interleaved(read, type, { length, count: total / length });
  }
  const bytes = await buffered(queue, fileName);
  requireLength(bytes.length);
  const stored = readNumbers(bytes, type);
  const logical = inColumns ? shape.toReversed() : shape;
  yield stored.map((_, index) => stored[fortranPosition(index, logical)]);
}
