import type { ConstructionRequest } from '@polarkit/core';

/** What `polarCode` tells a construction. Under rate matching, it names the unsent bits of c. */
export interface MatchedRequest extends ConstructionRequest {
  readonly punctured?: Uint32Array;
  readonly shortened?: Uint32Array;
}
