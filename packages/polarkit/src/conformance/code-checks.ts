import type { Bits, Code, PolarSubcode, SparseRows } from '@polarkit/core';
import { BitMatrix, rank } from '@polarkit/gf2';
import { polarTransform } from '@polarkit/polar-construct';
import { type Check, checksOf, ensure, ensureEqual, ensureRefused, type Facts } from './check.js';
import { frameOf, someMessages } from './frames.js';

/** A check that fails for some message fails for half of them, so it passes these once in 2^30. */
const MESSAGES = 32;

function messagesOf(code: Code): Bits[] {
  const messages = someMessages(code, MESSAGES);
  return Array.from({ length: MESSAGES }, (_, f) => frameOf(messages, f, code.dimension));
}

function sums(rows: SparseRows, bits: Bits): number[] {
  return rows.map((row) => row.reduce((sum, index) => sum ^ bits[index], 0));
}

function hasShapes({ length, dimension, blocks, rateMatching }: Code): void {
  const carried = blocks.reduce((sum, block) => sum + block.dimension, 0);
  ensureEqual("The sum of the blocks' dimensions", [carried], [dimension]);
  for (const block of blocks) {
    const { frozen, inputs, readout } = block;
    ensure(Number.isInteger(Math.log2(block.length)), `A block has the length ${block.length}.`);
    ensureEqual(
      'The lengths of frozen, inputs and readout',
      [frozen.length, inputs.length, readout.length],
      [block.length, block.length, block.dimension],
    );
  }
  const sent = rateMatching ? [rateMatching.sources.length] : blocks.map((block) => block.length);
  ensureEqual('The number of transmitted bits', sent, [length]);
}

function refusesBadMessages(code: Code): void {
  const zeros = (count: number): number[] => new Array(count).fill(0);
  ensureRefused('A message one bit short', () => code.encode(zeros(code.dimension - 1)));
  ensureRefused('A message one bit long', () => code.encode(zeros(code.dimension + 1)));
  ensureRefused('A message that holds a 2', () => code.encode(zeros(code.dimension).with(0, 2)));
}

function meetsConstraints(block: PolarSubcode): void {
  for (const message of messagesOf(block)) {
    const v = polarTransform(block.encode(message));
    ensureEqual('v against the inputs', v, sums(block.inputs, message));
    ensureEqual('The readout of v', sums(block.readout, v), message);
    const unfrozen = v.findIndex((bit, position) => bit === 1 && block.frozen[position] === 1);
    ensure(unfrozen < 0, `Position ${unfrozen} is frozen, but a message sets it.`);
    const broken = sums(block.checks, v).indexOf(1);
    ensure(broken < 0, `Check ${broken} fails for a codeword.`);
  }
}

function admitsNoOtherWord({ length, dimension, frozen, checks }: PolarSubcode): void {
  const isFree = checks.every((check) => check.every((position) => !frozen[position]));
  ensure(isFree, 'A check holds a frozen position.');
  const needed = length - dimension - frozen.reduce((sum, bit) => sum + bit, 0);
  const found = [checks.length, rank(BitMatrix.fromSupports(checks, length))];
  ensureEqual('The number and the rank of the checks', found, [needed, needed]);
}

function sendsItsBlocks(code: Code): void {
  const { blocks, rateMatching } = code;
  for (const message of messagesOf(code)) {
    let first = 0;
    const mother = blocks.flatMap((block) => {
      first += block.dimension;
      return [...block.encode(message.slice(first - block.dimension, first))];
    });
    const { sources = mother.keys(), shortened = [], offset } = rateMatching ?? {};
    const sent = Array.from(sources, (i, e) => (i < 0 ? 0 : mother[i]) ^ (offset?.[e] ?? 0));
    const input = message.slice();
    ensureEqual('The transmitted word', code.encode(input), sent);
    ensureEqual('The message after encoding', input, message);
    for (const i of shortened) ensure(mother[i] === 0, `Shortened bit ${i} is not always 0.`);
  }
}

function losesNoMessage(code: Code): void {
  const zero = code.encode(new Uint8Array(code.dimension));
  const rows = Array.from({ length: code.dimension }, (_, bit) => {
    const word = code.encode(new Uint8Array(code.dimension).fill(1, bit, bit + 1));
    return word.map((value, e) => value ^ zero[e]).join('');
  });
  ensureEqual('The rank of the generator', [rank(BitMatrix.fromRows(rows))], [code.dimension]);
}

const FACTS: Facts<Code> = {
  'has parts of the right shape': hasShapes,
  'refuses bad messages': refusesBadMessages,
  'encodes words that meet its constraints': ({ blocks }) => blocks.forEach(meetsConstraints),
  'has constraints that admit no other word': ({ blocks }) => blocks.forEach(admitsNoOtherWord),
  'sends the bits that its rate matching names': sendsItsBlocks,
  'sends a different word for every message': losesNoMessage,
};

/** That a code's encoder agrees with its constraints and rate matching, which decoders go by. */
export function codeChecks(code: Code): Check[] {
  return checksOf(FACTS, () => code);
}
