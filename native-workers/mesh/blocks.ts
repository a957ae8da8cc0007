import { sharedArray } from '../kernels/heap.ts';
import type { Pool } from '../kernels/pool.ts';
import { boxOf, type Differences, differences, indicesOf } from '../levelset/changes.ts';
import { brickIndex, type LevelSet } from '../levelset/level-set.ts';
import {
  type BlockMesh,
  elementCountOf,
  isSameMesh,
  labelsOf,
  readsBox,
  shapeOf,
  SIGN_BOX,
  splitBlocks,
  VALUE_BOX,
  vertexCountOf,
} from './block-mesh.ts';
import { leavesTask, STUFF_CHUNK, stuffTask } from './block-tasks.ts';
import { BLOCK_CELLS, LEAF_REACH } from './octree.ts';
import type { Scene } from './scene.ts';
import { cutsDiffer } from './stuffing.ts';

/** What has become of a block in an update. One that is rebuilt may come out as it was. */
const [REBUILT, ALTERED] = [1, 2];
const ANY = -1;
const box = new Int32Array(6);

export interface Update {
  /** For each block, REBUILT and ALTERED. */
  states: Uint8Array;
  /** The old and the new mesh of each altered block that had one. */
  replaced: [BlockMesh, BlockMesh][];
  /** Not 0 for each brick whose samples or block have changed. */
  changedBricks: Int32Array;
}

/** The stuffed blocks of one level set after another. It rebuilds those that read a sample which has changed. */
export class Blocks {
  /** Views of the meshes' parts. */
  readonly shapes: Int32Array[] = [];
  readonly labels: Int32Array[] = [];
  /** For each block the numbers of its shape's words, its elements and vertices. */
  readonly sizes: Int32Array;
  private readonly meshes: BlockMesh[] = [];
  private readonly pool: Pool;
  private readonly scene: Scene;
  private readonly leaves: Uint8Array;
  private levelSet: LevelSet | undefined;

  constructor(pool: Pool, scene: Scene) {
    this.pool = pool;
    this.scene = scene;
    this.sizes = new Int32Array(3 * scene.blocks.length);
    this.leaves = sharedArray(Uint8Array, BLOCK_CELLS * scene.blocks.length);
  }

  update(levelSet: LevelSet): Update {
    const { pool, scene, leaves } = this;
    const changes = this.levelSet && differences(this.levelSet, levelSet);
    const unsettled = new Uint8Array(scene.blocks.length).fill(changes ? 0 : 1);
    const stale = unsettled.slice();
    if (changes) this.markReaders(levelSet, changes, unsettled, stale);
    const work = { scene, levelSet, leaves, blocks: new Int32Array(indicesOf(unsettled)) };
    for (const cells of pool.task(leavesTask, work, work.blocks.length, 48))
      if (changes) this.markRoundCells(cells, stale);
    const blocks = new Int32Array(indicesOf(stale));
    // A short list is cut finer, so that the threads end together.
    const chunk = Math.min(STUFF_CHUNK, 1 + (blocks.length >> 4));
    const update: Update = {
      states: stale,
      replaced: [],
      changedBricks: changes?.values ?? new Int32Array(scene.blockOf.length),
    };
    let next = 0;
    for (const words of pool.task(stuffTask, { ...work, blocks }, blocks.length, chunk))
      for (const mesh of splitBlocks(words)) this.replace(blocks[next++], mesh, update);
    this.levelSet = levelSet;
    return update;
  }

  private replace(block: number, mesh: BlockMesh, { states, replaced, changedBricks }: Update): void {
    const old = this.meshes.at(block);
    this.meshes[block] = mesh;
    this.labels[block] = labelsOf(mesh);
    this.sizes[3 * block] = (this.shapes[block] = shapeOf(mesh)).length;
    this.sizes[3 * block + 1] = elementCountOf(mesh);
    this.sizes[3 * block + 2] = vertexCountOf(mesh);
    states[block] = REBUILT;
    if (old && isSameMesh(old, mesh)) return;
    states[block] |= ALTERED;
    changedBricks[this.scene.blocks[block]] = 1;
    if (old) replaced.push([old, mesh]);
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
      stale[block] ||= +cutsDiffer(scene, block, this.meshes[block], before, levelSet);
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
          if (block >= 0 && !marks[block] && (own === ANY || readsBox(this.meshes[block], own, box)))
            marks[block] = 1;
        }
      }
    }
  }
}
