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
import { cutsDiffer } from './cuts.ts';
import { Field } from './field.ts';
import { BLOCK_CELLS, LEAF_REACH } from './octree.ts';
import type { Scene } from './scene.ts';

/** What has become of a block in an update. One that is rebuilt may come out as it was. */
const [REBUILT, ALTERED] = [1, 2];
const [ANY, FILLED] = [-1, -2];
const box = new Int32Array(6);

/** A short list is cut finer, so that the threads end together. */
const chunkOf = (blocks: Int32Array, most: number): number => Math.min(most, 2 + (blocks.length >> 5));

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
  /** Views of the meshes' shapes. */
  readonly shapes: Int32Array[] = [];
  /** The keys and labels of all blocks in a row. */
  labels = new Int32Array(0);
  /** For each block the first word of its shape, its first element and its first label; and then their ends. */
  places: Int32Array;
  private readonly meshes: BlockMesh[] = [];
  private readonly pool: Pool;
  private readonly scene: Scene;
  private readonly leaves: Uint8Array;
  private spare = new ArrayBuffer(0);
  private levelSet: LevelSet | undefined;

  constructor(pool: Pool, scene: Scene) {
    this.pool = pool;
    this.scene = scene;
    this.places = new Int32Array(3 * scene.blocks.length + 3);
    this.leaves = sharedArray(Uint8Array, BLOCK_CELLS * scene.blocks.length);
  }

  update(levelSet: LevelSet): Update {
    const { pool, scene, leaves } = this;
    const changes = this.levelSet && differences(this.levelSet, levelSet);
    const unsettled = new Uint8Array(scene.blocks.length).fill(changes ? 0 : 1);
    const stale = unsettled.slice();
    if (changes) this.markReaders(levelSet, changes, unsettled, stale);
    const work = { scene, levelSet, leaves, blocks: new Int32Array(indicesOf(unsettled)) };
    for (const cells of pool.task(leavesTask, work, work.blocks.length, chunkOf(work.blocks, 32)))
      if (changes) this.markRoundCells(cells, stale);
    const blocks = new Int32Array(indicesOf(stale));
    const update: Update = {
      states: stale,
      replaced: [],
      changedBricks: changes?.values ?? new Int32Array(scene.blockOf.length),
    };
    let next = 0;
    for (const words of pool.task(
      stuffTask,
      { ...work, blocks },
      blocks.length,
      chunkOf(blocks, STUFF_CHUNK),
    ))
      for (const mesh of splitBlocks(words)) this.replace(blocks[next++], mesh, update);
    this.lineUp(blocks);
    this.levelSet = levelSet;
    return update;
  }

  private replace(block: number, mesh: BlockMesh, { states, replaced, changedBricks }: Update): void {
    const old = this.meshes.at(block);
    this.meshes[block] = mesh;
    this.shapes[block] = shapeOf(mesh);
    states[block] = REBUILT;
    if (old && isSameMesh(old, mesh)) return;
    states[block] |= ALTERED;
    changedBricks[this.scene.blocks[block]] = 1;
    if (old) replaced.push([old, mesh]);
  }

  /** Renews `places` and `labels`. The runs of blocks between the rebuilt ones merely shift. */
  private lineUp(rebuilt: Int32Array): void {
    const { meshes, places: old, labels: oldLabels } = this;
    const places = (this.places = new Int32Array(old.length));
    for (let block = 0, next = 0, i = 0; block < meshes.length; block++, i += 3) {
      const mesh = next < rebuilt.length && rebuilt[next] === block ? meshes[rebuilt[next++]] : undefined;
      places[i + 3] = places[i] + (mesh ? this.shapes[block].length : old[i + 3] - old[i]);
      places[i + 4] = places[i + 1] + (mesh ? elementCountOf(mesh) : old[i + 4] - old[i + 1]);
      places[i + 5] = places[i + 2] + (mesh ? vertexCountOf(mesh) : old[i + 5] - old[i + 2]);
    }
    const length = 2 * places[places.length - 1];
    if (this.spare.byteLength < 4 * length) this.spare = new ArrayBuffer(5 * length);
    [this.labels, this.spare] = [new Int32Array(this.spare, 0, length), oldLabels.buffer];
    for (let next = 0, from = 0; next <= rebuilt.length; next++) {
      const block = next < rebuilt.length ? rebuilt[next] : meshes.length;
      if (block > from)
        this.labels.set(
          oldLabels.subarray(2 * old[3 * from + 2], 2 * old[3 * block + 2]),
          2 * places[3 * from + 2],
        );
      if (block < meshes.length) this.labels.set(labelsOf(meshes[block]), 2 * places[3 * block + 2]);
      from = block + 1;
    }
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
    const field = new Field(scene, levelSet);
    for (const block of indicesOf(suspects))
      stale[block] ||= +cutsDiffer(scene, block, this.meshes[block], [before, levelSet], field);
  }

  private markRoundCells(cells: number[], stale: Uint8Array): void {
    const { bricks, blocks } = this.scene;
    for (const cell of cells) {
      const sample = (1 << (2 * (cell & 3))) | (0x100 << ((cell >> 1) & 6)) | (0x10000 << ((cell >> 3) & 6));
      boxOf(bricks, blocks[cell >> 6], sample, box);
      // Beyond the next cell only coarser cubes change. Those are never cut, so they leave an empty block empty.
      this.markNear(box, 2, 2, stale, ANY);
      this.markNear(box, 2 * LEAF_REACH, 2 * LEAF_REACH, stale, FILLED);
    }
  }

  /** Of the blocks that hold a sample of the box once it is widened, marks ANY, the FILLED, or those whose box `own` meets it. */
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
          if (block < 0 || marks[block]) continue;
          const mesh = this.meshes[block];
          if (own === ANY || (own === FILLED ? elementCountOf(mesh) : readsBox(mesh, own, box)))
            marks[block] = 1;
        }
      }
    }
  }
}
