/** The smooth surface that a tessellation stands for. */
import { dot, length, normalize, pointAt, scale, subtract, type Vec3 } from '../../src-shared/vector.ts';
import { planesOf } from './faces.ts';
import { areaVector, cornersOf } from './measure.ts';
import type { Surface } from './surface.ts';
import { nextEdge, triangleOf, twinsOf } from './topology.ts';

/** Cosines: facets within the first are on one smooth surface, and a plane within the second is tangent to a facet. */
const [SMOOTH, TANGENT] = [Math.cos((20 * Math.PI) / 180), Math.cos(0.075)];

/**
 * Nine for each triangle: the way from the middle of each of its edges 01, 12 and 20 to the surface, if the edges leave
 * each vertex square to its normal, as in point-normal triangles (Vlachos et al. 2001).
 * None is longer than `most`, so that the facets of a coarse file remain facets.
 */
export function smoothBulges(surface: Surface, most: number): Float64Array {
  const { positions, triangles } = surface;
  const normals = vertexNormals(surface);
  const [own, lengths] = [new Float64Array(3 * triangles.length), new Float64Array(triangles.length)];
  for (let h = 0; h < triangles.length; h++) {
    const span = subtract(pointAt(positions, triangles[nextEdge(h)]), pointAt(positions, triangles[h]));
    const start = pointAt(normals, h),
      end = pointAt(normals, nextEdge(h));
    const bulge = subtract(scale(end, dot(span, end) / 8), scale(start, dot(span, start) / 8));
    lengths[h] = Math.min(most, length(bulge));
    if (lengths[h] > 1e-6 * most) put(own, h, scale(bulge, lengths[h] / length(bulge)));
  }
  const bulges = own.slice();
  // Where a curved face meets a plane, their edge follows the curved one.
  twinsOf(triangles).forEach((twin, h) => lengths[twin] > lengths[h] && put(bulges, h, pointAt(own, twin)));
  return bulges;
}

function put(vectors: Float64Array, index: number, vector: Vec3): void {
  for (let k = 0; k < 3; k++) vectors[3 * index + k] = vector[k];
}

/** For each corner of each triangle, the mean by angle of the normals on its side of any sharp edge. */
export function vertexNormals(surface: Surface): Float64Array {
  const { positions, triangles, faceIds } = surface;
  const planes = planesOf(surface);
  const [facets, angles] = [new Float64Array(triangles.length), new Float64Array(triangles.length)];
  // The corners at each vertex form a list.
  const [heads, links] = [new Int32Array(positions.length / 3).fill(-1), new Int32Array(triangles.length)];
  for (let t = faceIds.length - 1; t >= 0; t--) {
    const corners = cornersOf(surface, t);
    const normal = areaVector(corners);
    put(facets, t, normalize(normal));
    for (let k = 0, h = 3 * t; k < 3; k++, h++) {
      const along = dot(
        subtract(corners[(k + 1) % 3], corners[k]),
        subtract(corners[(k + 2) % 3], corners[k]),
      );
      angles[h] = Math.atan2(length(normal), along);
      links[h] = heads[triangles[h]];
      heads[triangles[h]] = h;
    }
  }
  const normalAt = (h: number): Vec3 => {
    const facet = pointAt(facets, triangleOf(h));
    if (planes[faceIds[triangleOf(h)]]) return facet;
    const sum: Vec3 = [0, 0, 0];
    for (let other = heads[triangles[h]]; other >= 0; other = links[other]) {
      const t = triangleOf(other);
      const cosine = facet[0] * facets[3 * t] + facet[1] * facets[3 * t + 1] + facet[2] * facets[3 * t + 2];
      if (planes[faceIds[t]] && cosine > TANGENT) return pointAt(facets, t);
      if (planes[faceIds[t]] || cosine <= SMOOTH) continue;
      for (let k = 0; k < 3; k++) sum[k] += facets[3 * t + k] * angles[other];
    }
    return normalize(sum);
  };
  const normals = new Float64Array(3 * triangles.length);
  for (let h = 0; h < triangles.length; h++) put(normals, h, normalAt(h));
  return normals;
}
