import { Inertia } from '../fem/inertia.ts';
import { resolveLoadCases } from '../fem/loads/load-cases.ts';
import type { LoadCase } from '../fem/loads/load.ts';
import { type Mounting, resolveMountings } from '../fem/mountings.ts';
import { smoothBulges } from '../geometry/curved-triangles.ts';
import type { Surface } from '../geometry/surface.ts';
import { axisAlong, toLattice } from '../levelset/lattice.ts';
import type { LevelSet } from '../levelset/level-set.ts';
import { grade } from '../mesh/adapt/grading.ts';
import { REFINED_ANGLES } from '../mesh/adapt/measures.ts';
import { type Defect, findDefects } from '../mesh/audit/defects.ts';
import { type CurvedMesh, curveMesh } from '../mesh/curving.ts';
import { MOST_BULGE } from '../mesh/kernels/constants.ts';
import { detached, Mesher, meshOnce } from '../mesh/mesher.ts';
import { auditMesh, type MeshMeasures } from '../mesh/quality.ts';
import { buildScene, type Scene } from '../mesh/scene.ts';
import { compact, dropPieces, findPieces, type TetMesh } from '../mesh/tet-mesh.ts';
import { faired, type TrueSurface } from '../mesh/true-surface.ts';
import type { Model } from '../model/model.ts';
import type { Lattice } from '../records.ts';
import { Arena } from '../runtime/arena.ts';
import type { Pool } from '../runtime/pool.ts';
import { carryingPieces } from './load-paths.ts';
import { BrokenDesignError, type MeshedPart, withPatches, withSmallPatchesPinned } from './meshed-part.ts';
import { findPatches, type LatticePatch, patchLabels, placePatches } from './patches.ts';
import { partSize } from './plan.ts';

export { BrokenDesignError, type MeshedPart };

/** What a mesher remembers takes up to 50 kB of the heap for each block. On a larger lattice the solver may need that room. */
const MOST_REMEMBERED_BLOCKS = 20_000;
/** As a share of its length. An edge that bows by this spans a third of a circle. */
const MOST_HELD_BOW = 0.28;
/** In degrees: the fair surface keeps so much more draft than is asked. */
const FAIR_DRAFT_MARGIN = 1;

export interface MeshedDesign extends MeshedPart {
  levelSet: LevelSet;
  tets: TetMesh;
  measures: MeshMeasures;
  reusedFraction: number;
  pieces: number;
  /** Lattice positions of the vertices of the loose pieces that were left out, as x, y, z. */
  loose: number[];
}

export interface CurvedPart extends MeshedPart {
  curved: CurvedMesh;
  /** Its corner nodes, which may have moved in curving. */
  tets: TetMesh;
  surface: TrueSurface;
}

/**
 * In cells: the unit of the lengths by which a stress limit shapes the part. It is the part's own cell, so that the
 * result does not change with the mesh, as far as a coarse one can follow. A far finer one asks for finer members.
 */
export const stressedCell = ({ partCell }: Problem): number => Math.max(0.75, Math.min(1.5, partCell));

/** A study placed on a lattice: turns level sets into meshes with supports and loads. */
export class Problem {
  readonly pool: Pool;
  readonly model: Model;
  readonly lattice: Lattice;
  readonly scene: Scene;
  readonly patches: LatticePatch[];
  readonly loadCases: LoadCase[];
  readonly inertia: Inertia;
  readonly mountings: Mounting[];
  /** The load cases that are not found as sums of others, ascending. */
  readonly solvedCases: number[];
  readonly warnings: string[] = [];
  /** The planned size over the lattice's, where a thin wall or gap has made that finer. Zones at edges keep to the plan. */
  plannedCell = 1;
  /** Whether the mesh is graded to suit the part, with no size given. It then leaves out idle detail on purpose. */
  isAutomatic = false;
  private readonly labels: Int32Array;
  private readonly mesher: Mesher | undefined;
  /** The level set that stands for all of the design space, if the start design is that. */
  private whole: LevelSet | undefined;
  private readonly audits = new WeakMap<LevelSet, Defect[]>();
  private bulges: Float64Array | undefined;
  /** The mesh of the last `audit`, for the next `mesh`. */
  private audited: { levelSet: LevelSet; tets: TetMesh } | undefined;

  /** `bodies` are united with every level set, exactly. */
  constructor(pool: Pool, model: Model, lattice: Lattice, bodies: Surface[]) {
    this.pool = pool;
    this.model = model;
    this.lattice = lattice;
    this.inertia = new Inertia(model);
    this.loadCases = resolveLoadCases(model, this.inertia, this.warnings);
    this.mountings = resolveMountings(model, this.loadCases, this.warnings);
    this.solvedCases = this.mountings
      .flatMap(({ cases, basis }) => basis?.solved.map((n) => cases[n]) ?? cases)
      .sort((a, b) => a - b);
    this.labels = patchLabels(model);
    this.scene = buildScene(pool, lattice, { domain: model.domain, bodies, labels: this.labels });
    this.patches = placePatches(pool, model, lattice);
    if (this.scene.blocks.length <= MOST_REMEMBERED_BLOCKS) this.mesher = new Mesher(pool, this.scene);
  }

  /** The part's own size of cell over the lattice's. What is measured in it does not change with the mesh. */
  get partCell(): number {
    return partSize(this.model) / this.lattice.size;
  }

  /** Whether a load, a mass, a support or a limit is spread over a patch by area, so that all of it must stay. */
  isLoaded(patch: string): boolean {
    const { masses = [], goal } = this.model.study;
    const spread = this.mountings.flatMap(({ supports }) => supports.filter(({ isSpread }) => isSpread));
    const lists = [...this.loadCases.map(({ loads }) => loads), masses, spread, goal?.displacements ?? []];
    return lists.some((list) => list.some((one) => one.patch === patch));
  }

  /** Meshes a start design and audits it, before anything is asked of the mesh. `whole` says that it fills the design space. */
  audit(levelSet: LevelSet, whole: boolean): Defect[] {
    const tets = this.stuff(levelSet);
    this.audited = { levelSet, tets };
    if (whole) this.whole = levelSet;
    return this.defectsOf({ levelSet, tets, loose: [] });
  }

  /** Where a mesh is not the part. */
  defectsOf({ levelSet, tets, loose }: Pick<MeshedDesign, 'levelSet' | 'tets' | 'loose'>): Defect[] {
    const { pool, scene, model, lattice } = this;
    const part = { scene, domain: model.domain, size: lattice.size, whole: levelSet === this.whole };
    const defects = this.audits.get(levelSet) ?? findDefects(pool, { ...part, levelSet, tets, loose });
    this.audits.set(levelSet, defects);
    return defects;
  }

  /**
   * Linear elements on the pieces that carry load. A run names its `current` design, which saves copying: the result
   * then lasts only as long as each later call names it in turn.
   */
  mesh(levelSet: LevelSet, current?: MeshedDesign): MeshedDesign {
    const tets = this.audited?.levelSet === levelSet ? this.audited.tets : this.stuff(levelSet, current);
    this.audited = undefined;
    try {
      return this.designOf(levelSet, tets);
    } catch (error) {
      if (error instanceof BrokenDesignError) error.tets = tets;
      throw error;
    }
  }

  private designOf(levelSet: LevelSet, tets: TetMesh, angles?: readonly number[]): MeshedDesign {
    const { pool, mesher } = this;
    if (!tets.elements.length)
      throw new BrokenDesignError(
        'The mesh is empty: the part is too thin for this mesh size, or outside the design space.',
      );
    const audit = (): MeshMeasures => auditMesh(pool, tets.positions, tets.elements, angles);
    const skin = { ...tets, width: 3 };
    const found = findPatches(this, skin);
    const [{ whole, count, pieceOf, carrying }, audited] = pool.overlap(() => {
      const whole = withPatches(this, skin, tets.elements, found);
      const { count, pieceOf } = findPieces(pool, tets);
      return { whole, count, pieceOf, carrying: carryingPieces(this, whole, count, pieceOf) };
    }, audit);
    let [part, measures] = [whole, audited];
    let loose: number[] = [];
    if (carrying.size < count) {
      loose = dropPieces(
        tets,
        pieceOf,
        Uint8Array.from({ length: count }, (_, piece) => +carrying.has(piece)),
      );
      tets = compact(pool, tets);
      part = withPatches(this, { ...tets, width: 3 }, tets.elements);
      measures = audit();
    }
    const volume = measures.volume * this.lattice.size ** 3;
    return {
      ...part,
      volume,
      levelSet,
      tets,
      measures,
      reusedFraction: mesher?.reusedFraction ?? 0,
      pieces: carrying.size,
      loose,
    };
  }

  /** The same design on a mesh that follows its curvature, with edges of up to `longest` cells. At 0 none gets longer. */
  graded(design: MeshedDesign, longest: number): MeshedDesign {
    // The audit is that of the lattice's mesh, whose walls, gaps and openings grading keeps.
    this.defectsOf(design);
    const surface = this.surfaceOf(design);
    const tets = grade(this.pool, withSmallPatchesPinned(design, design.tets), surface, longest);
    return { ...this.designOf(design.levelSet, tets, REFINED_ANGLES), loose: design.loose };
  }

  /**
   * The same design with curved ten-node elements. One that is `held` will not be refined, and is for other programs:
   * it stays on the CAD facets that its linear twin is on, and its edges bow little.
   */
  curve(design: MeshedDesign, held = false): CurvedPart {
    const surface = this.fairSurfaceOf(design, !held);
    const curved = curveMesh(this.pool, design.tets, surface, held ? MOST_HELD_BOW : Infinity);
    return this.partOn(design.tets, curved, surface, false);
  }

  fairSurfaceOf(design: MeshedDesign, rounded = true): TrueSurface {
    const { draw, draftAngle = 0 } = this.model.study.casting ?? {};
    const slope = Math.sin(((draftAngle + FAIR_DRAFT_MARGIN) * Math.PI) / 180);
    const draft = draw && { axis: axisAlong(this.lattice, draw.direction), slope };
    return faired(this.pool, this.surfaceOf(design, rounded), design.tets, draft);
  }

  private surfaceOf({ levelSet }: MeshedDesign, rounded = true): TrueSurface {
    const { domain } = this.model;
    const faceted = { scene: this.scene, levelSet, labels: this.labels };
    if (!rounded) return faceted;
    this.bulges ??= smoothBulges(
      { ...domain, positions: toLattice(this.lattice, domain.positions) },
      MOST_BULGE,
    );
    return { ...faceted, bulges: this.bulges };
  }

  partOn(linear: TetMesh, curved: CurvedMesh, surface: TrueSurface, refined = true): CurvedPart {
    const volume = curved.volume * this.lattice.size ** 3;
    const corners = linear.flags.length;
    const tets = {
      ...linear,
      positions: curved.positions.subarray(0, 3 * corners),
      flags: curved.flags.subarray(0, corners),
    };
    return {
      ...withPatches(this, { ...curved, width: 6, refined }, curved.elements),
      volume,
      curved,
      tets,
      surface,
    };
  }

  /** Nodal forces of each load case. */
  forces(part: MeshedPart, arena = new Arena(), loadCases = this.loadCases): Float64Array[] {
    return loadCases.map(({ loads }) => {
      const forces = arena.zeros(Float64Array, part.mesh.positions.length);
      for (const load of loads) load.addForces(forces, part);
      return forces;
    });
  }

  private stuff(levelSet: LevelSet, current?: MeshedDesign): TetMesh {
    if (!this.mesher) return meshOnce(this.pool, this.scene, levelSet);
    const tets = this.mesher.mesh(levelSet, current?.tets);
    return current ? tets : detached(tets);
  }
}
