import { fileError } from '../file-error.js';
import { isNpy, parseNpyHeader, readNumbers, requireNpyLength } from '../npy.js';
import { readText } from '../text/decode-text.js';
import { parseNumber } from '../text/numbers.js';
import { type Entry, type WordLine, wholeNumbers, wordLines } from '../text/word-lines.js';

/** The numbers of a position file, and the words above them. */
export interface PositionFile {
  readonly entries: readonly Entry[];
  /** Its comments, titles and variable name. */
  readonly headings: readonly string[];
  /** The length on the first line of an AFF3CT .pc file. */
  readonly pcLength?: number;
}

function readNpy(bytes: Uint8Array, fileName: string): PositionFile {
  const header = parseNpyHeader(bytes, fileName);
  requireNpyLength(header, bytes.length - header.offset, fileName);
  if (header.shape.filter((size) => size > 1).length > 1) {
    const text = `found the shape (${header.shape.join(', ')}), expected one row of positions.`;
    throw fileError(fileName, undefined, text);
  }
  const entries = Array.from(readNumbers(bytes.subarray(header.offset), header.type), (value) => {
    if (Number.isSafeInteger(value) && value >= 0) return { value };
    throw fileError(fileName, undefined, `found ${value}, expected a whole number.`);
  });
  return { entries, headings: [] };
}

function isNumber(word: string): boolean {
  return parseNumber(word) !== undefined;
}

/** A .pc file starts with three lines of one word: N, the channel's name, and sigma or "*". */
function isPc(lines: readonly WordLine[]): boolean {
  const [length, channel, sigma] = lines.map(({ words }) => words);
  if (lines.length < 3 || length.length > 1 || channel.length > 1) return false;
  return isNumber(length[0]) && /^[a-z]/i.test(channel[0]) && /^[\d.*]/.test(sigma[0]);
}

/** Spells `True`, `False` and a lone string of bits out as numbers. */
function spellOut(word: string, alone: boolean): string[] {
  if (/^(true|false)$/i.test(word)) return [word.length === 4 ? '1' : '0'];
  const isMask = alone && /^[01]{4,}$/.test(word) && Number.isInteger(Math.log2(word.length));
  return isMask ? Array.from(word) : [word];
}

/** The JSON that `inspect frozen` writes, in its text form. Other text stays as it is. */
function fromJson(text: string): string {
  const [, length, frozen] =
    /^\s*\{\s*"length":\s*(\d+),\s*"frozen":\s*\[([\d,\s]*)\]/.exec(text) ?? [];
  return length ? `# frozen positions, from 0, N = ${length}\n${frozen}` : text;
}

/** Takes the numbers out of a .npy or text file of positions. */
export function readPositionFile(bytes: Uint8Array, fileName: string): PositionFile {
  if (isNpy(bytes)) return readNpy(bytes, fileName);
  const text = fromJson(readText(bytes, fileName))
    .replace(/\b(np\.)?(array|u?int\d+)\(|\bdtype=\w+|^ *Columns? \d+( through \d+)?$/gm, ' ')
    .replace(/^ *(\w+) *= *(?=[[({]|$)/m, '$1 = ');
  const all = wordLines(text);
  const filled = all.filter(({ words }) => words.length > 0);
  if (isPc(filled)) {
    const [length, ...entries] = wholeNumbers([filled[0], ...filled.slice(3)], fileName);
    return { entries, headings: [], pcLength: length.value };
  }
  const headings = all.map(({ comment }) => comment);
  const lines: WordLine[] = [];
  for (const [index, line] of filled.entries()) {
    const named = lines.length === 0 && line.words[1] === '=' && /[[({]/.test(text);
    if (named) headings.push(line.words[0]);
    const own = line.words.slice(named ? 2 : 0);
    const alone = own.length === 1 && lines.length === 0 && index === filled.length - 1;
    const words = own.flatMap((word) => spellOut(word, alone));
    if (lines.length > 0 || isNumber(words[0] ?? '')) lines.push({ ...line, words });
    else headings.push(words.join(' '));
  }
  return { entries: wholeNumbers(lines, fileName), headings };
}
