import {
  TOTAL_ELEMENTS,
  TOTAL_REUSED,
  TOTAL_VERTICES,
  TOTAL_WORDS,
} from '../kernels/assembly/mesh/constants.ts';
import type { Pool } from '../kernels/pool.ts';
import type { LevelSet } from '../levelset/level-set.ts';
import type { Scene } from './scene.ts';

/** Valid until the next update. */
export interface Update {
  /** The level set's record. */
  levelSet: Int32Array;
  /** The address of each block's mesh, now and before. */
  table: Int32Array;
  oldTable: Int32Array | null;
  /** Summed over the blocks, so a vertex counts in each that has it. */
  vertexCount: number;
  elementCount: number;
  /** Share of the elements that are in blocks that were not rebuilt. */
  reusedFraction: number;
  /** Not 0 for each brick whose samples or block have changed. */
  changedBricks: Int32Array;
}

/** A level set and its blocks on the heap. `samples` and `words` have room to spare. */
interface Generation {
  slots: Int32Array;
  samples: Int16Array;
  /** The addresses of those two. */
  levelSet: Int32Array;
  words: Int32Array;
  table: Int32Array;
}

/** A first guess at the size of a block's mesh, in 32-bit words. */
const BLOCK_WORDS = 2048;

/** The stuffed blocks of one level set after another. It rebuilds those that read a sample which has changed. */
export class StuffedBlocks {
  private readonly pool: Pool;
  private readonly depth: number;
  private readonly scene: Int32Array;
  /** 64 bits for each block: its finest cubes, and those that the last update turned on or off. */
  private readonly leaves: Int32Array;
  private readonly turned: Int32Array;
  /** The last one, and the one that is written next. */
  private readonly generations: Generation[];
  /** For each brick, the samples that have another value, and those that have another sign. */
  private readonly values: Int32Array;
  private readonly signs: Int32Array;
  private readonly changedBricks: Int32Array;
  private readonly totals: Int32Array;
  private isFirst = true;

  constructor(pool: Pool, scene: Scene) {
    const { heap } = pool;
    const [blocks, bricks] = [scene.blocks.length, scene.blockOf.length];
    this.pool = pool;
    this.depth = heap.depth;
    this.scene = scene.record;
    [this.leaves, this.turned] = [heap.ints(2 * blocks), heap.ints(2 * blocks)];
    [this.values, this.signs, this.changedBricks] = [0, 1, 2].map(() => heap.ints(bricks).fill(0));
    this.totals = heap.ints(4);
    this.generations = [0, 1].map(() => ({
      slots: heap.ints(bricks),
      samples: heap.allocate(Int16Array, 0),
      levelSet: heap.ints(2),
      words: heap.ints(BLOCK_WORDS * blocks),
      table: heap.ints(blocks),
    }));
  }

  update({ slots, samples }: LevelSet): Update {
    const { pool, scene, leaves, turned, values, signs, changedBricks, totals, isFirst } = this;
    const { heap } = pool;
    if (heap.depth !== this.depth)
      throw new Error('A mesher was used outside the scope that it was made in.');
    const [last, next] = this.generations;
    if (next.samples.length < samples.length) next.samples = heap.allocate(Int16Array, 2 * samples.length);
    next.slots.set(slots);
    next.samples.set(samples);
    next.levelSet.set([next.slots.byteOffset, next.samples.byteOffset]);

    const [blocks, oldTable] = [next.table.length, isFirst ? null : last.table];
    if (!isFirst)
      pool.kernel('compareBricks', slots.length, 256, last.levelSet, next.levelSet, values, signs);
    changedBricks.set(values);
    pool.kernel('updateLeaves', blocks, 32, scene, next.levelSet, oldTable && signs, leaves, turned);
    const inputs = [scene, last.levelSet, next.levelSet, values, signs, leaves, turned, oldTable, next.table];
    for (;;) {
      const { words } = next;
      pool.kernel('updateBlocks', blocks, 4, ...inputs, words, words.length, totals.fill(0), changedBricks);
      if (totals[TOTAL_WORDS] <= words.length) break;
      next.words = heap.ints(2 * totals[TOTAL_WORDS]);
    }
    this.generations.reverse();
    this.isFirst = false;
    return {
      levelSet: next.levelSet,
      table: next.table,
      oldTable,
      vertexCount: totals[TOTAL_VERTICES],
      elementCount: totals[TOTAL_ELEMENTS],
      reusedFraction: totals[TOTAL_REUSED] / (totals[TOTAL_ELEMENTS] || 1),
      changedBricks,
    };
  }
}
