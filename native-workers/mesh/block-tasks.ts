/** The mesher's work on lists of blocks, for the pool. */
import { defineTask } from '../kernels/job.ts';
import type { LevelSet } from '../levelset/level-set.ts';
import { Field } from './field.ts';
import { BLOCK_CELLS, findLeaves } from './octree.ts';
import type { Scene } from './scene.ts';
import { MOST_BLOCK_WORDS, Stuffer } from './stuffing.ts';

export interface BlockWork {
  scene: Scene;
  levelSet: LevelSet;
  /** Shared: for each cell of each block, 1 if it is a finest cube. */
  leaves: Uint8Array;
  blocks: Int32Array;
}

/** Updates `leaves`, and returns the cells that changed as block · 64 + cell. */
export const leavesTask = defineTask(
  'leaves',
  ({ scene, levelSet, leaves, blocks }: BlockWork, from, to): number[] => {
    const field = new Field(scene, levelSet);
    const found = new Uint8Array(BLOCK_CELLS);
    const changed: number[] = [];
    for (const block of blocks.subarray(from, to)) {
      findLeaves(scene, field, block, found);
      for (let cell = 0, index = BLOCK_CELLS * block; cell < BLOCK_CELLS; cell++, index++) {
        if (leaves[index] !== found[cell]) changed.push(index);
        leaves[index] = found[cell];
      }
    }
    return changed;
  },
);

export const STUFF_CHUNK = 16;
const packed = new Int32Array(STUFF_CHUNK * MOST_BLOCK_WORDS);

/** Gives the meshes of a chunk's blocks in a row. */
export const stuffTask = defineTask(
  'stuff',
  ({ scene, levelSet, leaves, blocks }: BlockWork, from, to): Int32Array => {
    const stuffer = new Stuffer(scene, new Field(scene, levelSet));
    let used = 0;
    for (const block of blocks.subarray(from, to)) used = stuffer.stuff(block, leaves, packed, used);
    return packed.slice(0, used);
  },
);
