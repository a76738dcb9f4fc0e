export { REDIS_URL_VARIABLE } from './redis-address.js';
export { type RedisExecutorOptions, redisExecutor } from './redis-executor.js';
export { type ClusterWorker, startWorker, type WorkerOptions } from './start-worker.js';
