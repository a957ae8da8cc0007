import type { Vec3 } from '../../../src-shared/vector.ts';
import type { PartMesh } from '../../records.ts';

/** Where a patch is on a mesh: its boundary triangles or, if it is too narrow for those, areas lumped at nodes. */
export type Footprint = { triangles: Int32Array } | { nodes: Map<number, number> };

export interface LoadedMesh {
  mesh: PartMesh;
  /** Of each patch that is loaded. */
  footprints: Map<string, Footprint>;
  /** In mm³, with what curved elements add. */
  volume: number;
}

export interface Load {
  /** A load without a patch acts on all material. */
  patch?: string;
  isZero: boolean;
  warning?: string;
  /** Adds its nodal forces: x, y, z in N. */
  addForces(forces: Float64Array, part: LoadedMesh): void;
  /** If it is not a pressure: the direction of its traction at a point of its patch. */
  directionAt?(point: Vec3): Vec3;
  /** If it depends on the design: adds at each node the virtual work f·v that each mm³ of material added there brings. */
  addSensitivity?(density: Float64Array, mesh: PartMesh, v: Float64Array): void;
}

export interface LoadCase {
  name: string;
  weight: number;
  loads: Load[];
}

/** The sum of `addSensitivity` over a case's loads. Undefined if none depends on the design. */
export function loadSensitivity(
  { loads }: LoadCase,
  mesh: PartMesh,
  v: Float64Array,
): Float64Array | undefined {
  if (!loads.some((load) => load.addSensitivity)) return undefined;
  const density = new Float64Array(v.length / 3);
  for (const load of loads) load.addSensitivity?.(density, mesh, v);
  return density;
}
