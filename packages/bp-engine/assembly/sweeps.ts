// An element joins the inputs a (upper) and b (lower) to the outputs c = a ⊕ b and d = b.
// Its table entry is the addresses of a and b; c and d are the next two slots.
import { boxPlus, plus } from './arithmetic';
import { constants, ELEMENTS, INPUT_ROWS, SEGMENTS, slots, tableEnd, tableStart } from './memory';

// @inline
function firstOutputSlot(program: u32): u32 {
  return slots + 4 * (tableEnd(program, INPUT_ROWS) - tableStart(program, INPUT_ROWS));
}

/** From the channel to the inputs. `running` is clear in lanes whose R messages are stale. */
export function sweepLeft(program: u32, running: v128): void {
  const correction = v128.load(constants);
  const zero = v128.load(constants, 16);
  const firstSegment = tableStart(program, SEGMENTS);
  let element = tableEnd(program, ELEMENTS);
  let outputs = firstOutputSlot(program) + 4 * (element - tableStart(program, ELEMENTS));
  for (let segment = tableEnd(program, SEGMENTS); segment > firstSegment; ) {
    segment -= 8;
    for (const end = element - 8 * load<u32>(segment, 4); element > end; ) {
      element -= 8;
      outputs -= 32;
      const a = load<u32>(element);
      const b = load<u32>(element, 4);
      const leftC = v128.load(outputs);
      const leftD = v128.load(outputs, 16);
      const rightA = v128.and(v128.load(a), running);
      const rightB = v128.and(v128.load(b), running);
      v128.store(a, boxPlus(leftC, plus(leftD, rightB), correction, zero));
      v128.store(b, plus(boxPlus(rightA, leftC, correction, zero), leftD));
    }
    // Where a is known, c and d both repeat b.
    for (const end = element - 8 * load<u32>(segment); element > end; ) {
      element -= 8;
      outputs -= 32;
      v128.store(load<u32>(element, 4), plus(v128.load(outputs), v128.load(outputs, 16)));
    }
  }
}

/** From the inputs to the channel. */
export function sweepRight(program: u32): void {
  const correction = v128.load(constants);
  const zero = v128.load(constants, 16);
  const lastSegment = tableEnd(program, SEGMENTS);
  let element = tableStart(program, ELEMENTS);
  let outputs = firstOutputSlot(program);
  for (let segment = tableStart(program, SEGMENTS); segment < lastSegment; segment += 8) {
    for (const end = element + 8 * load<u32>(segment); element < end; element += 8) {
      const rightB = v128.load(load<u32>(element, 4));
      const leftC = v128.load(outputs);
      v128.store(outputs, plus(v128.load(outputs, 16), rightB));
      v128.store(outputs, plus(leftC, rightB), 16);
      outputs += 32;
    }
    for (const end = element + 8 * load<u32>(segment, 4); element < end; element += 8) {
      const rightA = v128.load(load<u32>(element));
      const rightB = v128.load(load<u32>(element, 4));
      const leftC = v128.load(outputs);
      const leftD = v128.load(outputs, 16);
      v128.store(outputs, boxPlus(rightA, plus(leftD, rightB), correction, zero));
      v128.store(outputs, plus(boxPlus(rightA, leftC, correction, zero), rightB), 16);
      outputs += 32;
    }
  }
}
