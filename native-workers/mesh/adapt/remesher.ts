/** A linear mesh that is edited by passes of collapses, splits, flips and smoothing; see kernels/adapt. Lengths are in cells. */
import type { Records } from '#kernels';
import { type HeapRecord, type Ints, offHeap, type Singles } from '../../runtime/heap.ts';
import type { Pool } from '../../runtime/pool.ts';
import { FEATURE_BYTES } from '../kernels/constants.ts';
import { compact, type TetMesh } from '../tet-mesh.ts';
import { surfaceRecord, type TrueSurface } from '../true-surface.ts';

/** Edges may be this long in the first pass of coarsening, and that many times longer in each later one, so that sizes stay even. */
const [FIRST_LENGTH, GROWTH] = [2.2, 1.5];
/** Each pass of splits halves the edges, or makes room for that. */
const MOST_PASSES = 8;
/** The most elements and boundary triangles that a new vertex brings, on average. */
const [TETS_PER_VERTEX, TRIANGLES_PER_VERTEX] = [8, 2];

interface Cells {
  record: HeapRecord<'Cells'>;
  nodes: Ints;
}

/** Allocates on the heap, so it lives within a scope. */
export class Remesher {
  readonly record: HeapRecord<'Remesher'>;
  private readonly pool: Pool;
  private readonly arrays: Records['Remesher'];
  private readonly tets: Cells;
  private readonly triangles: Cells;

  /** Splits may go on until there are `room` vertices. */
  constructor(pool: Pool, mesh: TetMesh, surface: TrueSurface, room: number) {
    const { heap } = pool;
    const count = mesh.flags.length;
    // Flips need some room too.
    const spare = Math.max(room - count, count >> 3, 100);
    const cellsOf = (corners: Int32Array, width: number, perVertex: number): Cells => {
      const size = corners.length / width + perVertex * spare;
      const [nodes, links] = [heap.ints(4 * size), heap.ints(4 * size)];
      const [heads, marks] = [
        pool.fill(heap.ints(count + spare), -1),
        pool.fill(heap.ints(count + spare), 0),
      ];
      const cells = heap.record('Cells', {
        nodes,
        links,
        heads,
        marks,
        stamp: 0,
        width,
        count: 0,
        room: size,
        free: -1,
      });
      heap.scope(() =>
        pool.serially('addCells', corners.length / width, { cells, corners: heap.lend(corners) }),
      );
      return { record: cells, nodes };
    };
    this.pool = pool;
    this.tets = cellsOf(mesh.elements, 4, TETS_PER_VERTEX);
    this.triangles = cellsOf(mesh.boundary, 3, TRIANGLES_PER_VERTEX);
    this.arrays = {
      count,
      room: Math.max(room, count),
      positions: heap.doubles(3 * (count + spare)),
      flags: heap.bytes(count + spare),
      keys: heap.ints(count + spare),
      touched: pool.fill(heap.ints(count + spare), 0),
      tets: this.tets.record,
      qualities: pool.fill(heap.singles(this.tets.nodes.length / 4), 0),
      triangles: this.triangles.record,
      labels: pool.fill(heap.ints(this.triangles.nodes.length / 4), -1),
      surface: surfaceRecord(heap, surface),
      scratch: heap.bytes(FEATURE_BYTES),
    };
    this.arrays.positions.set(mesh.positions);
    this.arrays.flags.set(mesh.flags);
    for (let vertex = 0; vertex < count; vertex++) this.arrays.keys[vertex] = vertex;
    this.record = heap.record('Remesher', this.arrays);
  }

  get isFull(): boolean {
    return this.count === this.pool.heap.field('Remesher', this.record, 'room');
  }

  /** Takes out every vertex that can go without making an edge longer than `longest`. */
  coarsen(longest: number): void {
    const lengths: number[] = [];
    for (let length = FIRST_LENGTH; length < longest; length *= GROWTH) lengths.push(length);
    [...lengths, longest, longest].forEach((length, pass) => {
      this.pool.serially('collapseVertices', this.count, { remesher: this.record, longest: length });
      if (pass) this.improve(0, length);
    });
  }

  /** Takes the boundary's vertices from the facets and samples that they were found on to the smooth surface. */
  putOnSurface(): void {
    this.pool.serially('placeVertices', this.count, { remesher: this.record });
  }

  /** Splits or flips the edges that are too long for the surface's curvature, until none is left that can be mended. */
  followCurvature(): void {
    const { pool, record: remesher } = this;
    pool.fill(this.arrays.touched, 0);
    for (let pass = 1; pass <= MOST_PASSES && pool.call('mendBentEdges', { remesher, pass }); pass++)
      this.improve(pass);
  }

  /** Splits edges, the longest first, until those at each vertex have its share of their length. */
  followSizes(wanted: Float32Array): void {
    const { pool, record: remesher } = this;
    const [shares, sizes] = [1, Infinity].map((none) =>
      pool.heap.singles(this.arrays.flags.length).fill(none),
    );
    shares.set(wanted);
    pool.fill(this.arrays.touched, 0);
    pool.serially('findSizes', this.count, { remesher, shares, sizes });
    for (let pass = 1, first = 0; pass <= MOST_PASSES && first < this.count; pass++) {
      first = this.count;
      this.splitLongEdges(pass, shares, sizes);
      for (let round = 0; round < 2; round++) this.improve(pass);
      pool.serially('smoothVertices', this.count, { remesher, first });
    }
  }

  /** The key of a vertex is one of the first mesh near it. The elements keep that order, which keeps neighbours near in memory. */
  finish(): TetMesh {
    const { pool, count } = this;
    const { positions, flags, keys } = this.arrays;
    const nodes = offHeap(this.tets.nodes.subarray(0, 4 * this.countOf(this.tets)));
    const open = pool.fill(pool.heap.bytes(nodes.length / 4), 0);
    pool.serially('markOpenFaces', this.countOf(this.triangles), { remesher: this.record, openFaces: open });
    const keyOf = (tet: number): number =>
      Math.min(
        keys[nodes[4 * tet]],
        keys[nodes[4 * tet + 1]],
        keys[nodes[4 * tet + 2]],
        keys[nodes[4 * tet + 3]],
      );
    const places = new Int32Array(count + 1);
    for (let tet = 0; tet < open.length; tet++) if (nodes[4 * tet] >= 0) places[keyOf(tet) + 1]++;
    for (let key = 0; key < count; key++) places[key + 1] += places[key];
    const [elements, openFaces] = [new Int32Array(4 * places[count]), new Uint8Array(places[count])];
    for (let tet = 0; tet < open.length; tet++) {
      if (nodes[4 * tet] < 0) continue;
      const place = places[keyOf(tet)]++;
      for (let k = 0; k < 4; k++) elements[4 * place + k] = nodes[4 * tet + k];
      openFaces[place] = open[tet];
    }
    const [used, remeshed] = [offHeap(flags.subarray(0, count)), new Uint8Array(count).fill(1)];
    return compact(pool, { positions, flags: used, keys, remeshed, elements, openFaces });
  }

  /** Of the vertices, with those that were taken out. */
  private get count(): number {
    return this.pool.heap.field('Remesher', this.record, 'count');
  }

  private countOf({ record }: Cells): number {
    return this.pool.heap.field('Cells', record, 'count');
  }

  private improve(since: number, longest = Infinity): void {
    const { pool, record: remesher } = this;
    pool.heap.scope(() => {
      const smoothed = pool.fill(pool.heap.bytes(this.count), 0);
      pool.serially('improveElements', this.countOf(this.tets), { remesher, since, longest, smoothed });
    });
  }

  private splitLongEdges(pass: number, shares: Singles, sizes: Singles): void {
    const { pool, record: remesher } = this;
    const { heap } = pool;
    heap.scope(() => {
      const room = 2 * this.countOf(this.tets);
      const [ends, lengths] = [heap.ints(2 * room), heap.singles(room)];
      const count = pool.call('listLongEdges', { remesher, pass, shares, sizes, room, ends, lengths });
      const order = Int32Array.from({ length: count }, (_, n) => n).sort((a, b) => lengths[b] - lengths[a]);
      pool.serially('splitEdges', count, { remesher, pass, order: heap.copy(order), ends, sizes });
    });
  }
}
