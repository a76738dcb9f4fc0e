import { threadData } from '@polarkit/monte-carlo/node';
import { loadRegistry } from 'polarkit/node';
import { type BlockRequest, type FrameTask, taskProcessor } from '../frames/frame-task.js';
import { attempt, type Outcome } from '../frames/frame-threads.js';

const task = threadData<FrameTask>();
const processor = taskProcessor(task, await loadRegistry(task.plugins));

/** A call without a request only asks whether the thread is ready. */
export default function processBlock(request?: BlockRequest): Outcome | undefined {
  return request && attempt(processor, request);
}
