/**
 * Loads on a patch. Their total force and moment are integrated once over the CAD patch. On each mesh the nodal forces
 * are made to have exactly those, so that they do not drift as the mesh changes.
 */
import { studyError } from '../../../src-shared/errors.ts';
import { add, cross, dot, length, pointAt, scale, subtract, type Vec3 } from '../../../src-shared/vector.ts';
import { symmetricEigen } from '../../linalg/eigen.ts';
import { areaAndCentre, integrate, nodalAreas, type TriangleSet } from '../surface-integral.ts';
import type { Footprint, Load, LoadedMesh } from './load.ts';

interface Traction {
  /** The patch's centre, which `moment` is about. */
  centre: Vec3;
  force: Vec3;
  moment: Vec3;
  /** Pressure as a function of the outward normal. What it leaves of the totals is spread linearly. */
  pressure?: (normal: Vec3) => number;
}

const ZERO: Vec3 = [0, 0, 0];

export const tractionLoad = (patch: string, traction: Traction): Load => ({
  patch,
  isZero: length(traction.force) + length(traction.moment) === 0,
  addForces: (forces, part) => addTraction(forces, part, patch, traction),
});

export function pressureTraction(surface: TriangleSet, pressure: (normal: Vec3) => number): Traction {
  const { centre } = areaAndCentre(surface);
  let [force, moment] = [ZERO, ZERO];
  integrate(surface, (point, normal, share) => {
    const push = scale(normal, -pressure(normal) * share);
    force = add(force, push);
    moment = add(moment, cross(subtract(point, centre), push));
  });
  return { centre, force, moment, pressure };
}

function addTraction(forces: Float64Array, part: LoadedMesh, patch: string, load: Traction): void {
  const { mesh } = part;
  const footprint = part.footprints.get(patch) as Footprint;
  const surface = { positions: mesh.positions, nodes: mesh.boundary, width: 3 * mesh.order };
  const areas = 'nodes' in footprint ? footprint.nodes : nodalAreas({ ...surface, ...footprint });
  let { force, moment } = load;
  const apply = (node: number, push: Vec3): void => {
    for (let k = 0; k < 3; k++) forces[3 * node + k] += push[k];
  };
  const { pressure } = load;
  if (pressure && 'triangles' in footprint) {
    integrate({ ...surface, ...footprint }, (point, normal, area, first, shape) => {
      const push = scale(normal, -pressure(normal) * area);
      for (let n = 0; n < surface.width; n++) apply(mesh.boundary[first + n], scale(push, shape[n]));
      force = subtract(force, push);
      moment = subtract(moment, cross(subtract(point, load.centre), push));
    });
  }

  // The traction force / area + ω × (x - centroid) that gives what is still missing.
  let [total, centroid] = [0, ZERO];
  const arm = (node: number): Vec3 =>
    subtract(subtract(pointAt(mesh.positions, node), load.centre), centroid);
  centroid = [...areas].reduce(
    (sum, [node, area]) => ((total += area), add(sum, scale(arm(node), area))),
    ZERO,
  );
  centroid = scale(centroid, 1 / total);
  const inertia = [0, 1, 2].map(() => [0, 0, 0]);
  for (const [node, area] of areas) {
    const r = arm(node);
    for (let i = 0; i < 3; i++)
      for (let j = 0; j < 3; j++) inertia[i][j] += area * ((i === j ? dot(r, r) : 0) - r[i] * r[j]);
  }
  const missing = subtract(moment, cross(centroid, force));
  const axes = symmetricEigen(inertia);
  let omega = ZERO;
  for (const { value, vector } of axes) {
    const about = dot(vector as Vec3, missing);
    if (value > 1e-6 * axes[2].value) omega = add(omega, scale(vector as Vec3, about / value));
    else if (!length(load.force) && Math.abs(about) > 0.01 * length(load.moment) && !load.pressure) {
      throw studyError(
        ['patches', patch],
        'too narrow for this mesh to carry its moment. Choose a smaller mesh size.',
      );
    }
  }
  for (const [node, area] of areas)
    apply(node, scale(add(scale(force, 1 / total), cross(omega, arm(node))), area));
}
