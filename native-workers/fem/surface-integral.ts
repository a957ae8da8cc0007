import { length, pointAt, type Vec3 } from '../../src-shared/vector.ts';
import { areaVector } from '../geometry/measure.ts';
import { triangleRule } from '../mesh/shape-functions.ts';
import type { Model } from '../model/model.ts';

/** Some triangles of a surface with `width` nodes each. */
export interface TriangleSet {
  positions: Float64Array;
  nodes: ArrayLike<number>;
  width: number;
  triangles: Iterable<number>;
}

export interface PatchSurface extends TriangleSet {
  patch: string;
}

/** A patch of the CAD surface. */
export function patchSurface({ domain, patches }: Model, patch: string): PatchSurface {
  const triangles = patches.find(({ name }) => name === patch)?.triangles ?? [];
  return { patch, positions: domain.positions, nodes: domain.triangles, width: 3, triangles };
}

/** `point` and `normal` are reused between calls. `first` is where the triangle begins in `nodes`. */
export type Integrand = (point: Vec3, normal: Vec3, area: number, first: number, shape: number[]) => void;

export function integrate({ positions, nodes, width, triangles }: TriangleSet, integrand: Integrand): void {
  const rule = triangleRule(width);
  const [point, normal, u, v] = [0, 1, 2, 3].map((): Vec3 => [0.5, 0.5, 0.5]);
  for (const triangle of triangles) {
    const first = width * triangle;
    for (const { weight, values, du, dv } of rule) {
      for (let k = 0; k < 3; k++) {
        const start = (point[k] = positions[3 * nodes[first] + k]);
        u[k] = v[k] = 0;
        for (let n = 1; n < width; n++) {
          const offset = positions[3 * nodes[first + n] + k] - start;
          point[k] += values[n] * offset;
          u[k] += du[n] * offset;
          v[k] += dv[n] * offset;
        }
      }
      for (let k = 0; k < 3; k++)
        normal[k] = u[(k + 1) % 3] * v[(k + 2) % 3] - u[(k + 2) % 3] * v[(k + 1) % 3];
      const size = Math.sqrt(normal[0] ** 2 + normal[1] ** 2 + normal[2] ** 2);
      if (size === 0) continue;
      for (let k = 0; k < 3; k++) normal[k] /= size;
      integrand(point, normal, weight * size, first, values);
    }
  }
}

/** Each node's share of the area, in the order of their first use. */
export function nodalAreas(set: TriangleSet): Map<number, number> {
  const { positions, nodes, width, triangles } = set;
  const areas = new Map<number, number>();
  if (width !== 3) {
    integrate(set, (_, __, area, first, shape) => {
      for (let n = 0; n < width; n++)
        areas.set(nodes[first + n], (areas.get(nodes[first + n]) ?? 0) + shape[n] * area);
    });
    return areas;
  }
  // A flat triangle has the same size at all points of the rule, which saves most of the work.
  const rule = triangleRule(3);
  for (const triangle of triangles) {
    const corner = (n: number): Vec3 => pointAt(positions, nodes[3 * triangle + n]);
    const size = length(areaVector([corner(0), corner(1), corner(2)]));
    for (let n = 0; size > 0 && n < 3; n++) {
      let area = areas.get(nodes[3 * triangle + n]) ?? 0;
      for (let i = 0; i < rule.length; i++) area += rule[i].values[n] * (rule[i].weight * size);
      areas.set(nodes[3 * triangle + n], area);
    }
  }
  return areas;
}

export function areaAndCentre(set: TriangleSet): { area: number; centre: Vec3 } {
  let total = 0;
  const centre: Vec3 = [0, 0, 0];
  integrate(set, (point, _, area) => {
    total += area;
    for (let k = 0; k < 3; k++) centre[k] += (area / total) * (point[k] - centre[k]);
  });
  return { area: total, centre };
}
