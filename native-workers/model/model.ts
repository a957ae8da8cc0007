import type { Material } from '../../src-shared/materials.ts';
import type { Study } from '../../src-shared/study.ts';
import type { Surface } from '../geometry/surface.ts';

export interface Patch {
  name: string;
  /** Triangles of `Model.domain`, never none. */
  triangles: Uint32Array;
}

/** A study with its geometry resolved: all that the rest of the engine needs. */
export interface Model {
  study: Study;
  material: Material;
  /** Volume of the whole design space, which `goal.volumeFraction` refers to. */
  designVolume: number;
  /**
   * Design space minus avoided regions. The play of an assembly is filled, so every gap in it is real. Every patch
   * border runs along edges of its triangles.
   */
  domain: Surface;
  /** In the order of the study's `patches`. */
  patches: Patch[];
  /** Union of the study's `keep` shapes. It may reach outside the domain. */
  keep: Surface | null;
  /** The study's `start` shape. It may reach outside the domain. */
  start: Surface | null;
  /** Whether its frequencies are asked for. */
  vibrates?: boolean;
  /** Whether the study's one load case stands in for none. */
  hasStandIn?: boolean;
  warnings: string[];
}
