/** The bulk data that leaves the engine, for the project file and the exporters. */
import type { Material } from '../src-shared/materials.ts';
import type { FreeMotion, IterationFigures, ModeShape, PartSurface } from '../src-shared/results.ts';
import type { Vec3 } from '../src-shared/vector.ts';

/** The cubic lattice of the level set and the mesh. Lattice point p is at origin + size · Σ p[i] · axes[i]. */
export interface Lattice {
  origin: Vec3;
  /** Right-handed unit vectors. */
  axes: [Vec3, Vec3, Vec3];
  /** Edge of a cell in mm. */
  size: number;
  /** Extent in bricks of 4 × 4 × 4 cells. */
  bricks: Vec3;
}

/** The level-set bricks that one iteration changed. */
export interface DesignDelta {
  lattice: Lattice;
  /** True if this holds the whole design, so that earlier deltas are not needed. Unlisted bricks are then empty. */
  complete: boolean;
  /** Ascending brick numbers, x fastest. */
  bricks: Int32Array;
  /** For each listed brick: 0 empty, 1 solid, 2 near the surface and sampled. */
  kinds: Uint8Array;
  /** 8 × 8 × 8 samples (x fastest) for each sampled brick: signed distance in 1/1024 cell, within ±2048. */
  samples: Int16Array;
}

export interface IterationRecord {
  figures: IterationFigures;
  design: DesignDelta;
  surface: PartSurface;
  /** What the optimizer needs besides the design to go on from here. Opaque JSON text. */
  checkpoint: string;
  /** The bulk of that, by name. Only those of a run's last iteration are kept. */
  arrays: CheckpointArrays;
}

export type CheckpointArrays = Partial<
  Record<'guesses' | 'eigenstrain' | 'speeds' | 'emphasis' | 'modes', Float32Array>
>;

/** A stored iteration, after which a run goes on. Without `arrays` it does so from a cold start, on a slightly other path. */
export interface Resumption {
  design: DesignDelta[];
  checkpoint: string;
  arrays?: CheckpointArrays;
  /** The designs of the iteration before, and of its `bestIteration`. */
  before?: DesignDelta[];
  best?: DesignDelta[];
}

/** One load case on a mesh. Arrays run over the nodes. */
export interface NodalResults {
  name: string;
  /** In K. */
  temperatureChange?: number;
  /** Applied nodal forces: x, y, z. The inertia of a free part is among them. */
  forces: Float64Array;
  displacement: Float64Array;
  /** xx, yy, zz, xy, yz, zx. */
  stress: Float32Array;
  vonMises: Float32Array;
  topologicalGradient: Float32Array;
  /** Quadratic elements only: the estimated error of the stress, in MPa. */
  stressError?: Float32Array;
}

/** What a support does to a node along one direction: it holds it rigidly, on a spring, or as part of a mean. */
export interface Restraint {
  node: number;
  /** A unit vector. */
  direction: Vec3;
  /** The displacement that a rigid one prescribes, in mm. By default 0. */
  value?: number;
  /** Of a spring, in N/mm. */
  stiffness?: number;
  /** The node's weight in the support's mean displacement along this direction, which is held. */
  share?: number;
}

/** How a mesh is held in some of its load cases. */
export interface MeshMounting {
  /** Places in `loadCases`. */
  cases: number[];
  supports: { patch: string; restraints: Restraint[] }[];
  /** By node, an orthonormal basis of the directions that those hold rigidly. */
  held: Map<number, Vec3[]>;
  free: FreeMotion[];
  /** Whether those cases have these supports in the place of the study's. */
  isOwn: boolean;
}

/** A meshed design in CAD coordinates. */
export interface PartMesh {
  name: string;
  order: 1 | 2;
  material: Material;
  /** x, y, z for each node; corner nodes come first. */
  positions: Float64Array;
  /**
   * 4 or 10 nodes an element. Corners 0, 1, 2 run anticlockwise seen from corner 3; then come the middles of
   * edges 01, 12, 02, 03, 13, 23 (the order of VTK and Abaqus).
   */
  elements: Int32Array;
  /** 3 or 6 nodes a boundary triangle, anticlockwise from outside; then the middles of edges 01, 12, 20. */
  boundary: Int32Array;
  /** Each patch's triangles of `boundary`, and its nodes. A patch narrower than a cell may have nodes only. */
  patches: { name: string; triangles: Int32Array; nodes: Int32Array }[];
  /** Those of the study's supports that fix the nodes of their patch along x, y or z. */
  supports: { patch: string; fix: string }[];
  /** All supports, if the mesh was analysed. They then take the place of `supports`. */
  mountings?: MeshMounting[];
  /** Planes about which the design is symmetric. The mesh is only nearly so; surface exports are made exact. */
  symmetry?: { point: Vec3; normal: Vec3 }[];
  /** Empty when the mesh was made without an analysis. */
  loadCases: NodalResults[];
  modes?: ModeShape[];
  /** With modes of vibration: the load case whose supports they are on, and the masses that the part carries, in kg. */
  vibration?: { loadCase: number; masses: { patch: string; mass: number; isOffset: boolean }[] };
}
