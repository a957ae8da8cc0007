import type { Records } from '#kernels';
import { indicesOf } from '../levelset/changes.ts';
import type { LevelSet } from '../levelset/level-set.ts';
import type { HeapRecord, Ints, Shorts } from '../runtime/heap.ts';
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
 * changed.
 */
export class StuffedBlocks {
  now: Generation;
  private before: Generation;
  /** How many level sets it has had. */
  private updates = 0;
  /** Described in mesh/kernels/block-mesh.ts. */
  readonly fields: Omit<Records['Blocks'], 'levelSet' | 'oldLevelSet' | 'table' | 'oldTable'>;
  private readonly pool: Pool;
  private readonly depth: number;
  /** For the kernels: the record in which `now` is the new generation, and then the other. */
  private readonly records: HeapRecord<'Blocks'>[];
  /** The meshes are in the first `used` words of the first store. The second takes them when they are stored anew. */
  private readonly stores: Ints[];
  private mostWords = 0;

  constructor(pool: Pool, scene: Scene) {
    const { heap } = pool;
    const [blocks, bricks] = [scene.blocks.length, scene.blockOf.length];
    this.pool = pool;
    this.depth = heap.depth;
    [this.now, this.before] = [0, 1].map(() => {
      const arrays = { slots: heap.ints(bricks), samples: heap.allocate(Int16Array, 0) };
      return { ...arrays, levelSet: heap.record('LevelSet', arrays), table: heap.ints(blocks) };
    });
    this.fields = {
      scene: scene.record,
      list: heap.ints(blocks),
      states: heap.bytes(blocks).fill(REBUILT),
      leaves: heap.ints(2 * blocks),
      turned: heap.ints(2 * blocks),
      changedBricks: heap.ints(bricks).fill(0),
      signs: heap.ints(bricks),
      copies: heap.ints(KEYS_PER_BLOCK * blocks),
      owned: heap.ints(blocks),
      firstVertices: heap.ints(blocks + 1).fill(0),
      places: heap.ints(2 * blocks + 2).fill(0),
      used: heap.ints(1).fill(0),
    };
    const recordOf = (now: Generation, old: Generation): HeapRecord<'Blocks'> =>
      heap.record('Blocks', { ...this.fields, ...now, oldLevelSet: old.levelSet, oldTable: old.table });
    this.records = [recordOf(this.now, this.before), recordOf(this.before, this.now)];
    this.stores = [heap.ints(0), heap.ints(BLOCK_WORDS * blocks)];
  }

  /** The table of the update before the last, if there was one. */
  get oldTable(): Ints | null {
    return this.updates > 1 ? this.before.table : null;
  }

  get elementCount(): number {
    return this.fields.places[2 * this.fields.states.length];
  }

  /** Once the blocks are joined. */
  get vertexCount(): number {
    return this.fields.firstVertices[this.fields.states.length];
  }

  /** Share of the elements that are in blocks that the last update did not rebuild. */
  get reusedFraction(): number {
    const { states, places } = this.fields;
    let reused = 0;
    for (let b = 0; b < states.length; b++) if (!states[b]) reused += places[2 * b + 2] - places[2 * b];
    return reused / (this.elementCount || 1);
  }

  update(levelSet: LevelSet): void {
    const { pool } = this;
    const { states, owned } = this.fields;
    if (pool.heap.depth !== this.depth)
      throw new Error('A mesher was used outside the scope that it was made in.');
    this.take(levelSet);
    this.markStale();
    const [blocks] = this.records;
    this.now.table.set(this.before.table);
    let count = this.listMarked();
    if (count <= FEW * states.length && this.stuff(count)) {
      pool.serially('unlinkBlocks', count, { blocks });
    } else {
      count = this.storeAnew();
      owned.fill(0);
    }
    const keyBlocks = Math.ceil(states.length / (count < states.length ? 1 : pool.threads));
    pool.kernel('linkBlocks', states.length, keyBlocks, { blocks, count });
    pool.serially('placeBlocks', states.length, { blocks });
  }

  /** Lists all blocks and writes them to the other store, which grows if it must. Returns their number. */
  private storeAnew(): number {
    const { pool, stores } = this;
    const { list, copies, used } = this.fields;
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
    this.records.reverse();
    const { now } = this;
    now.samples = this.pool.heap.atLeast(now.samples, samples.length);
    now.slots.set(slots);
    now.samples.set(samples);
    now.levelSet.set([now.slots.byteOffset, now.samples.byteOffset]);
    this.updates++;
  }

  /** Also renews the leaves. */
  private markStale(): void {
    const { pool, fields } = this;
    const inputs = { blocks: this.records[0], first: !this.oldTable };
    fields.turned.fill(0);
    if (!inputs.first) {
      fields.states.fill(0);
      pool.kernel('compareBricks', fields.signs.length, 256, inputs);
      pool.serially('markNear', fields.signs.length, inputs);
    }
    const count = this.listMarked();
    pool.kernel('updateLeaves', count, chunkOf(count), inputs);
    if (!inputs.first) pool.kernel('findStale', count, 32, inputs);
  }

  /** Lists the blocks whose state is REBUILT, and returns their number. */
  private listMarked(): number {
    const marked = indicesOf(this.fields.states, REBUILT);
    this.fields.list.set(marked);
    return marked.length;
  }

  /** Adds the first `count` listed blocks to the store. False if they do not fit. */
  private stuff(count: number): boolean {
    const [words] = this.stores;
    const inputs = { blocks: this.records[0], first: !this.oldTable, words, room: words.length };
    this.pool.kernel('stuffBlocks', count, chunkOf(count), inputs);
    return this.fields.used[0] <= words.length;
  }
}
