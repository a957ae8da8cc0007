/** Fields of one curved mesh at the nodes of a finer one. */
import { add, distance, dot, pointAt, type Vec3 } from '../../../src-shared/vector.ts';
import type { CurvedMesh } from '../curving.ts';
import { TET_EDGES } from '../shape-functions.ts';
import { sixVolumes, type TetMesh } from '../tet-mesh.ts';

/** Gives a field of `width` values a node. */
export type Transfer = (field: Float64Array, width: number) => Float64Array;

/** A point is in an element if no barycentric coordinate is below this. */
const INSIDE = -1e-9;
/** In cells: a node this near an old one is that one. Taking a moved one for it would carry a turn as a strain. */
const SAME = 1e-6;
/** Steps towards the coordinates of a point in a curved element. Without them a turn would be carried as a strain. */
const CORRECTIONS = 2;

/** Of the last point that was placed: its barycentric coordinates, and then the ten shape functions. */
const [shares, values] = [new Float64Array(4), new Float64Array(10)];

/** `corners` are the linear elements of `from`, and `near` has a vertex of them for each corner node of `to`. */
export function transferBetween(
  from: CurvedMesh,
  corners: TetMesh,
  to: CurvedMesh,
  near: Int32Array,
): Transfer {
  const { elements } = from;
  const stars = starsOf(corners);
  const nodes = to.flags.length;
  // Most nodes are those of the old mesh. Each of the others has a home, and ten weights.
  const [sources, found] = [new Int32Array(nodes).fill(-1), new Uint8Array(nodes)];
  const placed: { node: number; home: number; weights: Float64Array }[] = [];
  for (let i = 0, home = 0; i < to.elements.length; i++) {
    const node = to.elements[i];
    if (found[node]) continue;
    const n = i % 10;
    found[node] = 1;
    const a = near[to.elements[i - n + (n < 4 ? n : TET_EDGES[n - 4][0])]],
      b = near[to.elements[i - n + (n < 4 ? n : TET_EDGES[n - 4][1])]];
    const old = a === b ? a : nodeBetween(from, stars, a, b);
    const point = pointAt(to.positions, node);
    if (old >= 0 && distance(pointAt(from.positions, old), point) < SAME) {
      sources[node] = old;
      continue;
    }
    if (place(from, home, point) < INSIDE) home = locate(from, stars, a, point);
    weigh(from, home, point);
    placed.push({ node, home, weights: values.slice() });
  }
  return (field, width) => {
    const carried = new Float64Array(width * nodes);
    for (let node = 0; node < nodes; node++)
      for (let k = 0; k < width && sources[node] >= 0; k++)
        carried[width * node + k] = field[width * sources[node] + k];
    for (const { node, home, weights } of placed)
      for (let n = 0; n < 10; n++)
        for (let k = 0; k < width; k++)
          carried[width * node + k] += weights[n] * field[width * elements[10 * home + n] + k];
    return carried;
  };
}

/** Gives the elements at a vertex. */
type Stars = (vertex: number) => Int32Array;

function starsOf({ elements, flags }: TetMesh): Stars {
  const [ends, tets] = [new Int32Array(flags.length + 1), new Int32Array(elements.length)];
  for (const vertex of elements) ends[vertex + 1]++;
  for (let vertex = 1; vertex < flags.length; vertex++) ends[vertex] += ends[vertex - 1];
  elements.forEach((vertex, place) => (tets[ends[vertex]++] = place >> 2));
  return (vertex) => tets.subarray(ends[vertex - 1] ?? 0, ends[vertex]);
}

/** The node on the edge between two vertices, or -1 if they have none. */
function nodeBetween({ elements, ends, flags }: CurvedMesh, stars: Stars, a: number, b: number): number {
  const [low, high, corners] = [Math.min(a, b), Math.max(a, b), flags.length - ends.length / 2];
  for (const tet of stars(a))
    for (let i = 10 * tet + 4; i < 10 * tet + 10; i++)
      if (ends[2 * (elements[i] - corners)] === low && ends[2 * (elements[i] - corners) + 1] === high)
        return elements[i];
  return -1;
}

/** Walks from a vertex to the element that holds a point, or comes nearest to that. */
function locate(mesh: CurvedMesh, stars: Stars, a: number, point: Vec3): number {
  let [best, depth] = [-1, -Infinity];
  const tried = new Set<number>();
  for (
    let starts: Iterable<number> = [a], last = -2;
    best !== last;
    starts = mesh.elements.subarray(10 * best, 10 * best + 4)
  ) {
    last = best;
    for (const vertex of starts) {
      if (tried.has(vertex)) continue;
      tried.add(vertex);
      for (const tet of stars(vertex)) {
        const own = place(mesh, tet, point);
        if (own >= INSIDE) return tet;
        if (own > depth) [best, depth] = [tet, own];
      }
    }
  }
  return best;
}

/** Fills `values` for a point of a curved element. */
function weigh(mesh: CurvedMesh, element: number, wanted: Vec3): void {
  const { positions, elements } = mesh;
  for (let step = 0, point = wanted; step <= CORRECTIONS; step++) {
    place(mesh, element, point);
    for (let n = 0; n < 4; n++) values[n] = shares[n] * (2 * shares[n] - 1);
    for (let n = 0; n < 6; n++) values[4 + n] = 4 * shares[TET_EDGES[n][0]] * shares[TET_EDGES[n][1]];
    const miss: Vec3 = [...wanted];
    for (let n = 0; n < 10; n++)
      for (let k = 0; k < 3; k++) miss[k] -= values[n] * positions[3 * elements[10 * element + n] + k];
    if (dot(miss, miss) < 1e-18) return;
    point = add(point, miss);
  }
}

/** The four corners of an element, and a point. */
const points = new Float64Array(15);

/** Fills `shares` for a point in the straight element, and returns the least. */
function place({ positions, elements }: CurvedMesh, element: number, point: Vec3): number {
  for (let k = 0; k < 3; k++) {
    for (let n = 0; n < 4; n++) points[3 * n + k] = positions[3 * elements[10 * element + n] + k];
    points[12 + k] = point[k];
  }
  const whole = sixVolumes(points, 0, 1, 2, 3);
  shares[1] = sixVolumes(points, 0, 4, 2, 3) / whole;
  shares[2] = sixVolumes(points, 0, 1, 4, 3) / whole;
  shares[3] = sixVolumes(points, 0, 1, 2, 4) / whole;
  shares[0] = 1 - shares[1] - shares[2] - shares[3];
  return Math.min(shares[0], shares[1], shares[2], shares[3]);
}
