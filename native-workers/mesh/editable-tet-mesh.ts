import type { Bytes, Doubles, Heap, Ints, OnHeap } from '../runtime/heap.ts';
import type { Pool } from '../runtime/pool.ts';
import type { StuffedBlocks } from './blocks.ts';
import { FAN_ROOM } from './kernels/constants.ts';
import type { TetMesh } from './tet-mesh.ts';

const withRoom = (count: number): number => Math.ceil(1.25 * count) + 1024;

/** The arrays on the heap in which a mesh is edited, and stays when it is finished. They have room to spare. */
export type MeshStorage = { [Name in keyof TetMesh]: OnHeap<TetMesh[Name]> };

export const emptyStorage = (heap: Heap): MeshStorage => ({
  positions: heap.doubles(0),
  elements: heap.ints(0),
  openFaces: heap.bytes(0),
  boundary: heap.ints(0),
  flags: heap.bytes(0),
  keys: heap.ints(0),
  remeshed: heap.bytes(0),
});

/** Makes the storage large enough for the mesh of these blocks. */
export function prepareStorage(
  heap: Heap,
  storage: MeshStorage,
  { elementCount, vertexCount }: StuffedBlocks,
): void {
  const [vertices, elements] = [withRoom(vertexCount), withRoom(elementCount)];
  storage.positions = heap.atLeast(storage.positions, 3 * vertices);
  storage.elements = heap.atLeast(storage.elements, 4 * elements);
  storage.openFaces = heap.atLeast(storage.openFaces, elements);
  storage.flags = heap.atLeast(storage.flags, vertices);
  storage.keys = heap.atLeast(storage.keys, vertices);
  storage.remeshed = heap.atLeast(storage.remeshed, vertices);
}

/** The blocks joined into one mesh that can be edited, on the pool's heap. Corner c is `c & 3` of element `c >> 2`. */
export class EditableTetMesh {
  /** For the kernels, as in mesh/kernels/features/editable-tet-mesh.ts. */
  readonly record: Ints;
  /** The most vertices that edits may bring it to. */
  readonly vertexRoom: number;
  readonly positions: Doubles;
  readonly elements: Ints;
  /** Until `openPinches`, also the faces of three surface vertices that two elements share. */
  readonly openFaces: Bytes;
  readonly flags: Bytes;
  readonly marks: Bytes;
  readonly keys: Ints;
  readonly remeshed: Bytes;
  /** 1 if the elements at a vertex, or any of their vertices, may differ from the last mesh at the same stage. */
  readonly changed: Bytes;
  readonly pool: Pool;
  private readonly heads: Ints;
  private readonly links: Ints;
  private readonly fanned: Ints;
  private readonly removed: number[] = [];

  constructor(pool: Pool, blocks: StuffedBlocks, storage: MeshStorage) {
    const { heap } = pool;
    const { now, oldTable, states, places, firstVertices, copies, vertexCount, elementCount } = blocks;
    const [vertexRoom, elementRoom] = [withRoom(vertexCount), withRoom(elementCount)];
    this.pool = pool;
    this.vertexRoom = vertexRoom;
    this.positions = storage.positions;
    this.elements = storage.elements;
    this.openFaces = storage.openFaces;
    this.flags = storage.flags;
    this.keys = storage.keys;
    this.remeshed = pool.fill(storage.remeshed, 0);
    this.marks = heap.bytes(vertexRoom);
    this.changed = pool.fill(heap.bytes(vertexRoom), 0);
    this.heads = heap.ints(vertexRoom);
    this.links = heap.ints(4 * elementRoom);
    this.fanned = heap.ints(FAN_ROOM);
    const { positions, elements, openFaces, flags, marks, keys, remeshed, changed, heads, links } = this;
    const localToGlobal = heap.ints(places[places.length - 1]);
    const touched = heap.bytes(states.length).fill(0);
    this.record = heap.record(
      ...[vertexCount, elementCount, vertexRoom, elementRoom],
      ...[positions, elements, openFaces, flags, marks, keys, remeshed, changed, heads, links],
      ...[firstVertices, copies, localToGlobal, places, now.table, touched],
    );
    pool.kernel('joinVertices', states.length, 64, { record: this.record, states });
    pool.kernel('joinElements', states.length, 64, { record: this.record, states, oldTable });
  }

  get vertexCount(): number {
    return this.record[0];
  }

  /** The stuffed vertex that has a key, or -1. */
  find(key: number): number {
    return this.pool.call('findStuffed', { record: this.record, key });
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
    for (let c = this.head(vertex); c >= 0; c = this.links[c]) found.push(c >> 2);
    return found;
  }

  /** The other two corners of each boundary triangle at a vertex, in order. Valid until the next call. */
  fan(vertex: number): Ints {
    return this.fanned.subarray(
      0,
      this.pool.call('listFan', { record: this.record, vertex, out: this.fanned }),
    );
  }

  /** Notes that a vertex differs from the last mesh, which its neighbours see too. */
  markChanged(vertex: number): void {
    this.pool.call('markChanged', { record: this.record, vertex });
  }

  /** Takes an element out of its vertices' lists. */
  remove(element: number): void {
    const { heads, links } = this;
    for (let corner = 4 * element; corner < 4 * element + 4; corner++) {
      const vertex = this.elements[corner];
      if (this.head(vertex) === corner) heads[vertex] = links[corner];
      for (let c = heads[vertex]; c >= 0; c = links[c]) if (links[c] === corner) links[c] = links[corner];
    }
    this.removed.push(element);
  }

  /** The mesh, in its storage. No edit may follow. */
  finish(): Omit<MeshStorage, 'boundary'> {
    const [vertexCount, elementCount] = this.closeGaps();
    return {
      positions: this.positions.subarray(0, 3 * vertexCount),
      elements: this.elements.subarray(0, 4 * elementCount),
      openFaces: this.openFaces.subarray(0, elementCount),
      flags: this.flags.subarray(0, vertexCount),
      keys: this.keys.subarray(0, vertexCount),
      remeshed: this.remeshed.subarray(0, vertexCount),
    };
  }

  /** The first of a vertex's corners, from which `links` leads to the others and to -1. */
  private head(vertex: number): number {
    return this.pool.call('headOf', { record: this.record, vertex });
  }

  /** The last vertices and elements take the places of those that have gone. Returns how many of each are left. */
  private closeGaps(): number[] {
    let [vertexCount, elementCount] = this.record;
    const { elements, heads, links, removed } = this;
    const falling = (a: number, b: number): number => b - a;
    const corners = new Set(removed.flatMap((e) => [...elements.subarray(4 * e, 4 * e + 4)]));
    for (const vertex of [...corners].filter((v) => heads[v] < 0).sort(falling)) {
      const last = --vertexCount;
      heads[vertex] = this.head(last);
      this.positions.copyWithin(3 * vertex, 3 * last, 3 * last + 3);
      for (const values of [this.flags, this.keys, this.remeshed]) values[vertex] = values[last];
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
