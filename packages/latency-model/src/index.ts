export { bpLatency, listLatency, raceLatency, sclLatency } from './decoder-latency.js';
export { type CascadeRun, cascadeLatency, type OsdSize, osdLatency } from './osd-latency.js';
