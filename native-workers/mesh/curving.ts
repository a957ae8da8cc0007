/** Ten-node elements from four-node ones, with the middle of each boundary edge on the true surface. */
import type { LevelSet } from '../levelset/level-set.ts';
import type { Doubles, Ints } from '../runtime/heap.ts';
import type { Pool } from '../runtime/pool.ts';
import { jacobianBounds } from './jacobian.ts';
import { ON_FREE } from './kernels/constants.ts';
import { levelSetRecord } from './scene-record.ts';
import type { Scene } from './scene.ts';
import { TET_EDGES } from './shape-functions.ts';
import { sixVolumes, type TetMesh } from './tet-mesh.ts';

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

/** The least Jacobian of a curved element, as a share of the straight one's. */
const LEAST_JACOBIAN = 0.25;

export function curveMesh(pool: Pool, mesh: TetMesh, scene: Scene, levelSet: LevelSet): CurvedMesh {
  return curveBy(pool, mesh, (curved, straight) =>
    keepVolume(curved, straight, projectEdges(pool, curved, scene, levelSet)),
  );
}

/** `project` moves the nodes from their `straight` places, and gives the edge nodes their flags. */
export function curveBy(
  pool: Pool,
  mesh: TetMesh,
  project: (curved: CurvedMesh, straight: Float64Array) => void,
): CurvedMesh {
  const corners = mesh.flags.length;
  const { elements, boundary, ends } = addEdgeNodes(mesh);
  const nodes = corners + ends.length / 2;
  const straight = new Float64Array(3 * nodes);
  straight.set(mesh.positions);
  for (let i = 3 * corners; i < straight.length; i++) {
    const edge = 2 * (Math.floor(i / 3) - corners);
    straight[i] = (straight[3 * ends[edge] + (i % 3)] + straight[3 * ends[edge + 1] + (i % 3)]) / 2;
  }
  const flags = new Uint8Array(nodes);
  flags.set(mesh.flags);
  const curved = { positions: straight.slice(), elements, boundary, flags, ends, volume: 0 };
  project(curved, straight);
  curved.volume = pool.heap.scope(() => {
    const shapes = pool.heap.lendAll({ positions: curved.positions, straight, linear: mesh.elements });
    const volume = straightenUntilValid(pool, elements, shapes);
    curved.positions.set(shapes.positions);
    return volume;
  });
  return curved;
}

/** Edge nodes are numbered as the elements reach them, which keeps neighbours near in memory. */
function addEdgeNodes(mesh: TetMesh): Pick<CurvedMesh, 'elements' | 'boundary' | 'ends'> {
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

/** Returns the edge nodes that lie on the level set. */
function projectEdges(pool: Pool, mesh: CurvedMesh, scene: Scene, levelSet: LevelSet): Int32Array {
  const { heap } = pool;
  const corners = mesh.flags.length - mesh.ends.length / 2;
  const listed = new Uint8Array(mesh.flags.length);
  const nodes = mesh.boundary.filter((node) => node >= corners && !listed[node]++);
  return heap.scope(() => {
    const [positions, flags] = [heap.copy(mesh.positions), heap.copy(mesh.flags)];
    const onLevelSet = heap.bytes(nodes.length);
    const inputs = { scene: scene.record, levelSet: levelSetRecord(heap, levelSet), positions, flags };
    const edges = { nodes: heap.copy(nodes), corners, ends: heap.copy(mesh.ends) };
    pool.kernel('projectEdgeNodes', nodes.length, 1024, { ...inputs, ...edges, onLevelSet });
    mesh.positions.set(positions);
    mesh.flags.set(flags);
    return nodes.filter((_, n) => onLevelSet[n]);
  });
}

/**
 * The optimizer's volume is that of the flat triangles, which cut inside a convex level set. So the smooth surface
 * is moved back by the mean sag round each vertex, and then encloses the same volume as they do.
 */
function keepVolume(
  { positions, flags, ends }: CurvedMesh,
  straight: Float64Array,
  onLevelSet: Int32Array,
): void {
  const corners = flags.length - ends.length / 2;
  const sags = new Float64Array(4 * corners);
  for (const node of onLevelSet) {
    for (const end of ends.subarray(2 * (node - corners), 2 * (node - corners + 1))) {
      if (flags[end] !== ON_FREE) continue;
      for (let k = 0; k < 3; k++) sags[4 * end + k] += positions[3 * node + k] - straight[3 * node + k];
      sags[4 * end + 3]++;
    }
  }
  for (let node = 0; node < flags.length; node++) {
    for (let side = 0; side < 2; side++) {
      const end = node < corners ? node : ends[2 * (node - corners) + side];
      for (let k = 0; k < 3 && sags[4 * end + 3]; k++)
        positions[3 * node + k] -= sags[4 * end + k] / sags[4 * end + 3] / 2;
    }
  }
}

/** Takes the nodes of a doubtful element back towards their straight places until none is left. Returns the volume. */
function straightenUntilValid(
  pool: Pool,
  elements: Int32Array,
  { positions, straight, linear }: { positions: Doubles; straight: Doubles; linear: Ints },
): number {
  const quality = (at: Doubles, element: number): number =>
    pool.call('elementQuality', { positions: at, elements: linear, element });
  const count = elements.length / 10;
  const volumes = new Float64Array(count);
  const bounds = new Float64Array(2);
  let moved = Uint8Array.from(
    { length: positions.length / 3 },
    (_, n) => +[0, 1, 2].some((k) => positions[3 * n + k] !== straight[3 * n + k]),
  );
  for (let round = 0, again = true; again; round++) {
    const next = new Uint8Array(moved.length);
    again = false;
    for (let e = 0; e < count; e++) {
      let touched = 0;
      for (let n = 10 * e; n < 10 * e + 10; n++) touched |= moved[elements[n]];
      if (round > 0 && !touched) continue;
      volumes[e] = sixVolumes(
        straight,
        linear[4 * e],
        linear[4 * e + 1],
        linear[4 * e + 2],
        linear[4 * e + 3],
      );
      if (!touched) continue;
      jacobianBounds(positions, elements, e, bounds);
      const least = Math.min(1, quality(straight, e));
      if (bounds[0] < LEAST_JACOBIAN * volumes[e] || quality(positions, e) < least) {
        for (let n = 10 * e; n < 10 * e + 10; n++) next[elements[n]] = 1;
        again = true;
      }
      volumes[e] = bounds[1];
    }
    for (let i = 0; i < positions.length; i++) {
      if (next[Math.floor(i / 3)])
        positions[i] = straight[i] + (round < 4 ? 0.6 * (positions[i] - straight[i]) : 0);
    }
    moved = next;
  }
  return volumes.reduce((sum, volume) => sum + volume, 0) / 6;
}
