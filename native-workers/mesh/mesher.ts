import type { LevelSet } from '../levelset/level-set.ts';
import { type Ints, offHeap } from '../runtime/heap.ts';
import type { Pool } from '../runtime/pool.ts';
import { StuffedBlocks } from './blocks.ts';
import { EditableTetMesh, emptyStorage, prepareStorage, type MeshStorage } from './editable-tet-mesh.ts';
import { followFeatures } from './features.ts';
import { openPinches, type Pinches } from './pinches.ts';
import type { Scene } from './scene.ts';
import { boundaryOf, type TetMesh } from './tet-mesh.ts';

/**
 * Meshes one level set after another on the same scene. The mesh is a function of the level set alone; the mesher
 * merely remembers its work, and does again only what has read something that has changed since. It keeps that on the
 * heap, so it is used in the scope in which it was made.
 */
export class Mesher {
  private readonly pool: Pool;
  private readonly blocks: StuffedBlocks;
  private readonly scene: Scene;
  private readonly storages: MeshStorage[];
  private traces: Int32Array | undefined;
  private pinches: Pinches = { nonManifold: [], removed: new Map() };

  constructor(pool: Pool, scene: Scene) {
    this.pool = pool;
    this.blocks = new StuffedBlocks(pool, scene);
    this.scene = scene;
    this.storages = [0, 1].map(() => emptyStorage(pool.heap));
  }

  /** Share of the last mesh's elements that came from blocks that were not rebuilt. */
  get reusedFraction(): number {
    return this.blocks.reusedFraction;
  }

  /** The mesh is on the heap. A later call overwrites it, unless it names that mesh as `kept`. */
  mesh(levelSet: LevelSet, kept?: TetMesh): TetMesh {
    const { pool, blocks } = this;
    const { heap } = pool;
    blocks.update(levelSet);
    const storage = this.storages[+(kept?.elements.byteOffset === this.storages[0].elements.byteOffset)];
    prepareStorage(heap, storage, blocks);
    const mesh = heap.scope(() => {
      const tets = new EditableTetMesh(pool, blocks, storage);
      this.pinches = openPinches(tets, this.pinches);
      this.traces = followFeatures(this.scene, tets, blocks, this.traces);
      return tets.finish();
    });
    const room = (length: number): Ints => (storage.boundary = heap.atLeast(storage.boundary, length));
    return { ...mesh, boundary: boundaryOf(pool, mesh.elements, mesh.openFaces, room) };
  }
}

/** A mesh that stays valid whatever its mesher does next. */
export const detached = (mesh: TetMesh): TetMesh => ({
  positions: offHeap(mesh.positions),
  elements: offHeap(mesh.elements),
  openFaces: offHeap(mesh.openFaces),
  flags: offHeap(mesh.flags),
  keys: offHeap(mesh.keys),
  remeshed: offHeap(mesh.remeshed),
  boundary: offHeap(mesh.boundary),
});

/** Meshes a level set afresh, and leaves nothing on the heap. */
export const meshOnce = (pool: Pool, scene: Scene, levelSet: LevelSet): TetMesh =>
  pool.heap.scope(() => detached(new Mesher(pool, scene).mesh(levelSet)));
