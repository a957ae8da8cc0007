import { offHeap } from '../kernels/heap.ts';
import type { Pool } from '../kernels/pool.ts';
import { type BlockMesh, keyOf, vertexCountOf } from './block-mesh.ts';
import type { Blocks, Update } from './blocks.ts';
import { KEYS_PER_BLOCK } from './stuffing.ts';
import { boundaryOf, FACE_CORNERS, type TetMesh } from './tet-mesh.ts';

const withRoom = (count: number): number => Math.ceil(1.25 * count) + 1024;

/** The blocks joined into one mesh that can be edited, on the pool's heap. Corner c is `c & 3` of element `c >> 2`. */
export class Draft {
  vertexCount = 0;
  elementCount: number;
  /** The most vertices that edits may bring it to. */
  readonly vertexRoom: number;
  readonly reusedFraction: number;
  readonly positions: Float64Array;
  readonly elements: Int32Array;
  /** Until `openPinches`, also the faces of three surface vertices that two elements share. */
  readonly openFaces: Uint8Array;
  readonly flags: Uint8Array;
  readonly marks: Uint8Array;
  readonly keys: Int32Array;
  readonly remeshed: Uint8Array;
  /** For each vertex on a crease, its segment. */
  readonly segments: Int32Array;
  /** 1 if the elements at a vertex, or any of their vertices, may differ from the last mesh at the same stage. */
  readonly changed: Uint8Array;
  /** A vertex's corners are a list from its head, through `links`, to -1. */
  readonly heads: Int32Array;
  readonly links: Int32Array;
  /** Block b is the first to have the vertices from `firstVertices[b]` up to `firstVertices[b + 1]`. */
  readonly firstVertices: Int32Array;
  /** The vertices of negative key. */
  readonly added = new Map<number, number>();
  readonly pool: Pool;
  private readonly vertexOfKey: Int32Array;
  private readonly removed: number[] = [];

  constructor(pool: Pool, blocks: Blocks, { states, replaced }: Update) {
    const { heap } = pool;
    this.pool = pool;
    const { shapes } = blocks;
    const places = heap.copy(blocks.places);
    const [words, elementCount, listed] = places.subarray(-3);
    this.elementCount = elementCount;
    this.reusedFraction = reusedElements(places, states) / (elementCount || 1);
    const [vertices, elements] = [withRoom(listed), withRoom(elementCount)];
    this.vertexOfKey = heap.ints(KEYS_PER_BLOCK * shapes.length);
    this.firstVertices = heap.ints(shapes.length + 1);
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
    this.segments = heap.ints(vertices);
    heap.scope(() => {
      const [all, labels, known] = [heap.ints(words), heap.copy(blocks.labels), heap.copy(states)];
      const { firstVertices, vertexOfKey, keys, flags, marks, remeshed, changed, heads } = this;
      const ofVertices = [vertexOfKey, keys, flags, marks, remeshed, changed, heads];
      pool.overlap(
        () => gather(shapes, places, all),
        () =>
          pool.serially('joinVertices', shapes.length, labels, places, firstVertices, known, ...ofVertices),
      );
      this.vertexCount = firstVertices[shapes.length];
      const mesh = [this.positions, this.elements, this.links, this.openFaces];
      pool.overlap(
        () => replaced.forEach(([old, block]) => this.markLeavers(old, block)),
        () => pool.kernel('joinElements', shapes.length, 64, all, labels, places, firstVertices, ...mesh),
      );
    });
    this.vertexRoom = withRoom(this.vertexCount);
  }

  /** An integer for each vertex that there is room for, on the heap. */
  zeros(): Int32Array {
    return this.pool.heap.ints(this.vertexRoom).fill(0);
  }

  /** The vertex that has a key, or -1. */
  find(key: number): number {
    if (key < 0) return this.added.get(key) ?? -1;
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

  /** Writes the other two corners of each boundary triangle at a vertex, in order, and returns how many it wrote. */
  fan(vertex: number, out: Int32Array): number {
    const { elements, openFaces, links } = this;
    let count = 0;
    for (let corner = this.heads[vertex]; corner >= 0; corner = links[corner]) {
      const e = corner & ~3;
      for (let open = openFaces[corner >> 2] & ~(1 << (corner & 3)); open; open &= open - 1) {
        const face = 3 * (31 - Math.clz32(open & -open));
        const a = elements[e + FACE_CORNERS[face]],
          b = elements[e + FACE_CORNERS[face + 1]],
          c = elements[e + FACE_CORNERS[face + 2]];
        out[count++] = a === vertex ? b : b === vertex ? c : a;
        out[count++] = a === vertex ? c : b === vertex ? a : b;
      }
    }
    return count;
  }

  /** Notes that a vertex differs from the last mesh, which its neighbours see too. */
  markChanged(vertex: number): void {
    const { changed, elements, links } = this;
    changed[vertex] = 1;
    for (let c = this.heads[vertex]; c >= 0; c = links[c])
      changed[elements[c ^ 1]] = changed[elements[c ^ 2]] = changed[elements[c ^ 3]] = 1;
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
    this.closeGaps();
    const { pool, vertexCount, elementCount, elements, openFaces } = this;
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

  /** A vertex may have lost the elements of a block that it is no longer in. */
  private markLeavers(old: BlockMesh, block: BlockMesh): void {
    for (let i = 0, count = vertexCountOf(old); i < count; i++) {
      if (i < vertexCountOf(block) && keyOf(block, i) === keyOf(old, i)) continue;
      const vertex = this.find(keyOf(old, i));
      if (vertex >= 0) this.changed[vertex] = 1;
    }
  }

  /** The last vertices and elements take the places of those that have gone. */
  private closeGaps(): void {
    const { elements, heads, links, removed } = this;
    const falling = (a: number, b: number): number => b - a;
    const corners = new Set(removed.flatMap((e) => [...elements.subarray(4 * e, 4 * e + 4)]));
    for (const vertex of [...corners].filter((v) => heads[v] < 0).sort(falling)) {
      const last = --this.vertexCount;
      this.positions.copyWithin(3 * vertex, 3 * last, 3 * last + 3);
      for (const values of [this.flags, this.keys, this.remeshed, heads]) values[vertex] = values[last];
      for (let c = heads[vertex]; c >= 0; c = links[c]) elements[c] = vertex;
    }
    for (const element of removed.sort(falling)) {
      const last = --this.elementCount;
      elements.copyWithin(4 * element, 4 * last, 4 * last + 4);
      this.openFaces[element] = this.openFaces[last];
    }
  }
}

function reusedElements(places: Int32Array, states: Uint8Array): number {
  let reused = 0;
  for (let b = 0; b < states.length; b++) if (!states[b]) reused += places[3 * b + 4] - places[3 * b + 1];
  return reused;
}

function gather(shapes: Int32Array[], places: Int32Array, out: Int32Array): void {
  for (let b = 0; b < shapes.length; b++)
    if (places[3 * b + 3] > places[3 * b]) out.set(shapes[b], places[3 * b]);
}
