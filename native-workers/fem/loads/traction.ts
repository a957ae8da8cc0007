/**
 * Loads on a patch. Their total force and moment are integrated once over the CAD patch. On each mesh the nodal forces
 * are made to have exactly those, so that they do not drift as the mesh changes.
 */
import { studyError } from '../../../src-shared/errors.ts';
import { add, cross, dot, length, pointAt, scale, subtract, type Vec3 } from '../../../src-shared/vector.ts';
import { symmetricEigen } from '../../linalg/eigen.ts';
import { areaAndCentre, integrate, nodalAreas, type TriangleSet } from '../surface-integral.ts';
import type { Footprint, Load, LoadedMesh, Totals } from './load.ts';

/** In MPa, by the outward normal and the place. */
type Pressure = (normal: Vec3, point: Vec3) => number;

interface Traction extends Totals {
  /** What it leaves of the totals is spread linearly. */
  pressure?: Pressure;
}

const ZERO: Vec3 = [0, 0, 0];

export const tractionLoad = (patch: string, traction: Traction): Load => ({
  patch,
  isZero: length(traction.force) + length(traction.moment) === 0,
  totals: () => traction,
  addForces: (forces, part) => addTraction(forces, part, patch, traction),
});

export function pressureTraction(surface: TriangleSet, pressure: Pressure): Traction {
  const { centre } = areaAndCentre(surface);
  let [force, moment, gross] = [ZERO, ZERO, 0];
  integrate(surface, (point, normal, share) => {
    const push = scale(normal, -pressure(normal, point) * share);
    gross += length(push);
    force = add(force, push);
    moment = add(moment, cross(subtract(point, centre), push));
  });
  return { centre, force, moment, gross, pressure };
}

function addTraction(forces: Float64Array, part: LoadedMesh, patch: string, load: Traction): void {
  const { mesh } = part;
  const footprint = part.footprints.get(patch) as Footprint;
  const surface = { positions: mesh.positions, nodes: mesh.boundary, width: 3 * mesh.order };
  let { force, moment } = load;
  const apply = (node: number, push: Vec3): void => {
    for (let k = 0; k < 3; k++) forces[3 * node + k] += push[k];
  };
  const { pressure } = load;
  if (pressure && 'triangles' in footprint) {
    integrate({ ...surface, ...footprint }, (point, normal, area, first, shape) => {
      const push = scale(normal, -pressure(normal, point) * area);
      for (let n = 0; n < surface.width; n++) apply(mesh.boundary[first + n], scale(push, shape[n]));
      force = subtract(force, push);
      moment = subtract(moment, cross(subtract(point, load.centre), push));
    });
  }

  // The traction force / area + ω × (x - centroid) that gives what is still missing.
  const { nodes, areas, arms, total, centroid, axes } = spreadOf(part, patch);
  const missing = subtract(moment, cross(subtract(centroid, load.centre), force));
  let omega = ZERO;
  for (const { value, vector } of axes) {
    const about = dot(vector as Vec3, missing);
    if (value > 1e-6 * axes[2].value) omega = add(omega, scale(vector as Vec3, about / value));
    else if (
      !load.pressure &&
      Math.abs(about) > 0.01 * length(load.moment) &&
      length(load.moment) > length(load.force) * Math.sqrt(total)
    )
      throw studyError(
        ['patches', patch],
        'too narrow for this mesh to carry its moment. Choose a smaller mesh size.',
      );
  }
  nodes.forEach((node, n) => {
    for (let i = 0, j = 1, k = 2; i < 3; j = k, k = i++)
      forces[3 * node + i] += areas[n] * (force[i] / total + omega[j] * arms[n][k] - omega[k] * arms[n][j]);
  });
}

/** Each node's share of a patch that has a footprint. */
export function areasUnder({ mesh, footprints }: LoadedMesh, patch: string): Map<number, number> {
  const footprint = footprints.get(patch) as Footprint;
  if ('nodes' in footprint) return footprint.nodes;
  return nodalAreas({ positions: mesh.positions, nodes: mesh.boundary, width: 3 * mesh.order, ...footprint });
}

/** The nodes of a footprint with their areas, their arms from its centroid, and its principal moments about that. */
interface Spread {
  nodes: number[];
  areas: number[];
  arms: Vec3[];
  total: number;
  centroid: Vec3;
  axes: ReturnType<typeof symmetricEigen>;
}

/** All load cases share it. */
const spreads = new WeakMap<Footprint, Spread>();

function spreadOf(part: LoadedMesh, patch: string): Spread {
  const footprint = part.footprints.get(patch) as Footprint;
  const known = spreads.get(footprint);
  if (known) return known;
  const byNode = areasUnder(part, patch);
  const [nodes, areas] = [[...byNode.keys()], [...byNode.values()]];
  const [points, total] = [
    nodes.map((node) => pointAt(part.mesh.positions, node)),
    areas.reduce((a, b) => a + b),
  ];
  const centroid = points.reduce(
    (sum, point, n) => add(sum, scale(subtract(point, points[0]), areas[n] / total)),
    points[0],
  );
  const arms = points.map((point) => subtract(point, centroid));
  const inertia = [0, 1, 2].map(() => [0, 0, 0]);
  arms.forEach((r, n) => {
    for (let i = 0; i < 3; i++)
      for (let j = 0; j < 3; j++) inertia[i][j] += areas[n] * ((i === j ? dot(r, r) : 0) - r[i] * r[j]);
  });
  const spread = { nodes, areas, arms, total, centroid, axes: symmetricEigen(inertia) };
  spreads.set(footprint, spread);
  return spread;
}
