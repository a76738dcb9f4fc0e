// SC and SCL decoding, as an interpreter of the steps that src/schedule.ts lists for a code.
import { quantise } from './arithmetic';
import { combine, firstHalf, secondHalf } from './branches';
import { fillForkTables } from './fork';
import { chooseLane, loadFrames, markFailures, passes, startList, storeWord } from './frames';
import {
  dynamicBit,
  freeNode,
  frozenNode,
  keepOrder,
  normalise,
  recordInputs,
  repetitionNode,
} from './leaves';
import { clearBits, fillConstantRows, layOutRows, length, list, Mode } from './rows';

/** As `STEP` in src/schedule.ts. A step is four integers: kind, size, start and an argument. */
enum Step {
  FirstHalf,
  SecondHalf,
  Combine,
  Skip,
  Frozen,
  Repetition,
  Free,
  Dynamic,
  Record,
  Normalise,
}

let steps: usize = 0;
let stepsEnd: usize = 0;
let checks: usize = 0;
let finalChecks = 0;

export function stateBytes(codeLength: i32, paths: i32): usize {
  return layOutRows(0, codeLength, paths);
}

export function setState(address: usize, codeLength: i32, paths: i32): void {
  layOutRows(address, codeLength, paths);
  fillConstantRows();
  fillForkTables();
}

/** The final checks come first at `checksAt`; a dynamic step's argument is an index there. */
export function setSchedule(stepsAt: usize, count: i32, checksAt: usize, finalCount: i32): void {
  steps = stepsAt;
  stepsEnd = stepsAt + 16 * count;
  checks = checksAt;
  finalChecks = finalCount;
}

// @inline
function runSteps(mode: Mode): void {
  clearBits();
  for (let step = steps; step < stepsEnd; step += 16) {
    const size = load<i32>(step, 4);
    const start = load<i32>(step, 8);
    switch (load<i32>(step)) {
      case Step.FirstHalf:
        firstHalf(mode, size);
        break;
      case Step.SecondHalf:
        secondHalf(mode, size, start);
        break;
      case Step.Combine:
        combine(mode, size, start);
        break;
      case Step.Skip:
        keepOrder(mode, size);
        break;
      case Step.Frozen:
        frozenNode(mode, size);
        break;
      case Step.Repetition:
        repetitionNode(mode, size, start);
        break;
      case Step.Free:
        freeNode(mode, size, start);
        break;
      case Step.Dynamic:
        dynamicBit(mode, start, checks + 4 * load<i32>(step, 12));
        break;
      case Step.Record:
        recordInputs(mode, size, start, load<i32>(step, 12));
        break;
      case Step.Normalise:
        normalise(mode);
        break;
    }
  }
  markFailures(mode, checks, finalChecks);
}

// @inline
function wordBytes(): i32 {
  return 4 * ((length + 31) >> 5);
}

function decodeEightFrames(fixed: usize, words: usize, valid: usize): void {
  loadFrames(fixed);
  runSteps(Mode.Frames);
  for (let lane = 0; lane < 8; lane++) {
    storeWord(Mode.Frames, lane, words + lane * wordBytes());
    store<u8>(valid + lane, passes(lane));
  }
}

function decodeNarrowList(fixed: usize): void {
  startList(Mode.Narrow, fixed);
  runSteps(Mode.Narrow);
}

function decodeWideList(fixed: usize): void {
  startList(Mode.Wide, fixed);
  runSteps(Mode.Wide);
}

/**
 * Decodes `count` frames of float LLRs into packed words and a byte each for validity. `fixed` is
 * room for eight frames in fixed point. Every buffer is whole groups of eight frames, and 64 bytes.
 */
export function decode(llrs: usize, count: i32, fixed: usize, words: usize, valid: usize): void {
  const group = list == 1 ? 8 : 1;
  for (let f = 0; f < count; f += group) {
    const frame = llrs + 4 * f * length;
    const word = words + f * wordBytes();
    quantise(frame, fixed, group * length);
    if (list == 1) {
      decodeEightFrames(fixed, word, valid + f);
      continue;
    }
    if (list <= 8) decodeNarrowList(fixed);
    else decodeWideList(fixed);
    const lane = chooseLane(frame);
    storeWord(Mode.Wide, lane, word);
    store<u8>(valid + f, passes(lane));
  }
}
