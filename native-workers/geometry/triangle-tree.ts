import { length, pointAt, type Vec3 } from '../../src-shared/vector.ts';
import { areaVector, type Corners, type Triangles } from './measure.ts';
import { TreeCache } from './tree-memory.ts';

/** A bounding-volume hierarchy over triangles. */
export interface TriangleTree {
  /** min x, y, z and max x, y, z for each node. Node 0 is the root. */
  boxes: Float64Array;
  /** For each node (first child, 0), the second child following the first; or (first entry, count) in a leaf. */
  links: Int32Array;
  /** Triangle of each leaf entry. A long slanted triangle may have several. */
  entries: Int32Array;
  /** Nine coordinates for each triangle, in the caller's order. */
  corners: Float64Array;
}

const LEAF_SIZE = 4;

/**
 * Builds the tree by splitting at the middle of the longest axis. CAD tessellations are full of long slivers
 * whose boxes overlap; those longer than `maxExtent` enter the tree as several tighter boxes.
 */
export function buildTriangleTree(
  positions: ArrayLike<number>,
  triangles: ArrayLike<number>,
  maxExtent = Infinity,
): TriangleTree {
  const corners = new Float64Array(3 * triangles.length);
  for (let i = 0; i < triangles.length; i++) {
    for (let axis = 0; axis < 3; axis++) corners[3 * i + axis] = positions[3 * triangles[i] + axis];
  }
  const pieces: Pieces = { boxes: new Float64Array(2 * triangles.length), owners: [] };
  for (let t = 0; t < triangles.length / 3; t++) addPieces(pieces, corners, 9 * t, 9 * t + 9, t, maxExtent);
  const count = pieces.owners.length;
  // The boxes are sorted along with their owners, so that each pass reads them in a row.
  const [entries, source] = [new Int32Array(pieces.owners), pieces.boxes];
  const boxes = new Float64Array(12 * count + 6);
  const links = new Int32Array(4 * count + 2);
  let nodes = 1;

  function split(node: number, from: number, to: number, depth: number): void {
    let axis = 0;
    let widest = -1;
    let middle = 0;
    for (let k = 0; k < 3; k++) {
      let min = Infinity;
      let max = -Infinity;
      let low = Infinity;
      let high = -Infinity;
      for (let i = from; i < to; i++) {
        const a = source[6 * i + k];
        const b = source[6 * i + 3 + k];
        if (a < min) min = a;
        if (b > max) max = b;
        if (a + b < low) low = a + b;
        if (a + b > high) high = a + b;
      }
      boxes[6 * node + k] = min;
      boxes[6 * node + 3 + k] = max;
      if (!(high - low > widest)) continue;
      axis = k;
      widest = high - low;
      middle = (low + high) / 2;
    }
    if (to - from <= LEAF_SIZE) {
      links[2 * node] = from;
      links[2 * node + 1] = to - from;
      return;
    }
    let cut = from;
    for (let i = from; i < to; i++) {
      if (source[6 * i + axis] + source[6 * i + 3 + axis] >= middle) continue;
      for (let k = 0; k < 6; k++) {
        const bound = source[6 * i + k];
        source[6 * i + k] = source[6 * cut + k];
        source[6 * cut + k] = bound;
      }
      const owner = entries[i];
      entries[i] = entries[cut];
      entries[cut++] = owner;
    }
    // Halving by count bounds the depth, and with it that of the queries' calls.
    if (cut === from || cut === to || depth > 64) cut = (from + to) >> 1;
    const child = nodes;
    nodes += 2;
    links[2 * node] = child;
    split(child, from, cut, depth + 1);
    split(child + 1, cut, to, depth + 1);
  }
  split(0, 0, count, 0);

  return {
    boxes: boxes.slice(0, 6 * nodes),
    links: links.slice(0, 2 * nodes),
    entries,
    corners,
  };
}

interface Pieces {
  /** Six for each owner, with room to spare. */
  boxes: Float64Array;
  owners: number[];
}

/** The polygon's corners are the coordinates `from` to `to`. */
function addPieces(
  pieces: Pieces,
  polygon: ArrayLike<number>,
  from: number,
  to: number,
  owner: number,
  maxExtent: number,
): void {
  const at = 6 * pieces.owners.length;
  if (at === pieces.boxes.length) {
    const longer = new Float64Array(2 * at);
    longer.set(pieces.boxes);
    pieces.boxes = longer;
  }
  const { boxes } = pieces;
  for (let k = 0; k < 3; k++) {
    let [min, max] = [Infinity, -Infinity];
    for (let i = from + k; i < to; i += 3) {
      min = Math.min(min, polygon[i]);
      max = Math.max(max, polygon[i]);
    }
    boxes[at + k] = min;
    boxes[at + 3 + k] = max;
  }
  const x = boxes[at + 3] - boxes[at];
  const y = boxes[at + 4] - boxes[at + 1];
  const z = boxes[at + 5] - boxes[at + 2];
  const longest = Math.max(x, y, z);
  // A box that is long in one direction only is already tight.
  const middling = x + y + z - longest - Math.min(x, y, z);
  if (longest <= maxExtent || middling <= maxExtent / 4) {
    pieces.owners.push(owner);
    return;
  }
  const axis = longest === x ? 0 : longest === y ? 1 : 2;
  const plane = (boxes[at + axis] + boxes[at + 3 + axis]) / 2;
  const halves: [number[], number[]] = [[], []];
  for (let i = from; i < to; i += 3) {
    const j = i + 3 < to ? i + 3 : from;
    const here = polygon[i + axis] - plane;
    const next = polygon[j + axis] - plane;
    halves[here < 0 ? 0 : 1].push(polygon[i], polygon[i + 1], polygon[i + 2]);
    if (here < 0 === next < 0) continue;
    for (let k = 0; k < 3; k++) {
      const crossing = polygon[i + k] + (here / (here - next)) * (polygon[j + k] - polygon[i + k]);
      halves[0].push(crossing);
      halves[1].push(crossing);
    }
  }
  for (const half of halves) addPieces(pieces, half, 0, half.length, owner, maxExtent);
}

let cache: TreeCache | undefined;

export const queryOf = ({ positions, triangles }: Triangles): TreeQuery =>
  new TreeQuery(buildTriangleTree(positions, triangles));

export const cornersIn = ({ corners }: TriangleTree, t: number): Corners => [
  pointAt(corners, 3 * t),
  pointAt(corners, 3 * t + 1),
  pointAt(corners, 3 * t + 2),
];

/** Queries on a tree. Each leaves the rest of its answer in the fields. See geometry/kernels. */
export class TreeQuery {
  /** The triangle found by the last query, or -1. */
  triangle = -1;
  /** The point found by the last `closest`. */
  readonly point = new Float64Array(3);
  readonly tree: TriangleTree;

  constructor(tree: TriangleTree) {
    this.tree = tree;
  }

  /** Distance to the nearest triangle. If none is nearer than `limit`, returns that and `triangle` is -1. */
  closest(x: number, y: number, z: number, limit = Infinity): number {
    const { query } = (cache ??= new TreeCache());
    [query[0], query[1], query[2], query[6]] = [x, y, z, limit];
    const distance = cache.searchesOf(this.tree).closest();
    this.triangle = query[7];
    for (let k = 0; k < 3 && this.triangle >= 0; k++) this.point[k] = query[k];
    return distance;
  }

  /**
   * The first t in [0, 1] at which p + t·d meets a triangle, or Infinity. `sense` 1 counts only exits from the
   * solid, -1 only entries. Triangles overlap by a hair, so that a segment cannot slip through a shared edge.
   */
  cast(x: number, y: number, z: number, dx: number, dy: number, dz: number, sense = 0): number {
    const { query } = (cache ??= new TreeCache());
    [query[0], query[1], query[2], query[3], query[4], query[5], query[6]] = [x, y, z, dx, dy, dz, sense];
    const t = cache.searchesOf(this.tree).cast();
    this.triangle = query[7];
    return t;
  }

  /** Visits at least every triangle that meets the box; with a finite `maxExtent`, some more than once. */
  overlapping(min: ArrayLike<number>, max: ArrayLike<number>, visit: (triangle: number) => void): void {
    const { boxes, links, entries } = this.tree;
    const open = entries.length ? [0] : [];
    for (let node = open.pop(); node !== undefined; node = open.pop()) {
      const b = 6 * node;
      if (boxes[b] > max[0] || boxes[b + 1] > max[1] || boxes[b + 2] > max[2]) continue;
      if (boxes[b + 3] < min[0] || boxes[b + 4] < min[1] || boxes[b + 5] < min[2]) continue;
      const first = links[2 * node];
      const count = links[2 * node + 1];
      if (count === 0) open.push(first, first + 1);
      for (let i = first; i < first + count; i++) visit(entries[i]);
    }
  }

  /** A triangle's outward unit normal, or zero if it has no area. */
  normal(triangle = this.triangle): Vec3 {
    const vector = areaVector(cornersIn(this.tree, triangle));
    const size = length(vector) || 1;
    return [vector[0] / size, vector[1] / size, vector[2] / size];
  }
}
