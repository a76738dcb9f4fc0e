const SETTERS = {
  f4: 'setFloat32',
  f8: 'setFloat64',
  i1: 'setInt8',
  i2: 'setInt16',
  i4: 'setInt32',
  i8: 'setBigInt64',
  u1: 'setUint8',
  u2: 'setUint16',
  u4: 'setUint32',
  u8: 'setBigUint64',
  b1: 'setUint8',
};

/** Numbers as bytes, for a NumPy type such as "<f4". */
export function rawBytes(type: string, values: number[]) {
  const size = Number(type.slice(2));
  const setter = SETTERS[type.slice(1)];
  const view = new DataView(new ArrayBuffer(size * values.length));
  values.forEach((value, i) => {
    view[setter](i * size, setter.includes('Big') ? BigInt(value) : value, type[0] !== '>');
  });
  return new Uint8Array(view.buffer);
}

/** A .npy file by NumPy's description of the format. `stored` is in the order of the file. */
export function npyFile(
  type: string,
  shape: number[],
  stored: number[] | Uint8Array,
  { fortran = false, version = 1 } = {},
) {
  const order = fortran ? 'True' : 'False';
  const fields = `{'descr': '${type}', 'fortran_order': ${order}, 'shape': (${shape.join(', ')},), }`;
  const size = version === 1 ? [118, 0] : [116, 0, 0, 0];
  const header = Buffer.from(`${fields.padEnd(size[0] - 1)}\n`);
  const data = Array.isArray(stored) ? rawBytes(type, stored) : stored;
  return Uint8Array.from([0x93, ...Buffer.from('NUMPY'), version, 0, ...size, ...header, ...data]);
}
