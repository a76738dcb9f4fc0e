export { BitMatrix } from './bit-matrix.js';
export { butterfly, transposedButterfly } from './butterfly.js';
export {
  type EchelonForm,
  echelonForm,
  independentRows,
  inverse,
  nullSpace,
  rank,
} from './elimination.js';
export {
  pack,
  packInto,
  popcount,
  support,
  unpack,
  unpackInto,
  weight,
  wordCount,
} from './packed-bits.js';
