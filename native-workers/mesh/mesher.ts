import { sharedArray } from '../kernels/heap.ts';
import type { Pool } from '../kernels/pool.ts';
import { boxOf, type Differences, differences, indicesOf } from '../levelset/changes.ts';
import { brickCoordinates, brickIndex, type LevelSet } from '../levelset/level-set.ts';
import {
  ALTERED,
  type BlockMesh,
  isSameMesh,
  REBUILT,
  keyOf,
  readsBox,
  SIGN_BOX,
  splitBlocks,
  VALUE_BOX,
  vertexCountOf,
} from './block-mesh.ts';
import { leavesTask, STUFF_CHUNK, stuffTask } from './block-tasks.ts';
import { Draft } from './draft.ts';
import { Features } from './features.ts';
import { BLOCK_CELLS, LEAF_REACH } from './octree.ts';
import { openPinches, type Pinches } from './pinches.ts';
import type { Scene } from './scene.ts';
import { cutsDiffer } from './stuffing.ts';
import type { TetMesh } from './tet-mesh.ts';

const ANY = -1;
const box = new Int32Array(6);

/**
 * Meshes one level set after another on the same scene. The mesh is a function of the level set alone; the mesher
 * merely remembers its blocks, and rebuilds those that read a sample which has changed since. Pinches and
 * features are sought again only round those.
 */
export class Mesher {
  /** Share of the last mesh's elements that came from blocks that were not rebuilt. */
  reusedFraction = 0;
  private readonly pool: Pool;
  private readonly scene: Scene;
  private readonly leaves: Uint8Array;
  private readonly blocks: BlockMesh[] = [];
  private readonly features: Features;
  private pinches: Pinches = { irregular: [], removed: new Map() };
  private levelSet: LevelSet | undefined;

  constructor(pool: Pool, scene: Scene) {
    this.pool = pool;
    this.scene = scene;
    this.leaves = sharedArray(Uint8Array, BLOCK_CELLS * scene.blocks.length);
    this.features = new Features(scene);
  }

  mesh(levelSet: LevelSet): TetMesh {
    const { pool, scene } = this;
    const before = this.blocks.slice();
    const changes = this.levelSet && differences(this.levelSet, levelSet);
    const states = this.updateBlocks(levelSet, changes);
    const changed = changes?.values ?? new Int32Array(scene.blockOf.length);
    return pool.heap.scope(() => {
      const draft = new Draft(pool, this.blocks, states);
      this.reusedFraction = draft.reusedFraction;
      for (const block of indicesOf(states, REBUILT | ALTERED)) {
        changed[scene.blocks[block]] = 1;
        if (changes) markLeavers(draft, before[block], this.blocks[block]);
      }
      this.pinches = openPinches(pool, draft, this.pinches);
      this.features.follow(draft, levelSet, changed);
      return draft.finish();
    });
  }

  /** Tells of each block whether it is REBUILT and ALTERED. */
  private updateBlocks(levelSet: LevelSet, changes: Differences | undefined): Uint8Array {
    const { pool, scene, leaves } = this;
    const unsettled = new Uint8Array(scene.blocks.length).fill(changes ? 0 : 1);
    const stale = unsettled.slice();
    if (changes) this.markReaders(levelSet, changes, unsettled, stale);
    const blocks = new Int32Array(indicesOf(unsettled));
    const changedCells = pool.task(
      leavesTask,
      { scene, levelSet, leaves, blocks },
      blocks.length,
      chunkOf(blocks, 32),
    );
    if (changes) for (const cells of changedCells) this.markRoundCells(cells, stale);
    const rebuilt = new Int32Array(indicesOf(stale));
    const meshes = pool
      .task(
        stuffTask,
        { scene, levelSet, leaves, blocks: rebuilt },
        rebuilt.length,
        chunkOf(rebuilt, STUFF_CHUNK),
      )
      .flatMap(splitBlocks);
    rebuilt.forEach((block, i) => {
      stale[block] = changes && isSameMesh(this.blocks[block], meshes[i]) ? REBUILT : REBUILT | ALTERED;
      this.blocks[block] = meshes[i];
    });
    this.levelSet = levelSet;
    return stale;
  }

  /** Marks the blocks whose leaves may change, and those that read what has changed. */
  private markReaders(
    levelSet: LevelSet,
    { values, signs }: Differences,
    unsettled: Uint8Array,
    stale: Uint8Array,
  ): void {
    const { scene, levelSet: before = levelSet } = this;
    const { bricks } = scene;
    const suspects = new Uint8Array(stale.length);
    for (let brick = 0; brick < values.length; brick++) {
      if (!values[brick]) continue;
      this.markNear(boxOf(bricks, brick, values[brick], box), 16, 8, suspects, VALUE_BOX);
      if (!signs[brick]) continue;
      this.markNear(boxOf(bricks, brick, signs[brick], box), 16, 8, stale, SIGN_BOX);
      // A block's leaves depend on the signs from 2 below its corner to 10 above.
      this.markNear(box, 3, 2, unsettled, ANY);
    }
    for (const block of indicesOf(suspects))
      stale[block] ||= +cutsDiffer(scene, block, this.blocks[block], before, levelSet);
  }

  private markRoundCells(cells: number[], stale: Uint8Array): void {
    const { bricks, blocks } = this.scene;
    for (const cell of cells) {
      const sample = (1 << (2 * (cell & 3))) | (0x100 << ((cell >> 1) & 6)) | (0x10000 << ((cell >> 3) & 6));
      this.markNear(
        boxOf(bricks, blocks[cell >> 6], sample, box),
        2 * LEAF_REACH,
        2 * LEAF_REACH,
        stale,
        ANY,
      );
    }
  }

  /** Of the blocks that hold a sample of the box once it is widened, marks ANY, or those whose box `own` meets it. */
  private markNear(box: Int32Array, below: number, above: number, marks: Uint8Array, own: number): void {
    const { bricks, blockOf } = this.scene;
    const i0 = Math.max(0, box[0] - below) & ~7,
      i1 = Math.min(8 * bricks[0] - 1, box[3] + above);
    const j0 = Math.max(0, box[1] - below) & ~7,
      j1 = Math.min(8 * bricks[1] - 1, box[4] + above);
    const k0 = Math.max(0, box[2] - below) & ~7,
      k1 = Math.min(8 * bricks[2] - 1, box[5] + above);
    for (let k = k0; k <= k1; k += 8) {
      for (let j = j0; j <= j1; j += 8) {
        for (let i = i0; i <= i1; i += 8) {
          const block = blockOf[brickIndex(bricks, i, j, k)];
          if (block >= 0 && !marks[block] && (own === ANY || readsBox(this.blocks[block], own, box)))
            marks[block] = 1;
        }
      }
    }
  }
}

/** A vertex may have lost the elements of a block that it is no longer in. */
function markLeavers(draft: Draft, old: BlockMesh, block: BlockMesh): void {
  for (let i = 0, count = vertexCountOf(old); i < count; i++) {
    if (i < vertexCountOf(block) && keyOf(block, i) === keyOf(old, i)) continue;
    const vertex = draft.find(keyOf(old, i));
    if (vertex >= 0) draft.changed[vertex] = 1;
  }
}

/** A short list is cut finer, so that the threads end together. */
const chunkOf = (blocks: Int32Array, most: number): number => Math.min(most, 1 + (blocks.length >> 4));
