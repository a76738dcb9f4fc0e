export { nrConstruction } from './constructions/nr.js';
export { polarizationWeightConstruction } from './constructions/polarization-weight.js';
export {
  constraintMatrix,
  generatorMatrix,
  parityCheckMatrix,
  preTransformMatrix,
} from './matrices.js';
export { noOuterCode, type PolarCodeOptions, polarCode } from './polar-code.js';
export { type PolarSubcodeOptions, polarSubcode } from './polar-subcode.js';
export { polarTransform } from './polar-transform.js';
