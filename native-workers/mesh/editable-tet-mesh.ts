import type { Records } from '#kernels';
import type { AllOnHeap, Heap, HeapRecord, Ints } from '../runtime/heap.ts';
import type { Pool } from '../runtime/pool.ts';
import type { StuffedBlocks } from './blocks.ts';
import { FAN_ROOM } from './kernels/constants.ts';
import type { TetMesh } from './tet-mesh.ts';

const withRoom = (count: number): number => Math.ceil(1.25 * count) + 1024;

/** The arrays on the heap in which a mesh is edited, and stays when it is finished. They have room to spare. */
export type MeshStorage = AllOnHeap<TetMesh>;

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
  /** Described in mesh/kernels/features/editable-tet-mesh.ts. Only `record` keeps the counts up to date. */
  readonly fields: Records['EditableTetMesh'];
  readonly record: HeapRecord<'EditableTetMesh'>;
  readonly pool: Pool;
  private readonly fanned: Ints;
  private readonly removed: number[] = [];

  constructor(pool: Pool, blocks: StuffedBlocks, storage: MeshStorage) {
    const { heap } = pool;
    const { now, oldTable, vertexCount, elementCount } = blocks;
    const { states, places, firstVertices, copies } = blocks.fields;
    const [vertexRoom, elementRoom] = [withRoom(vertexCount), withRoom(elementCount)];
    this.pool = pool;
    this.fanned = heap.ints(FAN_ROOM);
    this.fields = {
      ...storage,
      ...{ vertexCount, elementCount, vertexRoom, elementRoom, firstVertices, copies, places },
      remeshed: pool.fill(storage.remeshed, 0),
      marks: heap.bytes(vertexRoom),
      changed: pool.fill(heap.bytes(vertexRoom), 0),
      heads: heap.ints(vertexRoom),
      links: heap.ints(4 * elementRoom),
      localToGlobal: heap.ints(places[places.length - 1]),
      table: now.table,
      touched: heap.bytes(states.length).fill(0),
    };
    const tets = (this.record = heap.record('EditableTetMesh', this.fields));
    pool.kernel('joinVertices', states.length, 64, { tets, states });
    pool.kernel('joinElements', states.length, 64, { tets, states, oldTable });
  }

  get vertexCount(): number {
    return this.record[0];
  }

  /** The stuffed vertex that has a key, or -1. */
  find(key: number): number {
    return this.pool.call('findStuffed', { tets: this.record, key });
  }

  verticesOf(element: number): number[] {
    return [...this.fields.elements.subarray(4 * element, 4 * element + 4)];
  }

  /** The elements at a vertex. */
  star(vertex: number): number[] {
    const found: number[] = [];
    for (let c = this.head(vertex); c >= 0; c = this.fields.links[c]) found.push(c >> 2);
    return found;
  }

  /** The other two corners of each boundary triangle at a vertex, in order. Valid until the next call. */
  fan(vertex: number): Ints {
    return this.fanned.subarray(
      0,
      this.pool.call('listFan', { tets: this.record, vertex, out: this.fanned }),
    );
  }

  /** Notes that a vertex differs from the last mesh, which its neighbours see too. */
  markChanged(vertex: number): void {
    this.pool.call('markChanged', { tets: this.record, vertex });
  }

  /** Takes an element out of its vertices' lists. */
  remove(element: number): void {
    const { elements, heads, links } = this.fields;
    for (let corner = 4 * element; corner < 4 * element + 4; corner++) {
      const vertex = elements[corner];
      if (this.head(vertex) === corner) heads[vertex] = links[corner];
      for (let c = heads[vertex]; c >= 0; c = links[c]) if (links[c] === corner) links[c] = links[corner];
    }
    this.removed.push(element);
  }

  /** The mesh, in its storage. No edit may follow. */
  finish(): Omit<MeshStorage, 'boundary'> {
    const { positions, elements, openFaces, flags, keys, remeshed } = this.fields;
    const [vertexCount, elementCount] = this.closeGaps();
    return {
      positions: positions.subarray(0, 3 * vertexCount),
      elements: elements.subarray(0, 4 * elementCount),
      openFaces: openFaces.subarray(0, elementCount),
      flags: flags.subarray(0, vertexCount),
      keys: keys.subarray(0, vertexCount),
      remeshed: remeshed.subarray(0, vertexCount),
    };
  }

  /** The first of a vertex's corners, from which `links` leads to the others and to -1. */
  private head(vertex: number): number {
    return this.pool.call('headOf', { tets: this.record, vertex });
  }

  /** The last vertices and elements take the places of those that have gone. Returns how many of each are left. */
  private closeGaps(): number[] {
    let [vertexCount, elementCount] = this.record;
    const { positions, elements, openFaces, flags, keys, remeshed, heads, links } = this.fields;
    const falling = (a: number, b: number): number => b - a;
    const corners = new Set(this.removed.flatMap((element) => this.verticesOf(element)));
    for (const vertex of [...corners].filter((v) => heads[v] < 0).sort(falling)) {
      const last = --vertexCount;
      heads[vertex] = this.head(last);
      positions.copyWithin(3 * vertex, 3 * last, 3 * last + 3);
      for (const values of [flags, keys, remeshed]) values[vertex] = values[last];
      for (let c = heads[vertex]; c >= 0; c = links[c]) elements[c] = vertex;
    }
    for (const element of this.removed.sort(falling)) {
      const last = --elementCount;
      elements.copyWithin(4 * element, 4 * last, 4 * last + 4);
      openFaces[element] = openFaces[last];
    }
    return [vertexCount, elementCount];
  }
}
