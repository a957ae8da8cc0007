import type { Vec3 } from '../../../src-shared/vector.ts';
import type { PartMesh } from '../../records.ts';
import type { AffineField } from '../affine-field.ts';

/** Where a patch is on a mesh: its boundary triangles or, if it is too narrow for those, areas lumped at nodes. */
export type Footprint = { triangles: Int32Array } | { nodes: Map<number, number> };

export interface LoadedMesh {
  mesh: PartMesh;
  /** Of each patch that something is spread over by area. */
  footprints: Map<string, Footprint>;
  /** In mm³, with what curved elements add. */
  volume: number;
}

/** What a load comes to on the CAD model, in N and N·mm. */
export interface Totals {
  /** What `moment` is about. */
  centre: Vec3;
  force: Vec3;
  moment: Vec3;
  /** The sum of the sizes of its parts, if those may cancel. */
  gross?: number;
}

export interface Load {
  /** A load without a patch acts on all material. */
  patch?: string;
  isZero: boolean;
  warning?: string;
  totals(): Totals;
  /** Adds its nodal forces: x, y, z in N. */
  addForces(forces: Float64Array, part: LoadedMesh): void;
  /** If it is not a pressure: the direction of its traction at a point of its patch. */
  directionAt?(point: Vec3): Vec3;
  /** If it depends on the design: the force on each mm³. */
  field?: AffineField;
}

/** A load case as amounts of named unit loads. Cases add as these do. */
export type Terms = Map<string, number>;

export interface LoadCase {
  name: string;
  weight: number;
  loads: Load[];
  terms: Terms;
  /** In K, and the strain that it gives a free part. */
  temperatureChange: number;
  thermalStrain: number;
  inertiaRelief: boolean;
}
