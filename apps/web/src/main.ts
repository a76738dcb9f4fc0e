import { readAddress, writeAddress } from './address.js';
import { offerProviders } from './choices.js';
import { startGraphPanel } from './graph-panel.js';
import { SimulationPanel } from './simulation-panel.js';

offerProviders();
readAddress();
new SimulationPanel().start();
startGraphPanel();
document.addEventListener('change', writeAddress);
