import { FAN_ROOM } from '../kernels/assembly/mesh/constants.ts';
import { offHeap } from '../kernels/heap.ts';
import type { Pool } from '../kernels/pool.ts';
import type { StuffedBlocks } from './blocks.ts';
import { boundaryOf, type TetMesh } from './tet-mesh.ts';

const withRoom = (count: number): number => Math.ceil(1.25 * count) + 1024;

/** Where a draft's two large arrays lie, and stay when it is finished. */
export type Site = Pick<TetMesh, 'positions' | 'elements'>;

/** Makes a site large enough for the draft of these blocks. */
export function prepareSite({ heap }: Pool, site: Site, { places }: StuffedBlocks): void {
  const [elementCount, listed] = places.subarray(-2);
  site.positions = heap.atLeast(site.positions, 3 * withRoom(listed));
  site.elements = heap.atLeast(site.elements, 4 * withRoom(elementCount));
}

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
  readonly pool: Pool;
  private readonly fanned: Int32Array;
  private readonly removed: number[] = [];

  constructor(pool: Pool, { now: { table }, oldTable, states, places, holders }: StuffedBlocks, site: Site) {
    const { heap } = pool;
    this.pool = pool;
    const blocks = table.length;
    const [elementCount, listed] = places.subarray(-2);
    const [vertices, elements] = [withRoom(listed), withRoom(elementCount)];
    this.positions = site.positions;
    this.elements = site.elements;
    this.links = heap.ints(4 * elements);
    this.openFaces = heap.allocate(Uint8Array, elements);
    this.flags = heap.allocate(Uint8Array, vertices);
    this.marks = heap.allocate(Uint8Array, vertices);
    this.remeshed = heap.allocate(Uint8Array, vertices).fill(0);
    this.changed = heap.allocate(Uint8Array, vertices).fill(0);
    this.keys = heap.ints(vertices);
    this.heads = heap.ints(vertices);
    this.fanned = heap.ints(FAN_ROOM);
    const { positions, links, openFaces, keys, flags, marks, remeshed, changed, heads } = this;
    // Block b is the first to have the vertices from `firstVertices[b]` up to `firstVertices[b + 1]`.
    const [joints, firstVertices] = [heap.ints(listed), heap.ints(blocks + 1)];
    const joined = [table, joints, places, firstVertices];
    const touched = heap.allocate(Uint8Array, blocks).fill(0);
    const changes = [changed, touched];
    const ofVertices = [keys, flags, marks, remeshed, ...changes, heads];
    pool.overlap(
      () => pool.serially('joinVertices', blocks, ...joined, states, ...ofVertices),
      () => pool.kernel('linkCorners', blocks, 64, table, places, links),
    );
    pool.overlap(
      () =>
        oldTable &&
        pool.serially('markLeavers', blocks, oldTable, joints, places, states, holders, ...changes),
      () => pool.kernel('joinElements', blocks, 64, ...joined, positions, this.elements, openFaces),
    );
    this.vertexRoom = withRoom(firstVertices[blocks]);
    this.record = heap.record(
      ...[firstVertices[blocks], elementCount, this.vertexRoom, elements],
      ...[positions, this.elements, openFaces, flags, marks, keys, remeshed, changed, heads, links],
      ...[firstVertices, holders, joints, places, touched],
    );
  }

  get vertexCount(): number {
    return this.record[0];
  }

  /** The stuffed vertex that has a key, or -1. */
  find(key: number): number {
    return this.pool.call('findStuffed', this.record, key);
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

  /** The mesh, on its site and otherwise off the heap. The draft is of no use afterwards. */
  finish(): TetMesh {
    const [vertexCount, elementCount] = this.closeGaps();
    const { pool, elements, openFaces } = this;
    const [parts, boundary] = pool.overlap(
      () => ({
        positions: this.positions.subarray(0, 3 * vertexCount),
        elements: elements.subarray(0, 4 * elementCount),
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
