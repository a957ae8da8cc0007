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
  const pieces: Pieces = { boxes: [], owners: [] };
  for (let t = 0; t < triangles.length / 3; t++) {
    const polygon: number[] = [];
    for (let i = 0; i < 9; i++) polygon.push(corners[9 * t + i]);
    addPieces(pieces, polygon, t, maxExtent);
  }
  const count = pieces.owners.length;
  const order = Int32Array.from(pieces.owners, (_, i) => i);
  const source = Float64Array.from(pieces.boxes);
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
        const a = source[6 * order[i] + k];
        const b = source[6 * order[i] + 3 + k];
        if (a < min) min = a;
        if (b > max) max = b;
        if (a + b < low) low = a + b;
        if (a + b > high) high = a + b;
      }
      boxes[6 * node + k] = min;
      boxes[6 * node + 3 + k] = max;
      if (high - low > widest) [axis, widest, middle] = [k, high - low, (low + high) / 2];
    }
    if (to - from <= LEAF_SIZE) {
      links[2 * node] = from;
      links[2 * node + 1] = to - from;
      return;
    }
    let cut = from;
    for (let i = from; i < to; i++) {
      const piece = order[i];
      if (source[6 * piece + axis] + source[6 * piece + 3 + axis] >= middle) continue;
      order[i] = order[cut];
      order[cut++] = piece;
    }
    // Halving by count bounds the depth, and with it the queries' stack.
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
    entries: order.map((piece) => pieces.owners[piece]),
    corners,
  };
}

interface Pieces {
  boxes: number[];
  owners: number[];
}

function addPieces(pieces: Pieces, polygon: number[], owner: number, maxExtent: number): void {
  const box = [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity];
  for (let i = 0; i < polygon.length; i++) {
    box[i % 3] = Math.min(box[i % 3], polygon[i]);
    box[3 + (i % 3)] = Math.max(box[3 + (i % 3)], polygon[i]);
  }
  const x = box[3] - box[0];
  const y = box[4] - box[1];
  const z = box[5] - box[2];
  const longest = Math.max(x, y, z);
  // A box that is long in one direction only is already tight.
  const middling = x + y + z - longest - Math.min(x, y, z);
  if (longest <= maxExtent || middling <= maxExtent / 4) {
    pieces.boxes.push(box[0], box[1], box[2], box[3], box[4], box[5]);
    pieces.owners.push(owner);
    return;
  }
  const axis = longest === x ? 0 : longest === y ? 1 : 2;
  const plane = (box[axis] + box[3 + axis]) / 2;
  const halves: [number[], number[]] = [[], []];
  for (let i = 0; i < polygon.length; i += 3) {
    const j = (i + 3) % polygon.length;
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
  for (const half of halves) addPieces(pieces, half, owner, maxExtent);
}

const [stack, reach, candidate] = [new Int32Array(128), new Float64Array(128), new Float64Array(3)];

/** Queries on a tree. Each leaves its answer in the fields, so that nothing is allocated. */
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
    const { boxes, links, entries, corners } = this.tree;
    const { point } = this;
    let best = limit * limit;
    this.triangle = -1;
    let top = entries.length ? 1 : 0;
    stack[0] = 0;
    reach[0] = boxDistance(boxes, 0, x, y, z);
    while (top > 0) {
      const node = stack[--top];
      if (reach[top] >= best) continue;
      const first = links[2 * node];
      const count = links[2 * node + 1];
      if (count === 0) {
        const a = boxDistance(boxes, first, x, y, z);
        const b = boxDistance(boxes, first + 1, x, y, z);
        stack[top] = a < b ? first + 1 : first;
        reach[top++] = a < b ? b : a;
        stack[top] = a < b ? first : first + 1;
        reach[top++] = a < b ? a : b;
      }
      for (let i = first; i < first + count; i++) {
        closestOnTriangle(corners, 9 * entries[i], x, y, z, candidate);
        const squared = (candidate[0] - x) ** 2 + (candidate[1] - y) ** 2 + (candidate[2] - z) ** 2;
        if (!(squared < best)) continue;
        best = squared;
        this.triangle = entries[i];
        point[0] = candidate[0];
        point[1] = candidate[1];
        point[2] = candidate[2];
      }
    }
    return this.triangle < 0 ? limit : Math.sqrt(best);
  }

  /**
   * The first t in [0, 1] at which p + t·d meets a triangle, or Infinity. `sense` 1 counts only exits from the
   * solid, -1 only entries. Triangles overlap by a hair, so that a segment cannot slip through a shared edge.
   */
  cast(x: number, y: number, z: number, dx: number, dy: number, dz: number, sense = 0): number {
    const { boxes, links, entries, corners: c } = this.tree;
    const hair = 1e-9;
    const slack = hair * (Math.abs(dx) + Math.abs(dy) + Math.abs(dz));
    const ix = 1 / (dx || 1e-300);
    const iy = 1 / (dy || 1e-300);
    const iz = 1 / (dz || 1e-300);
    let best = 1 + hair;
    this.triangle = -1;
    let top = entries.length ? 1 : 0;
    stack[0] = 0;
    while (top > 0) {
      const node = stack[--top];
      const b = 6 * node;
      const x0 = (boxes[b] - slack - x) * ix;
      const x1 = (boxes[b + 3] + slack - x) * ix;
      const y0 = (boxes[b + 1] - slack - y) * iy;
      const y1 = (boxes[b + 4] + slack - y) * iy;
      const z0 = (boxes[b + 2] - slack - z) * iz;
      const z1 = (boxes[b + 5] + slack - z) * iz;
      const enter = Math.max(x0 < x1 ? x0 : x1, y0 < y1 ? y0 : y1, z0 < z1 ? z0 : z1, 0);
      if (enter > Math.min(x0 < x1 ? x1 : x0, y0 < y1 ? y1 : y0, z0 < z1 ? z1 : z0, best)) continue;
      const first = links[2 * node];
      const count = links[2 * node + 1];
      if (count === 0) {
        stack[top++] = first;
        stack[top++] = first + 1;
      }
      for (let i = first; i < first + count; i++) {
        // Möller and Trumbore's test, with e and f the edges from the first corner.
        const o = 9 * entries[i];
        const ex = c[o + 3] - c[o];
        const ey = c[o + 4] - c[o + 1];
        const ez = c[o + 5] - c[o + 2];
        const fx = c[o + 6] - c[o];
        const fy = c[o + 7] - c[o + 1];
        const fz = c[o + 8] - c[o + 2];
        const px = dy * fz - dz * fy;
        const py = dz * fx - dx * fz;
        const pz = dx * fy - dy * fx;
        const determinant = ex * px + ey * py + ez * pz;
        if (determinant === 0 || determinant * sense > 0) continue;
        const sx = x - c[o];
        const sy = y - c[o + 1];
        const sz = z - c[o + 2];
        const u = (sx * px + sy * py + sz * pz) / determinant;
        if (u < -hair || u > 1 + hair) continue;
        const qx = sy * ez - sz * ey;
        const qy = sz * ex - sx * ez;
        const qz = sx * ey - sy * ex;
        const v = (dx * qx + dy * qy + dz * qz) / determinant;
        const t = (fx * qx + fy * qy + fz * qz) / determinant;
        if (v < -hair || u + v > 1 + hair || t < -hair || t >= best) continue;
        best = t;
        this.triangle = entries[i];
      }
    }
    return this.triangle < 0 ? Infinity : Math.min(Math.max(best, 0), 1);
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

  /** Writes a triangle's outward unit normal, or zero if it has no area. */
  normal(triangle: number, out: Float64Array | number[]): void {
    const c = this.tree.corners;
    const o = 9 * triangle;
    const ex = c[o + 3] - c[o];
    const ey = c[o + 4] - c[o + 1];
    const ez = c[o + 5] - c[o + 2];
    const fx = c[o + 6] - c[o];
    const fy = c[o + 7] - c[o + 1];
    const fz = c[o + 8] - c[o + 2];
    const x = ey * fz - ez * fy;
    const y = ez * fx - ex * fz;
    const z = ex * fy - ey * fx;
    const size = Math.sqrt(x * x + y * y + z * z) || 1;
    out[0] = x / size;
    out[1] = y / size;
    out[2] = z / size;
  }
}

/** Squared distance from a point to a node's box. */
function boxDistance(boxes: Float64Array, node: number, x: number, y: number, z: number): number {
  const b = 6 * node;
  const dx = x < boxes[b] ? boxes[b] - x : x > boxes[b + 3] ? x - boxes[b + 3] : 0;
  const dy = y < boxes[b + 1] ? boxes[b + 1] - y : y > boxes[b + 4] ? y - boxes[b + 4] : 0;
  const dz = z < boxes[b + 2] ? boxes[b + 2] - z : z > boxes[b + 5] ? z - boxes[b + 5] : 0;
  return dx * dx + dy * dy + dz * dz;
}

/** The nearest point a + u·e + v·f of the triangle at `c[o]`, found by its Voronoi regions. */
function closestOnTriangle(
  c: Float64Array,
  o: number,
  x: number,
  y: number,
  z: number,
  out: Float64Array,
): void {
  const ex = c[o + 3] - c[o];
  const ey = c[o + 4] - c[o + 1];
  const ez = c[o + 5] - c[o + 2];
  const fx = c[o + 6] - c[o];
  const fy = c[o + 7] - c[o + 1];
  const fz = c[o + 8] - c[o + 2];
  const ee = ex * ex + ey * ey + ez * ez;
  const ef = ex * fx + ey * fy + ez * fz;
  const ff = fx * fx + fy * fy + fz * fz;
  const pe = (x - c[o]) * ex + (y - c[o + 1]) * ey + (z - c[o + 2]) * ez;
  const pf = (x - c[o]) * fx + (y - c[o + 1]) * fy + (z - c[o + 2]) * fz;
  const area = ee * ff - ef * ef;
  let u = (ff * pe - ef * pf) / area;
  let v = (ee * pf - ef * pe) / area;
  if (!(area > 1e-14 * ee * ff && u >= 0 && v >= 0 && u + v <= 1)) {
    // Best point of each edge, ranked by its squared distance less that of the first corner.
    const s = pe > 0 ? (pe < ee ? pe / ee : 1) : 0;
    const t = pf > 0 ? (pf < ff ? pf / ff : 1) : 0;
    const gg = ee - 2 * ef + ff;
    const pg = pf - pe - ef + ee;
    const w = pg > 0 ? (pg < gg ? pg / gg : 1) : 0;
    const onE = s * (s * ee - 2 * pe);
    const onF = t * (t * ff - 2 * pf);
    const onG = ee - 2 * pe + w * (w * gg - 2 * pg);
    u = onE <= onF && onE <= onG ? s : onF <= onG ? 0 : 1 - w;
    v = onE <= onF && onE <= onG ? 0 : onF <= onG ? t : w;
  }
  out[0] = c[o] + u * ex + v * fx;
  out[1] = c[o + 1] + u * ey + v * fy;
  out[2] = c[o + 2] + u * ez + v * fz;
}
