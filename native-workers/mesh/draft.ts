import { FAN_ROOM, KEYS_PER_BLOCK } from '../kernels/assembly/mesh/constants.ts';
import { offHeap } from '../kernels/heap.ts';
import type { Pool } from '../kernels/pool.ts';
import type { Update } from './blocks.ts';
import { boundaryOf, type TetMesh } from './tet-mesh.ts';

const withRoom = (count: number): number => Math.ceil(1.25 * count) + 1024;

/** The blocks joined into one mesh that can be edited, on the pool's heap. Corner c is `c & 3` of element `c >> 2`. */
export class Draft {
  /** For the kernels, as in kernels/assembly/features/draft.ts. */
  readonly record: Int32Array;
  /** The most vertices that edits may bring it to. */
  readonly vertexRoom: number;
  readonly positions: Float64Array;
  readonly elements: Int32Array;
  /** Until `openPinches`, also the faces of three surface vertices that two elements share. */
  readonly openFaces: Uint8Array;
  readonly flags: Uint8Array;
  readonly marks: Uint8Array;
  readonly keys: Int32Array;
  readonly remeshed: Uint8Array;
  /** 1 if the elements at a vertex, or any of their vertices, may differ from the last mesh at the same stage. */
  readonly changed: Uint8Array;
  /** A vertex's corners are a list from its head, through `links`, to -1. */
  readonly heads: Int32Array;
  readonly links: Int32Array;
  /** Block b is the first to have the vertices from `firstVertices[b]` up to `firstVertices[b + 1]`. */
  readonly firstVertices: Int32Array;
  readonly pool: Pool;
  private readonly vertexOfKey: Int32Array;
  private readonly fanned: Int32Array;
  private readonly removed: number[] = [];

  constructor(pool: Pool, { table, oldTable, vertexCount: listed, elementCount }: Update) {
    const { heap } = pool;
    this.pool = pool;
    const blocks = table.length;
    const [vertices, elements] = [withRoom(listed), withRoom(elementCount)];
    this.vertexOfKey = heap.ints(KEYS_PER_BLOCK * blocks);
    this.firstVertices = heap.ints(blocks + 1);
    this.positions = heap.doubles(3 * vertices);
    this.elements = heap.ints(4 * elements);
    this.links = heap.ints(4 * elements);
    this.openFaces = heap.allocate(Uint8Array, elements);
    this.flags = heap.allocate(Uint8Array, vertices);
    this.marks = heap.allocate(Uint8Array, vertices);
    this.remeshed = heap.allocate(Uint8Array, vertices).fill(0);
    this.changed = heap.allocate(Uint8Array, vertices).fill(0);
    this.keys = heap.ints(vertices);
    this.heads = heap.ints(vertices);
    this.fanned = heap.ints(FAN_ROOM);
    const vertexCount = heap.scope(() => {
      const { firstVertices, vertexOfKey, keys, flags, marks, remeshed, changed, heads } = this;
      const joined = [table, heap.ints(2 * listed), heap.ints(2 * blocks), firstVertices];
      pool.serially(
        'joinVertices',
        blocks,
        ...joined,
        vertexOfKey,
        keys,
        flags,
        marks,
        remeshed,
        changed,
        heads,
      );
      const count = firstVertices[blocks];
      pool.overlap(
        () =>
          oldTable &&
          pool.serially('markLeavers', blocks, oldTable, table, vertexOfKey, keys, count, changed),
        () =>
          pool.kernel(
            'joinElements',
            blocks,
            32,
            ...joined,
            this.positions,
            this.elements,
            this.links,
            this.openFaces,
          ),
      );
      return count;
    });
    this.vertexRoom = withRoom(vertexCount);
    this.record = heap.record(
      ...[vertexCount, elementCount, this.vertexRoom, elements],
      ...[this.positions, this.elements, this.openFaces, this.flags, this.marks, this.keys, this.remeshed],
      ...[this.changed, this.heads, this.links, this.firstVertices, this.vertexOfKey],
    );
  }

  get vertexCount(): number {
    return this.record[0];
  }

  /** The stuffed vertex that has a key, or -1. */
  find(key: number): number {
    const vertex = this.vertexOfKey[key];
    return vertex >= 0 && vertex < this.vertexCount && this.keys[vertex] === key ? vertex : -1;
  }

  /** The place of a vertex in an element, or -1. */
  cornerOf(element: number, vertex: number): number {
    for (let corner = 0; corner < 4; corner++)
      if (this.elements[4 * element + corner] === vertex) return corner;
    return -1;
  }

  /** The elements at a vertex. */
  star(vertex: number): number[] {
    const found: number[] = [];
    for (let c = this.heads[vertex]; c >= 0; c = this.links[c]) found.push(c >> 2);
    return found;
  }

  /** The other two corners of each boundary triangle at a vertex, in order. Valid until the next call. */
  fan(vertex: number): Int32Array {
    return this.fanned.subarray(0, this.pool.call('listFan', this.record, vertex, this.fanned));
  }

  /** Notes that a vertex differs from the last mesh, which its neighbours see too. */
  markChanged(vertex: number): void {
    this.pool.call('markChanged', this.record, vertex);
  }

  /** Takes an element out of its vertices' lists. */
  remove(element: number): void {
    const { heads, links } = this;
    for (let corner = 4 * element; corner < 4 * element + 4; corner++) {
      const vertex = this.elements[corner];
      if (heads[vertex] === corner) heads[vertex] = links[corner];
      for (let c = heads[vertex]; c >= 0; c = links[c]) if (links[c] === corner) links[c] = links[corner];
    }
    this.removed.push(element);
  }

  /** The mesh, off the heap. The draft is of no use afterwards. */
  finish(): TetMesh {
    const [vertexCount, elementCount] = this.closeGaps();
    const { pool, elements, openFaces } = this;
    const [parts, boundary] = pool.overlap(
      () => ({
        positions: offHeap(this.positions.subarray(0, 3 * vertexCount)),
        elements: offHeap(elements.subarray(0, 4 * elementCount)),
        openFaces: offHeap(openFaces.subarray(0, elementCount)),
        flags: offHeap(this.flags.subarray(0, vertexCount)),
        keys: offHeap(this.keys.subarray(0, vertexCount)),
        remeshed: offHeap(this.remeshed.subarray(0, vertexCount)),
      }),
      () => boundaryOf(pool, elementCount, elements, openFaces),
    );
    return { ...parts, boundary };
  }

  /** The last vertices and elements take the places of those that have gone. Returns how many of each are left. */
  private closeGaps(): number[] {
    let [vertexCount, elementCount] = this.record;
    const { elements, heads, links, removed } = this;
    const falling = (a: number, b: number): number => b - a;
    const corners = new Set(removed.flatMap((e) => [...elements.subarray(4 * e, 4 * e + 4)]));
    for (const vertex of [...corners].filter((v) => heads[v] < 0).sort(falling)) {
      const last = --vertexCount;
      this.positions.copyWithin(3 * vertex, 3 * last, 3 * last + 3);
      for (const values of [this.flags, this.keys, this.remeshed, heads]) values[vertex] = values[last];
      for (let c = heads[vertex]; c >= 0; c = links[c]) elements[c] = vertex;
    }
    for (const element of removed.sort(falling)) {
      const last = --elementCount;
      elements.copyWithin(4 * element, 4 * last, 4 * last + 4);
      this.openFaces[element] = this.openFaces[last];
    }
    return [vertexCount, elementCount];
  }
}
