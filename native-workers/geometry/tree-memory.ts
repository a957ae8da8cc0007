/** Triangle trees where the kernels can read them. */
import type { Heap, HeapRecord } from '../runtime/heap.ts';
import { Pool } from '../runtime/pool.ts';
import type { TriangleTree } from './triangle-tree.ts';

export const treeRecord = (heap: Heap, tree: TriangleTree): HeapRecord<'Tree'> =>
  heap.record('Tree', { ...heap.lendAll(tree), size: tree.entries.length });

/** Copies are dropped once they fill this many bytes, and also this many times the largest: a loop may ask several. */
const [LEAST_ROOM, TREES_AT_ONCE] = [1 << 24, 3];

type Searches = Record<'closest' | 'cast', () => number>;

/**
 * Holds copies of the trees that this thread has lately asked single queries of. A tree outlives any scope of a heap,
 * and many are asked before there is a pool, so these have a heap of their own.
 */
export class TreeCache {
  private readonly pool = new Pool(1);
  /** The open query: a point, a way, the limit or the sense, and the triangle that was found. */
  readonly query = this.pool.heap.doubles(8);
  private readonly start = this.pool.heap.top;
  private known = new WeakMap<TriangleTree, Searches>();
  private room = LEAST_ROOM;

  /** Valid until the next call. */
  searchesOf(tree: TriangleTree): Searches {
    const known = this.known.get(tree);
    if (known) return known;
    const { pool, query } = this;
    if (pool.heap.top - this.start > this.room) [pool.heap.top, this.known] = [this.start, new WeakMap()];
    const before = pool.heap.top;
    const inputs = { tree: treeRecord(pool.heap, tree), query };
    this.room = Math.max(this.room, TREES_AT_ONCE * (pool.heap.top - before));
    const searches = { closest: pool.bind('queryClosest', inputs), cast: pool.bind('queryCast', inputs) };
    this.known.set(tree, searches);
    return searches;
  }
}
