#!/usr/bin/env node
// The build copies the command from apps/sim into dist/.
import './dist/polarkit.js';
