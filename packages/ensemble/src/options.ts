import type { GroupOf } from '@polarkit/core';
import type { EngineName } from './ensemble.js';

export interface EnsembleOptions {
  /** The number of members: 8, and 64 for the cascade. In a race, those side by side. */
  readonly list?: number;
  /** The most iterations: 200 in a list or a whole race, and a few for each member of a cascade. */
  readonly iterations?: number;
  /** Where members are drawn from, after the identity: LTA by default. */
  readonly group?: GroupOf;
  /** The members' permutations, in place of a draw. */
  readonly permutations?: readonly ArrayLike<number>[];
  /** The seed of the draw: 1 by default. */
  readonly seed?: number;
  /** Whether the graphs are relaxed: true by default. */
  readonly relax?: boolean;
  /** The 8-bit SIMD kernel, by default, or the float64 sum-product reference. */
  readonly engine?: EngineName;
}

export interface BpOptions extends Omit<EnsembleOptions, 'list'> {
  /** With a group, decode on one permutation from it. Without, on the unpermuted graph. */
  readonly group?: GroupOf;
  /** Draw a fresh permutation for every frame. */
  readonly redraw?: boolean;
}

export interface AcceptanceOptions extends EnsembleOptions {
  /** The log-odds above which a codeword is accepted. By default it grows with N − K. */
  readonly threshold?: number;
  /** What each further member that finds the same codeword adds to its odds. */
  readonly bonus?: number;
}

export interface RaceOptions extends AcceptanceOptions {
  /** Iterations after which fresh members take over: 25 by default. */
  readonly round?: number;
}

export interface CascadeOptions extends AcceptanceOptions {
  /** The order of the OSD after a member that does not converge, from 0 to 2: 1 by default. */
  readonly osd?: number;
}
