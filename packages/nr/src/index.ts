export { type NrDownlinkOptions, nrBroadcast, nrDownlink } from './downlink.js';
export { type NrUplinkOptions, nrUplink } from './uplink.js';
