/**
 * The zero surface of samples on a grid, by Gibson's surface nets: a vertex in each cube that it crosses, and a quadrilateral
 * round each crossed edge. Its triangles are far more even than those of marching cubes, so their normals are too.
 */
import type { Vec3 } from '../../src-shared/vector.ts';
import type { Surface } from '../geometry/surface.ts';
import { sixVolumes } from './tet-mesh.ts';

/** What a sample becomes that must join the solid. */
const JUST_INSIDE = -1e-3;
/** Each vertex goes so often towards the middle of its neighbours, and back onto the surface. */
const RELAXATIONS = 3;

/** `values` are negative inside, with x fastest, and positive all round the border. It may change them. Positions are in samples. */
export function surfaceNets(values: Float32Array, counts: Vec3): Surface {
  const steps = [1, counts[0], counts[0] * counts[1]];
  const corners = Int32Array.from(
    { length: 8 },
    (_, c) => (c & 1) + (c & 2 ? steps[1] : 0) + (c & 4 ? steps[2] : 0),
  );
  const cubes = joinPinches(values, corners);
  const vertexOf = new Int32Array(values.length);
  const positions = new Float64Array(3 * cubes.length);
  cubes.forEach((cube, v) => {
    vertexOf[cube] = v;
    for (let k = 0; k < 3; k++) positions[3 * v + k] = (Math.floor(cube / steps[k]) % counts[k]) + 0.5;
  });
  const quads: number[] = [];
  for (const cube of cubes) {
    for (let k = 0; k < 3; k++) {
      if (values[cube] < 0 === values[cube + steps[k]] < 0) continue;
      const u = steps[(k + (values[cube] < 0 ? 1 : 2)) % 3],
        v = steps[(k + (values[cube] < 0 ? 2 : 1)) % 3];
      quads.push(vertexOf[cube], vertexOf[cube - u], vertexOf[cube - u - v], vertexOf[cube - v]);
    }
  }
  for (let round = 0; round <= RELAXATIONS; round++) {
    if (round) relax(positions, quads);
    for (let v = 0; v < cubes.length; v++) project(values, counts, corners, positions, 3 * v);
  }
  const triangles = triangulate(positions, quads);
  return { positions, triangles, faceIds: new Uint32Array(triangles.length / 3) };
}

/** A bit for each corner of a cube that is inside. */
function maskAt(values: Float32Array, corners: Int32Array, cube: number): number {
  let mask = 0;
  for (let c = 0; c < 8; c++) mask |= +(values[cube + corners[c]] < 0) << c;
  return mask;
}

/** Whether the corners of a mask hang together along the cube's edges. */
function isConnected(mask: number): boolean {
  let reached = mask & -mask;
  for (let round = 0; round < 7; round++)
    for (let c = 0; c < 8; c++)
      if ((reached >> c) & 1) reached |= mask & ((1 << (c ^ 1)) | (1 << (c ^ 2)) | (1 << (c ^ 4)));
  return reached === mask;
}

/** The corners of each face of a cube. */
const FACES = [0x55, 0xaa, 0x33, 0xcc, 0x0f, 0xf0];

/** For each mask, whether the solid or the air in the cube, or in a face of it, touches itself only in an edge or a point. */
const PINCHED = Uint8Array.from(
  { length: 256 },
  (_, mask) => +[0xff, ...FACES].some((part) => !isConnected(mask & part) || !isConnected(~mask & part)),
);

/** Adds samples to the solid until no cube is pinched, which makes the surface a manifold. Gives the cubes that it crosses. */
function joinPinches(values: Float32Array, corners: Int32Array): Int32Array {
  const crossed = new Set<number>();
  const open: number[] = [];
  const visit = (cube: number): void => {
    const mask = maskAt(values, corners, cube);
    if (mask && mask !== 0xff) crossed.add(cube);
    if (PINCHED[mask]) open.push(cube);
  };
  // A cube with a corner at the end of the band is not crossed.
  for (let cube = 0; cube < values.length - corners[7]; cube++)
    if (Math.abs(values[cube]) < 1.99) visit(cube);
  for (let cube = open.pop(); cube !== undefined; cube = open.pop()) {
    const at = cube;
    if (!PINCHED[maskAt(values, corners, at)]) continue;
    const [nearest] = [...corners]
      .map((corner) => at + corner)
      .filter((s) => values[s] >= 0)
      .sort((a, b) => values[a] - values[b]);
    values[nearest] = JUST_INSIDE;
    for (const corner of corners) visit(nearest - corner);
  }
  return Int32Array.from(crossed)
    .filter((cube) => maskAt(values, corners, cube) !== 0xff)
    .sort();
}

function relax(positions: Float64Array, quads: number[]): void {
  const [sums, counts] = [new Float64Array(positions.length), new Uint8Array(positions.length / 3)];
  for (let i = 0; i < quads.length; i++) {
    const next = quads[i & 3 ? i - 1 : i + 3];
    counts[quads[i]]++;
    for (let k = 0; k < 3; k++) sums[3 * quads[i] + k] += positions[3 * next + k];
  }
  for (let i = 0; i < positions.length; i++)
    positions[i] = (positions[i] + sums[i] / counts[Math.floor(i / 3)]) / 2;
}

/** Newton's steps to the zero of the trilinear values, of half a sample at most. */
function project(
  values: Float32Array,
  counts: Vec3,
  corners: Int32Array,
  positions: Float64Array,
  at: number,
): void {
  for (let step = 0; step < 2; step++) {
    const i = Math.floor(positions[at]),
      j = Math.floor(positions[at + 1]),
      k = Math.floor(positions[at + 2]);
    const u = positions[at] - i,
      v = positions[at + 1] - j,
      w = positions[at + 2] - k;
    let value = 0,
      x = 0,
      y = 0,
      z = 0;
    for (let c = 0, cube = i + counts[0] * (j + counts[1] * k); c < 8; c++) {
      const own = values[cube + corners[c]];
      const a = c & 1 ? u : 1 - u,
        b = c & 2 ? v : 1 - v,
        d = c & 4 ? w : 1 - w;
      value += a * b * d * own;
      x += (c & 1 ? own : -own) * b * d;
      y += (c & 2 ? own : -own) * a * d;
      z += (c & 4 ? own : -own) * a * b;
    }
    const slope = Math.sqrt(x * x + y * y + z * z) + 1e-9;
    const move = Math.max(-0.5, Math.min(0.5, value / slope)) / slope;
    positions[at] -= move * x;
    positions[at + 1] -= move * y;
    positions[at + 2] -= move * z;
  }
}

/** Each quadrilateral is cut along the diagonal that leaves it convex. */
function triangulate(p: Float64Array, quads: number[]): Uint32Array {
  const triangles = new Uint32Array(1.5 * quads.length);
  for (let q = 0, t = 0; q < quads.length; q += 4, t += 6) {
    const first = +(sixVolumes(p, quads[q], quads[q + 1], quads[q + 2], quads[q + 3]) > 0);
    for (let n = 0; n < 6; n++) triangles[t + n] = quads[q + ((first + (n < 3 ? n : n - 1)) & 3)];
  }
  return triangles;
}
