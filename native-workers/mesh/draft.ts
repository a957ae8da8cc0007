import { offHeap } from '../kernels/heap.ts';
import type { Pool } from '../kernels/pool.ts';
import { type BlockMesh, elementCountOf, labelsOf, vertexCountOf } from './block-mesh.ts';
import { KEYS_PER_BLOCK } from './stuffing.ts';
import { FACE_CORNERS, type TetMesh } from './tet-mesh.ts';

/** The blocks joined into one mesh that can be edited, on the pool's heap. Corner c is `c & 3` of element `c >> 2`. */
export class Draft {
  vertexCount: number;
  elementCount: number;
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
  private readonly pool: Pool;
  private readonly vertexOfKey: Int32Array;
  private readonly removed: number[] = [];

  /** `states` tells of each block whether it is REBUILT and ALTERED. */
  constructor(pool: Pool, blocks: BlockMesh[], states: Uint8Array) {
    const { heap } = pool;
    this.pool = pool;
    const places = heap.ints(3 * blocks.length + 3);
    const reused = placeBlocks(blocks, states, places);
    const [words, elementCount, listed] = places.subarray(-3);
    this.elementCount = elementCount;
    this.reusedFraction = reused / (elementCount || 1);
    const [vertices, elements] = [listed, this.elementCount].map((count) => Math.ceil(1.25 * count) + 1024);
    this.vertexOfKey = heap.ints(KEYS_PER_BLOCK * blocks.length);
    this.firstVertices = heap.ints(blocks.length + 1);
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
      const [all, labels, known] = [heap.ints(words), heap.ints(2 * listed), heap.copy(states)];
      const { firstVertices, vertexOfKey, keys, flags, marks, remeshed, changed, heads } = this;
      const ofVertices = [vertexOfKey, keys, flags, marks, remeshed, changed, heads];
      copyLabels(blocks, places, labels);
      pool.overlap(
        () => copyBlocks(blocks, places, all),
        () =>
          pool.serially('joinVertices', blocks.length, labels, places, firstVertices, known, ...ofVertices),
      );
      const mesh = [this.positions, this.elements, this.links, this.openFaces];
      pool.kernel('joinElements', blocks.length, 64, all, labels, places, firstVertices, ...mesh);
    });
    this.vertexCount = this.firstVertices[blocks.length];
  }

  /** An integer for each vertex that there is room for, on the heap. */
  zeros(): Int32Array {
    return this.pool.heap.ints(this.keys.length).fill(0);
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
    const [boundary, count] = [pool.heap.ints(12 * elementCount), pool.heap.ints(1).fill(0)];
    const [parts] = pool.overlap(
      () => ({
        positions: offHeap(this.positions.subarray(0, 3 * vertexCount)),
        elements: offHeap(elements.subarray(0, 4 * elementCount)),
        openFaces: offHeap(openFaces.subarray(0, elementCount)),
        flags: offHeap(this.flags.subarray(0, vertexCount)),
        keys: offHeap(this.keys.subarray(0, vertexCount)),
        remeshed: offHeap(this.remeshed.subarray(0, vertexCount)),
      }),
      () => pool.serially('listBoundary', elementCount, elements, openFaces, boundary, count),
    );
    return { ...parts, boundary: offHeap(boundary.subarray(0, count[0])) };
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

/** Writes each block's first word, element and label, and then their ends. Returns how many elements are reused. */
function placeBlocks(blocks: BlockMesh[], states: Uint8Array, places: Int32Array): number {
  let reused = 0;
  places.fill(0, 0, 3);
  for (let b = 0; b < blocks.length; b++) {
    places[3 * b + 3] = places[3 * b] + blocks[b].length;
    places[3 * b + 4] = places[3 * b + 1] + elementCountOf(blocks[b]);
    places[3 * b + 5] = places[3 * b + 2] + vertexCountOf(blocks[b]);
    if (!states[b]) reused += elementCountOf(blocks[b]);
  }
  return reused;
}

function copyLabels(blocks: BlockMesh[], places: Int32Array, out: Int32Array): void {
  for (let b = 0; b < blocks.length; b++)
    if (vertexCountOf(blocks[b])) out.set(labelsOf(blocks[b]), 2 * places[3 * b + 2]);
}

function copyBlocks(blocks: BlockMesh[], places: Int32Array, out: Int32Array): void {
  for (let b = 0; b < blocks.length; b++) if (vertexCountOf(blocks[b])) out.set(blocks[b], places[3 * b]);
}
