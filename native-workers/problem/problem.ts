import { InputError } from '../../src-shared/errors.ts';
import { Constraints } from '../fem/constraints.ts';
import { resolveLoadCases } from '../fem/loads/load-cases.ts';
import type { Footprint, LoadCase, LoadedMesh } from '../fem/loads/load.ts';
import { freeMotions } from '../fem/rigid-motion.ts';
import type { Restraint, Support } from '../fem/supports/support.ts';
import { resolveSupports } from '../fem/supports/supports.ts';
import type { Surface } from '../geometry/surface.ts';
import { toWorld } from '../levelset/lattice.ts';
import type { LevelSet } from '../levelset/level-set.ts';
import { type Defect, findDefects } from '../mesh/audit/defects.ts';
import { curveMesh } from '../mesh/curving.ts';
import { detached, Mesher, meshOnce } from '../mesh/mesher.ts';
import { auditMesh, type MeshMeasures } from '../mesh/quality.ts';
import { buildScene, type Scene } from '../mesh/scene.ts';
import { compact, dropPieces, findPieces, type TetMesh } from '../mesh/tet-mesh.ts';
import type { Model } from '../model/model.ts';
import type { Lattice, PartMesh } from '../records.ts';
import { Arena } from '../runtime/arena.ts';
import type { Pool } from '../runtime/pool.ts';
import {
  findPatch,
  type FoundPatch,
  type LatticePatch,
  lumpPatch,
  patchLabels,
  placePatches,
  type Skin,
} from './patches.ts';

/** What a mesher remembers takes up to 50 kB of the heap for each block. On a larger lattice the solver may need that room. */
const MOST_REMEMBERED_BLOCKS = 20_000;

/** A design that cannot carry its loads. For a start design that is bad input; for a step, a reason to take it back. */
export class BrokenDesignError extends InputError {
  /** Its mesh, if it has one. That lasts until the next is made. */
  tets?: TetMesh;
}

/** A mesh with the study's patches on it. */
export interface MeshedPart extends LoadedMesh {
  skin: Skin;
  constraints: Constraints;
}

export interface MeshedDesign extends MeshedPart {
  levelSet: LevelSet;
  tets: TetMesh;
  measures: MeshMeasures;
  reusedFraction: number;
  pieces: number;
  /** Lattice positions of the vertices of the loose pieces that were left out, as x, y, z. */
  loose: number[];
}

/** A study placed on a lattice: turns level sets into meshes with supports and loads. */
export class Problem {
  readonly pool: Pool;
  readonly model: Model;
  readonly lattice: Lattice;
  readonly scene: Scene;
  readonly patches: LatticePatch[];
  readonly loadCases: LoadCase[];
  readonly supports: Support[];
  readonly warnings: string[] = [];
  private readonly mesher: Mesher | undefined;
  /** The level set that stands for all of the design space, if the start design is that. */
  private whole: LevelSet | undefined;
  private readonly audits = new WeakMap<LevelSet, Defect[]>();
  /** The mesh of the last `audit`, for the next `mesh`. */
  private audited: { levelSet: LevelSet; tets: TetMesh } | undefined;

  /** `bodies` are united with every level set, exactly. */
  constructor(pool: Pool, model: Model, lattice: Lattice, bodies: Surface[]) {
    this.pool = pool;
    this.model = model;
    this.lattice = lattice;
    this.loadCases = resolveLoadCases(model, this.warnings);
    this.supports = resolveSupports(model);
    this.scene = buildScene(pool, lattice, {
      domain: model.domain,
      bodies,
      labels: patchLabels(model),
    });
    this.patches = placePatches(pool, model, lattice);
    if (this.scene.blocks.length <= MOST_REMEMBERED_BLOCKS) this.mesher = new Mesher(pool, this.scene);
  }

  isLoaded(patch: string): boolean {
    return this.loadCases.some(({ loads }) => loads.some((load) => load.patch === patch));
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

  private designOf(levelSet: LevelSet, tets: TetMesh): MeshedDesign {
    const { pool, mesher } = this;
    if (!tets.elements.length)
      throw new BrokenDesignError(
        'The mesh is empty: the part is too thin for this mesh size, or outside the design space.',
      );
    const audit = (): MeshMeasures => auditMesh(pool, tets.positions, tets.elements);
    const skin = { ...tets, width: 3 };
    const found = this.findPatches(skin);
    const [{ whole, count, pieceOf, carrying }, audited] = pool.overlap(() => {
      const whole = this.withPatches(skin, tets.elements, found);
      const { count, pieceOf } = findPieces(pool, tets);
      return { whole, count, pieceOf, carrying: this.carryingPieces(whole, count, pieceOf) };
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
      part = this.withPatches({ ...tets, width: 3 }, tets.elements);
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

  /** The same design with curved ten-node elements. */
  curve({ tets, levelSet }: MeshedDesign): MeshedPart {
    const curved = curveMesh(this.pool, tets, this.scene, levelSet);
    return {
      ...this.withPatches({ ...curved, width: 6 }, curved.elements),
      volume: curved.volume * this.lattice.size ** 3,
    };
  }

  /** Nodal forces of each load case. */
  forces(part: MeshedPart, arena = new Arena()): Float64Array[] {
    return this.loadCases.map(({ loads }) => {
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

  private findPatches(skin: Skin): FoundPatch[] {
    return this.patches.map((patch) => findPatch(this.pool, patch, this.scene, skin));
  }

  private withPatches(
    skin: Skin,
    elements: Int32Array,
    found = this.findPatches(skin),
  ): Omit<MeshedPart, 'volume'> {
    const { study, material } = this.model;
    const footprints = new Map<string, Footprint>();
    const patches = this.patches.map((patch, index) => {
      const { triangles, nodes, area } = found[index];
      if (this.isLoaded(patch.name)) {
        const footprint = Math.abs(area / patch.area - 1) < 0.2 ? { triangles } : lumpPatch(patch, skin);
        if (!footprint)
          throw new BrokenDesignError(`The part has no material under the loaded patch "${patch.name}".`, [
            'patches',
            patch.name,
          ]);
        footprints.set(patch.name, footprint);
      }
      return { name: patch.name, triangles, nodes };
    });
    const positions = toWorld(this.lattice, skin.positions);
    const order = skin.width === 3 ? 1 : 2;
    const mesh: PartMesh = {
      name: study.name,
      order,
      material,
      positions,
      elements,
      boundary: skin.boundary,
      patches,
      supports: study.supports,
      loadCases: [],
    };
    return { mesh, skin, footprints, constraints: Constraints.on(mesh, this.supports) };
  }

  /** The pieces that a load acts on. Each must be held; a piece that only its own weight would load may be loose. */
  private carryingPieces(
    { mesh, footprints, constraints }: Omit<MeshedPart, 'volume'>,
    count: number,
    pieceOf: Int32Array,
  ): Set<number> {
    const held = Array.from({ length: count }, (): Restraint[] => []);
    for (const { restraints } of constraints.supports)
      for (const one of restraints) held[pieceOf[one.node]].push(one);
    const free = (piece: number): string[] => freeMotions(mesh.positions, held[piece]);
    const carrying = new Set<number>();
    for (const [patch, footprint] of footprints) {
      const nodes =
        'nodes' in footprint
          ? [...footprint.nodes.keys()]
          : Array.from(footprint.triangles, (t) => mesh.boundary[3 * t]);
      for (const piece of new Set(nodes.map((node) => pieceOf[node]))) {
        const motions = carrying.has(piece) ? [] : free(piece);
        if (motions.length) {
          const cause = held[piece].length
            ? `its supports leave a rigid motion free: ${motions.join('; ')}`
            : 'it is not joined to any support';
          throw new BrokenDesignError(
            `The material under patch "${patch}" cannot carry its load, as ${cause}.`,
            ['supports'],
          );
        }
        carrying.add(piece);
      }
    }
    if (this.loadCases.some(({ loads }) => loads.some((load) => load.patch === undefined))) {
      held.forEach((own, piece) => own.length && !free(piece).length && carrying.add(piece));
    }
    if (!carrying.size)
      throw new BrokenDesignError('No piece of the part is held by its supports on this mesh.', ['supports']);
    return carrying;
  }
}
