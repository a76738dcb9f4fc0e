export { type CrcOptions, crc } from './crc.js';
