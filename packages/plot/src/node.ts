export { figureFormat, writeFigure } from './node/write-figure.js';
