import { indicesOf } from '../levelset/changes.ts';
import type { LevelSet } from '../levelset/level-set.ts';
import type { Bytes, HeapRecord, Ints, Shorts } from '../runtime/heap.ts';
import type { Pool } from '../runtime/pool.ts';
import { KEYS_PER_BLOCK, REBUILT } from './kernels/constants.ts';
import type { Scene } from './scene.ts';

/** A level set and the address of each block's mesh. `samples` has room to spare. */
interface Generation {
  slots: Ints;
  samples: Shorts;
  /** The record of those two. */
  levelSet: HeapRecord<'LevelSet'>;
  table: Ints;
}

/** A first guess at the room for a block's mesh, in 32-bit words. */
const BLOCK_WORDS = 1024;
/** If more than this share of the blocks is rebuilt, all are stored and linked anew. */
const FEW = 0.25;

/** A short list is cut finer, so that the threads end together. */
const chunkOf = (count: number): number => Math.min(16, 1 + (count >> 6));

/**
 * The stuffed blocks of one level set after another, on the heap. It rebuilds those that read a sample which has
 * changed. The layouts are those of mesh/kernels/blocks.ts and shared-vertices.ts.
 */
export class StuffedBlocks {
  now: Generation;
  private before: Generation;
  /** How many level sets it has had. */
  private updates = 0;
  /** For each block, REBUILT and ALTERED. */
  readonly states: Bytes;
  /** For each block its first element and its first vertex, counted over the blocks; and then their ends. */
  readonly places: Ints;
  /** For each block the first joined vertex that it owns, and then their number. */
  readonly firstVertices: Ints;
  /** For each key, the copy of its vertex in the last block that has one. */
  readonly copies: Ints;
  /** Not 0 for each brick whose samples or block have changed. */
  readonly changedBricks: Ints;
  private readonly pool: Pool;
  private readonly depth: number;
  private readonly scene: HeapRecord<'Scene'>;
  /** 64 bits for each block: its finest cubes. */
  private readonly leaves: Ints;
  private readonly owned: Ints;
  private readonly list: Ints;
  /** The meshes are in the first `used` words of the first store. The second takes them when they are stored anew. */
  private readonly stores: Ints[];
  private readonly used: Ints;
  private mostWords = 0;

  constructor(pool: Pool, scene: Scene) {
    const { heap } = pool;
    const [blocks, bricks] = [scene.blocks.length, scene.blockOf.length];
    this.pool = pool;
    this.depth = heap.depth;
    this.scene = scene.record;
    [this.now, this.before] = [0, 1].map(() => {
      const arrays = { slots: heap.ints(bricks), samples: heap.allocate(Int16Array, 0) };
      return { ...arrays, levelSet: heap.record('LevelSet', arrays), table: heap.ints(blocks) };
    });
    this.states = heap.bytes(blocks).fill(REBUILT);
    this.places = heap.ints(2 * blocks + 2).fill(0);
    this.firstVertices = heap.ints(blocks + 1).fill(0);
    this.owned = heap.ints(blocks);
    this.copies = heap.ints(KEYS_PER_BLOCK * blocks);
    this.changedBricks = heap.ints(bricks).fill(0);
    this.leaves = heap.ints(2 * blocks);
    this.list = heap.ints(blocks);
    this.stores = [heap.ints(0), heap.ints(BLOCK_WORDS * blocks)];
    this.used = heap.ints(1).fill(0);
  }

  /** The table of the update before the last, if there was one. */
  get oldTable(): Ints | null {
    return this.updates > 1 ? this.before.table : null;
  }

  get elementCount(): number {
    return this.places[2 * this.states.length];
  }

  /** Once the blocks are joined. */
  get vertexCount(): number {
    return this.firstVertices[this.states.length];
  }

  /** Share of the elements that are in blocks that the last update did not rebuild. */
  get reusedFraction(): number {
    const { states, places } = this;
    let reused = 0;
    for (let b = 0; b < states.length; b++) if (!states[b]) reused += places[2 * b + 2] - places[2 * b];
    return reused / (this.elementCount || 1);
  }

  update(levelSet: LevelSet): void {
    const { pool, states, list, copies, owned, places, firstVertices } = this;
    if (pool.heap.depth !== this.depth)
      throw new Error('A mesher was used outside the scope that it was made in.');
    this.take(levelSet);
    this.markStale();
    const { table } = this.now;
    table.set(this.before.table);
    let count = this.listMarked();
    if (count <= FEW * states.length && this.stuff(count)) {
      pool.serially('unlinkBlocks', count, { list, table: this.before.table, copies, owned });
    } else {
      count = this.storeAnew();
      owned.fill(0);
    }
    const keyBlocks = Math.ceil(states.length / (count < states.length ? 1 : pool.threads));
    pool.kernel('linkBlocks', states.length, keyBlocks, { count, list, table, copies, owned });
    pool.serially('placeBlocks', states.length, { table, owned, places, firstVertices });
  }

  /** Lists all blocks and writes them to the other store, which grows if it must. Returns their number. */
  private storeAnew(): number {
    const { pool, list, copies, stores, used } = this;
    for (let block = 0; block < list.length; block++) list[block] = block;
    stores.reverse();
    do {
      stores[0] = pool.heap.atLeast(stores[0], this.mostWords);
      used[0] = 0;
      pool.overlap(
        () => pool.fill(copies, -1),
        () => this.stuff(list.length),
      );
      this.mostWords = Math.max(this.mostWords, used[0]);
    } while (used[0] > stores[0].length);
    return list.length;
  }

  private take({ slots, samples }: LevelSet): void {
    [this.now, this.before] = [this.before, this.now];
    const { now } = this;
    now.samples = this.pool.heap.atLeast(now.samples, samples.length);
    now.slots.set(slots);
    now.samples.set(samples);
    now.levelSet.set([now.slots.byteOffset, now.samples.byteOffset]);
    this.updates++;
  }

  /** Also renews the leaves. */
  private markStale(): void {
    const { pool, scene, now, before, oldTable, states, list, leaves, changedBricks: values } = this;
    pool.heap.scope(() => {
      const [signs, turned] = [
        oldTable && pool.heap.ints(values.length),
        pool.heap.ints(leaves.length).fill(0),
      ];
      const changes = { before: before.levelSet, after: now.levelSet, values, signs };
      const inputs = { list, scene, signs, leaves, turned };
      if (oldTable) {
        pool.kernel('compareBricks', values.length, 256, changes);
        pool.serially('markNear', values.length, { scene, values, states: states.fill(0) });
      }
      const count = this.listMarked();
      pool.kernel('updateLeaves', count, chunkOf(count), { ...inputs, levelSet: now.levelSet });
      if (oldTable) pool.kernel('findStale', count, 32, { ...inputs, ...changes, table: oldTable, states });
    });
  }

  /** Lists the blocks whose state is REBUILT, and returns their number. */
  private listMarked(): number {
    const marked = indicesOf(this.states, REBUILT);
    this.list.set(marked);
    return marked.length;
  }

  /** Adds the first `count` listed blocks to the store. False if they do not fit. */
  private stuff(count: number): boolean {
    const { list, scene, now, leaves, states, changedBricks, oldTable, used } = this;
    const [words] = this.stores;
    const inputs = { ...now, list, scene, leaves, states, changed: changedBricks, oldTable };
    this.pool.kernel('stuffBlocks', count, chunkOf(count), { ...inputs, words, room: words.length, used });
    return used[0] <= words.length;
  }
}
