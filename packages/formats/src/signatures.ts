import { fileError } from './file-error.js';

/** Whether `bytes` start with the bytes that the characters of `prefix` stand for. */
export function startsWith(bytes: Uint8Array, prefix: string): boolean {
  return Array.from(prefix).every((character, i) => bytes[i] === character.charCodeAt(0));
}

const FROM_MATLAB =
  "In MATLAB, export it with writematrix(x, 'x.csv'). In Python, load it with scipy.io.loadmat " +
  'or h5py, and export it with numpy.save("x.npy", x).';

const FOREIGN: readonly (readonly [signature: string, advice: string])[] = [
  ['MATLAB 5.0', `this is a MAT-file, which polarkit does not read. ${FROM_MATLAB}`],
  ['MATLAB 7.3', `this is a MAT-file, which polarkit does not read. ${FROM_MATLAB}`],
  ['Octave-1-', `this is an Octave binary file. Export it with csvwrite('x.csv', x).`],
  ['\x89HDF\r\n', `this is an HDF5 file or MAT-file, which polarkit does not read. ${FROM_MATLAB}`],
  [
    'PK\x03\x04',
    'this is a ZIP archive, such as .npz or .xlsx. Save the one array with numpy.save, or the sheet as CSV.',
  ],
  ['\xd0\xcf\x11\xe0', 'this is an Excel workbook. Save the sheet as CSV.'],
  ['\x1f\x8b\x08', 'this is compressed with gzip. Unpack it first, with gunzip or zcat.'],
];

/** Refuses the containers that users often bring and polarkit does not read, with the way out. */
export function refuseForeignFile(bytes: Uint8Array, fileName: string): void {
  const match = FOREIGN.find(([signature]) => startsWith(bytes, signature));
  if (match) throw fileError(fileName, undefined, match[1]);
}
