export { configure } from './memory';
export { receive } from './receive';
export { configureLists, run } from './run';
