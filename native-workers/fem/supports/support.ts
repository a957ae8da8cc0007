import type { Vec3 } from '../../../src-shared/vector.ts';
import type { TriangleSet } from '../surface-integral.ts';

/** What a support does to a node along one direction: it holds it rigidly, or on a spring. */
export interface Restraint {
  node: number;
  /** A unit vector. */
  direction: Vec3;
  /** The displacement that a rigid one prescribes, in mm. By default 0. */
  value?: number;
  /** Of a spring, in N/mm. */
  stiffness?: number;
}

export interface Support {
  patch: string;
  /** Asked of the CAD patch before any mesh is made, and then of each mesh. A narrow patch has `nodes` but no triangles. */
  restraints(nodes: number[], surface: TriangleSet): Restraint[];
}
