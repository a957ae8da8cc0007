import type { Vec3 } from '../../../src-shared/vector.ts';
import type { Restraint } from '../../records.ts';
import type { TriangleSet } from '../surface-integral.ts';

export type { Restraint };

/** By how much directions that were taken from a tessellation may be off, in radians, on a patch of that size in mm. */
export interface Slack {
  angle: number;
  size: number;
}

export interface Support {
  patch: string;
  /** Of the CAD patch. Its moment is given about that. */
  centre?: Vec3;
  slack?: Slack;
  /** Whether it acts by area, as a load does. Its patch then stays whole. */
  isSpread?: boolean;
  /**
   * Asked of the CAD patch before any mesh is made, and then of each mesh. A narrow patch has `nodes` but no triangles.
   * One that `isSpread` then has its `areas` lumped at nodes.
   */
  restraints(nodes: number[], surface: TriangleSet, areas?: Map<number, number>): Restraint[];
}
