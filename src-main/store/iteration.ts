import type { IterationRecord } from '../../native-workers/records.ts';
import { encodeArrays } from './arrays-codec.ts';
import { encodeDesign } from './design-codec.ts';
import { encodeSurface } from './surface-codec.ts';

/** An iteration as the project file holds it. */
export interface EncodedIteration extends Pick<IterationRecord, 'figures' | 'checkpoint'> {
  /** Whether `design` needs no earlier iteration. */
  complete: boolean;
  design: Uint8Array;
  surface: Uint8Array;
  arrays: Uint8Array;
}

/** The encoded deltas that make up one design, oldest first. The engine's process decodes them. */
export type StoredDesign = Uint8Array[];

export const encodeIteration = ({
  figures,
  checkpoint,
  design,
  surface,
  arrays,
}: IterationRecord): EncodedIteration => ({
  figures,
  checkpoint,
  complete: design.complete,
  design: encodeDesign(design),
  surface: encodeSurface(surface),
  arrays: encodeArrays(arrays),
});
