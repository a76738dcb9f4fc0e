export { type RedisExecutorOptions, redisExecutor } from './redis-executor.js';
export { type ClusterWorker, startWorker, type WorkerOptions } from './start-worker.js';
