/** Ten-node elements from four-node ones, with the middle of each boundary edge on the true surface. */
import { type Bytes, type Doubles, type Ints, offHeap } from '../runtime/heap.ts';
import type { Pool } from '../runtime/pool.ts';
import { JACOBIAN_WORK } from './kernels/constants.ts';
import { TET_EDGES } from './shape-functions.ts';
import type { TetMesh } from './tet-mesh.ts';
import { surfaceRecord, type TrueSurface } from './true-surface.ts';

/** Node order is that of PartMesh. In lattice coordinates. */
export interface CurvedMesh {
  positions: Float64Array;
  elements: Int32Array;
  boundary: Int32Array;
  flags: Uint8Array;
  /** The two corners of each edge node, which follow the corner nodes. */
  ends: Int32Array;
  volume: number;
}

type Edges = Pick<CurvedMesh, 'elements' | 'boundary' | 'ends'>;

/** Moves the nodes from their straight places, and gives them their flags. It may allocate on the heap. */
type Projection = (mesh: Edges, nodes: { positions: Doubles; flags: Bytes }) => void;

/** For a lattice mesh, or one that was graded from it. No edge bows by more than the share `mostBow` of its length. */
export function curveMesh(pool: Pool, mesh: TetMesh, surface: TrueSurface, mostBow = Infinity): CurvedMesh {
  const { heap } = pool;
  const corners = mesh.flags.length;
  const project: Projection = ({ boundary, ends }, moved) => {
    const listed = new Uint8Array(moved.flags.length);
    const nodes = heap.copy(boundary.filter((node) => node >= corners && !listed[node]++));
    const inputs = { ...moved, surface: surfaceRecord(heap, surface) };
    pool.kernel('projectVertices', corners, 1024, inputs);
    pool.kernel('projectEdgeNodes', nodes.length, 1024, { ...inputs, nodes, corners, ends: heap.copy(ends) });
  };
  return curveBy(pool, mesh, project, mostBow);
}

export function curveBy(pool: Pool, mesh: TetMesh, project: Projection, mostBow = Infinity): CurvedMesh {
  const corners = mesh.flags.length;
  const { elements, boundary, ends } = addEdgeNodes(mesh);
  const nodes = corners + ends.length / 2;
  const straight = new Float64Array(3 * nodes);
  straight.set(mesh.positions);
  for (let i = 3 * corners; i < straight.length; i++) {
    const edge = 2 * (Math.floor(i / 3) - corners);
    straight[i] = (straight[3 * ends[edge] + (i % 3)] + straight[3 * ends[edge + 1] + (i % 3)]) / 2;
  }
  return pool.heap.scope(() => {
    const [positions, flags] = [pool.heap.copy(straight), pool.heap.bytes(nodes).fill(0)];
    flags.set(mesh.flags);
    project({ elements, boundary, ends }, { positions, flags });
    const shapes = pool.heap.lendAll({ positions, straight, linear: mesh.elements, elements });
    const volume = straightenUntilValid(pool, { ...shapes, mostBow });
    return { positions: offHeap(positions), elements, boundary, flags: offHeap(flags), ends, volume };
  });
}

/** Edge nodes are numbered as the elements reach them, which keeps neighbours near in memory. */
function addEdgeNodes(mesh: TetMesh): Edges {
  const corners = mesh.flags.length;
  const count = mesh.elements.length / 4;
  // The edges of each vertex to higher ones form a list.
  const heads = new Int32Array(corners).fill(-1);
  const links = new Int32Array(6 * count);
  const ends = new Int32Array(12 * count);
  let edges = 0;
  const middle = (p: number, q: number): number => {
    const a = Math.min(p, q),
      b = Math.max(p, q);
    for (let edge = heads[a]; edge >= 0; edge = links[edge])
      if (ends[2 * edge + 1] === b) return corners + edge;
    links[edges] = heads[a];
    ends[2 * edges] = a;
    ends[2 * edges + 1] = b;
    return corners + (heads[a] = edges++);
  };
  const elements = new Int32Array(10 * count);
  for (let e = 0; e < count; e++) {
    for (let n = 0; n < 4; n++) elements[10 * e + n] = mesh.elements[4 * e + n];
    for (let n = 0; n < 6; n++)
      elements[10 * e + 4 + n] = middle(
        elements[10 * e + TET_EDGES[n][0]],
        elements[10 * e + TET_EDGES[n][1]],
      );
  }
  const boundary = new Int32Array(2 * mesh.boundary.length);
  for (let t = 0; t < mesh.boundary.length; t += 3) {
    for (let n = 0; n < 3; n++) {
      boundary[2 * t + n] = mesh.boundary[t + n];
      boundary[2 * t + 3 + n] = middle(mesh.boundary[t + n], mesh.boundary[t + ((n + 1) % 3)]);
    }
  }
  return { elements, boundary, ends: ends.slice(0, 2 * edges) };
}

/** Takes the nodes of a doubtful element back towards their straight places until none is left. Returns the volume. */
function straightenUntilValid(
  pool: Pool,
  shapes: { positions: Doubles; straight: Doubles; linear: Ints; elements: Ints; mostBow: number },
): number {
  const { heap } = pool;
  const { positions, straight, linear } = shapes;
  const [count, nodes] = [linear.length / 4, positions.length / 3];
  const [volumes, work] = [heap.doubles(count), heap.doubles(JACOBIAN_WORK * pool.threads)];
  let [moved, doubtful] = [heap.bytes(nodes).fill(1), heap.bytes(nodes)];
  for (let round = 0; moved.includes(1); round++, [moved, doubtful] = [doubtful, moved]) {
    pool.kernel('findDoubtful', count, 1024, { ...shapes, moved, doubtful: doubtful.fill(0), volumes, work });
    for (let n = doubtful.indexOf(1); n >= 0; n = doubtful.indexOf(1, n + 1))
      for (let i = 3 * n; i < 3 * n + 3; i++)
        positions[i] = straight[i] + (round < 4 ? 0.6 * (positions[i] - straight[i]) : 0);
  }
  return volumes.reduce((sum, volume) => sum + volume, 0) / 6;
}
