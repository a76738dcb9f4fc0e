// Nodes that are decided at once. The cost of a node's word under its LLRs equals the sum of the
// costs of its bits of v, so these shortcuts keep the metric of bit-by-bit decoding.
import {
  correction,
  costOfZero,
  HOPELESS,
  loadKnee,
  negate,
  negateWhere,
  positivePart,
} from './arithmetic';
import { fork, rivals } from './fork';
import {
  copyRow,
  gather,
  identity,
  inputRow,
  leastLane,
  llrsOf,
  Mode,
  metrics,
  oddLanes,
  originOf,
  placesOf,
  reorder,
  rowBytes,
  wordRow,
} from './rows';

/** Subtracts the best metric from all, so that none outgrows 16 bits. Hopeless lanes stay so. */
// @inline
export function normalise(mode: Mode): void {
  const hopeless = i16x8.splat(<i16>HOPELESS);
  let least = v128.load(metrics);
  for (let k = 16; k < rowBytes(mode); k += 16) least = i16x8.min_s(least, v128.load(metrics + k));
  least = leastLane(least);
  for (let k = 0; k < rowBytes(mode); k += 16) {
    const metric = v128.load(metrics + k);
    v128.store(metrics + k, i16x8.sub(metric, v128.andnot(least, i16x8.eq(metric, hopeless))));
  }
}

// @inline
export function keepOrder(mode: Mode, size: i32): void {
  if (mode != Mode.Frames) copyRow(mode, originOf(mode, size), identity);
}

/** Adds `cost` to one vector of the metrics, and gives the sum. */
// @inline
function charge(k: i32, cost: v128): v128 {
  const metric = i16x8.add_sat_s(v128.load(metrics + k), cost);
  v128.store(metrics + k, metric);
  return metric;
}

// @inline
function setBits(address: usize, bits: v128): void {
  v128.store(address, v128.or(v128.load(address), bits));
}

/** A rate-0 node: the word is zero, and every path pays for it. */
// @inline
export function frozenNode(mode: Mode, size: i32): void {
  const stride = rowBytes(mode);
  const knee = loadKnee();
  for (let i = 0; i < size; i += 16) {
    if (i > 0) normalise(mode);
    for (let k = 0; k < stride; k += 16) {
      const first = llrsOf(mode, size) + i * stride + k;
      let cost = i16x8.splat(0);
      for (let row = first; row < first + min(size, 16) * stride; row += stride) {
        cost = i16x8.add_sat_s(cost, costOfZero(v128.load(row), knee));
      }
      charge(k, cost);
    }
  }
  keepOrder(mode, size);
}

/** A repetition node of up to 16 positions: all zeros or all ones. */
// @inline
export function repetitionNode(mode: Mode, size: i32, start: i32): void {
  const stride = rowBytes(mode);
  const knee = loadKnee();
  const allOnes = placesOf(size, start);
  for (let k = 0; k < stride; k += 16) {
    const first = llrsOf(mode, size) + k;
    let ofZeros = i16x8.splat(0);
    let ofOnes = i16x8.splat(0);
    let ofBoth = i16x8.splat(0);
    for (let row = first; row < first + size * stride; row += stride) {
      const llr = v128.load(row);
      ofZeros = i16x8.add_sat_s(ofZeros, positivePart(negate(llr)));
      ofOnes = i16x8.add_sat_s(ofOnes, positivePart(llr));
      ofBoth = i16x8.add(ofBoth, correction(llr, knee));
    }
    const decided = v128.and(i16x8.lt_s(ofOnes, ofZeros), i16x8.splat(<i16>allOnes));
    setBits(wordRow(mode, start) + k, decided);
    if (mode == Mode.Frames) return;
    const metric = charge(k, i16x8.add_sat_s(i16x8.min_s(ofZeros, ofOnes), ofBoth));
    v128.store(rivals() + k, i16x8.add_sat_s(metric, i16x8.abs(i16x8.sub(ofZeros, ofOnes))));
  }
  keepOrder(mode, size);
  fork(mode, wordRow(mode, start), originOf(mode, size), allOnes);
}

/**
 * A rate-1 node: the hard decisions, then a fork at each of its bits in turn. That leaves the best
 * of all the paths' continuations. With a list, it has up to 16 positions.
 */
// @inline
export function freeNode(mode: Mode, size: i32, start: i32): void {
  const stride = rowBytes(mode);
  const knee = loadKnee();
  for (let i = 0; i < size; i += 16) {
    for (let k = 0; k < stride; k += 16) {
      const first = llrsOf(mode, size) + i * stride + k;
      let bits = i16x8.splat(0);
      let cost = i16x8.splat(0);
      let row = first + min(size, 16) * stride;
      do {
        row -= stride;
        bits = i16x8.add(i16x8.add(bits, bits), i16x8.shr_u(v128.load(row), 15));
        cost = i16x8.add(cost, correction(v128.load(row), knee));
      } while (row > first);
      setBits(wordRow(mode, start + i) + k, i16x8.shl(bits, start & 15));
      if (mode != Mode.Frames) charge(k, cost);
    }
  }
  if (mode == Mode.Frames) return;
  keepOrder(mode, size);
  const origin = originOf(mode, size);
  for (let i = 0; i < size; i++) {
    for (let k = 0; k < stride; k += 16) {
      const llr = gather(mode, llrsOf(mode, size) + i * stride, origin + k);
      const penalty = i16x8.max_s(llr, negate(llr));
      v128.store(rivals() + k, i16x8.add_sat_s(v128.load(metrics + k), penalty));
    }
    fork(mode, wordRow(mode, start), origin, placesOf(1, start + i));
  }
}

/** A dynamic frozen bit: the sum of the earlier bits of v that `check` names. */
// @inline
export function dynamicBit(mode: Mode, position: i32, check: usize): void {
  const place = i16x8.splat(<i16>placesOf(1, position));
  for (let k = 0; k < rowBytes(mode); k += 16) {
    const isOne = oddLanes(mode, inputRow(mode, 0) + k, check);
    setBits(wordRow(mode, position) + k, v128.and(isOne, place));
    setBits(inputRow(mode, position) + k, v128.and(isOne, place));
    if (mode == Mode.Frames) return;
    charge(k, costOfZero(negateWhere(v128.load(llrsOf(mode, 1) + k), isOne), loadKnee()));
  }
  keepOrder(mode, 1);
}

/** For each span of the butterfly, the places whose index has that bit clear. */
const UPPER_PLACES = memory.data<u16>([0x5555, 0x3333, 0x0f0f, 0x00ff]);

/** After a node of up to 16 positions that may fork: updates v, from the position `oldest` on. */
// @inline
export function recordInputs(mode: Mode, size: i32, start: i32, oldest: i32): void {
  const stride = rowBytes(mode);
  const latest = inputRow(mode, start);
  for (let row = inputRow(mode, oldest); row <= latest; row += stride) {
    reorder(mode, row, originOf(mode, size));
  }
  const ownBits = i16x8.splat(<i16>placesOf(size, start));
  for (let k = 0; k < stride; k += 16) {
    let bits = v128.and(v128.load(wordRow(mode, start) + k), ownBits);
    for (let stage = 0; 1 << stage < size; stage++) {
      const places = v128.load16_splat(UPPER_PLACES + 2 * stage);
      bits = v128.xor(bits, v128.and(i16x8.shr_u(bits, 1 << stage), places));
    }
    setBits(latest + k, bits);
  }
}
