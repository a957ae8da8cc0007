/** The mass of a part and of what it carries, and the forces that an acceleration in m/s² puts on them. */
import { add, cross, dot, length, pointAt, scale, subtract, type Vec3 } from '../../src-shared/vector.ts';
import { areaVector, cornersOf } from '../geometry/measure.ts';
import type { Surface } from '../geometry/surface.ts';
import { symmetricEigen } from '../linalg/eigen.ts';
import type { Model } from '../model/model.ts';
import type { PartMesh } from '../records.ts';
import { type AffineField, componentAt, fieldAt, scaledField } from './affine-field.ts';
import { nodesPerElement } from './assembly.ts';
import { forEachGaussPoint } from './element-gradients.ts';
import { remoteLoad } from './loads/force.ts';
import type { Load, Totals } from './loads/load.ts';
import { areaAndCentre, type PatchSurface, patchSurface } from './surface-integral.ts';
import { TET_EDGES } from '../mesh/shape-functions.ts';

/** For each node ∫N dV, and the point ∫N x dV over that. An affine field at those points gives its nodal forces. */
interface Lumps {
  volumes: Float64Array;
  points: Float64Array;
}

export class Inertia {
  /** In kg/mm³. */
  readonly density: number;
  private readonly domain: Surface;
  private readonly carried: { surface: PatchSurface; mass: number; point: Vec3 }[];
  private equivalent: { volume: number; points: Vec3[] } | undefined;

  constructor(model: Model) {
    this.density = 1e-9 * model.material.density;
    this.domain = model.domain;
    this.carried = (model.study.masses ?? []).map(({ patch, mass, at }) => {
      const surface = patchSurface(model, patch);
      return { surface, mass, point: at ?? areaAndCentre(surface).centre };
    });
  }

  /** The part's own load, and then that of each carried mass. */
  loads(acceleration: AffineField): Load[] {
    const field = scaledField(acceleration, this.density);
    const own: Load = {
      isZero: [field.value, ...field.slopes].every((one) => length(one) === 0),
      field,
      totals: () => this.totalsOf(field),
      addForces(forces, { mesh }) {
        const { volumes, points } = lumpsOf(mesh);
        for (let n = 0; n < volumes.length; n++)
          for (let k = 0; k < 3; k++) forces[3 * n + k] += volumes[n] * componentAt(field, points, n, k);
      },
    };
    const carried = this.carried.map(({ surface, mass, point }) =>
      remoteLoad(surface, scale(fieldAt(acceleration, point), mass), point),
    );
    return [own, ...carried];
  }

  /** On the whole design space. */
  private totalsOf(field: AffineField): Totals {
    const { volume, points } = (this.equivalent ??= equivalentPoints(this.domain));
    const centre = scale(points.reduce(add), 1 / points.length);
    const forces = points.map((point) => scale(fieldAt(field, point), volume / points.length));
    return {
      centre,
      force: forces.reduce(add),
      moment: forces.map((force, i) => cross(subtract(points[i], centre), force)).reduce(add),
      gross: forces.reduce((sum, force) => sum + length(force), 0),
    };
  }
}

/** Six equal masses that have a solid's centre and moments of inertia. */
function equivalentPoints(solid: Surface): { volume: number; points: Vec3[] } {
  const apex = pointAt(solid.positions, solid.triangles[0]);
  const second = [0, 1, 2].map((): Vec3 => [0, 0, 0]);
  let [volume, first]: [number, Vec3] = [0, [0, 0, 0]];
  for (let t = 0; t < solid.faceIds.length; t++) {
    const corners = cornersOf(solid, t);
    const arms = corners.map((corner) => subtract(corner, apex));
    const [own, sum] = [dot(areaVector(corners), arms[0]) / 6, arms.reduce(add)];
    volume += own;
    first = add(first, scale(sum, own / 4));
    for (const arm of [...arms, sum])
      for (let i = 0; i < 3; i++) for (let j = 0; j < 3; j++) second[i][j] += (own * arm[i] * arm[j]) / 20;
  }
  const mean = scale(first, 1 / volume);
  const spread = second.map((row, i) => row.map((x, j) => x / volume - mean[i] * mean[j]));
  const points = symmetricEigen(spread).flatMap(({ value, vector }) =>
    [-1, 1].map((way) => add(add(apex, mean), scale(vector as Vec3, way * Math.sqrt(3 * value)))),
  );
  return { volume, points };
}

const lumped = new WeakMap<PartMesh, Lumps>();

/** A linear mesh has its mass at its nodes. */
function lumpsOf(mesh: PartMesh): Lumps {
  const known = lumped.get(mesh);
  if (known) return known;
  const { elements, positions, order } = mesh;
  const [volumes, moments] = [new Float64Array(positions.length / 3), new Float64Array(positions.length)];
  const [shape, point] = [new Float64Array(nodesPerElement(mesh)), new Float64Array(3)];
  forEachGaussPoint(mesh, (first, _, volume, l) => {
    for (let n = 0; n < 4; n++) shape[n] = order === 1 ? l[n] : l[n] * (2 * l[n] - 1);
    for (let n = 4; n < shape.length; n++) shape[n] = 4 * l[TET_EDGES[n - 4][0]] * l[TET_EDGES[n - 4][1]];
    for (let n = 0; n < shape.length; n++) volumes[elements[first + n]] += volume * shape[n];
    for (let k = 0; order === 2 && k < 3; k++) {
      point[k] = 0;
      for (let n = 0; n < 10; n++) point[k] += shape[n] * positions[3 * elements[first + n] + k];
      for (let n = 0; n < 10; n++) moments[3 * elements[first + n] + k] += volume * shape[n] * point[k];
    }
  });
  const points = order === 1 ? positions : moments.map((moment, i) => moment / volumes[Math.floor(i / 3)]);
  lumped.set(mesh, { volumes, points });
  return { volumes, points };
}
