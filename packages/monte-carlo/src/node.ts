export { type CheckpointOptions, checkpointWriter, readCheckpoint } from './node/checkpoint.js';
export { shardHandler, type ThreadOptions, threadData, threadExecutor } from './node/threads.js';
