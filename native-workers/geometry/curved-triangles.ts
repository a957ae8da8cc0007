/** The smooth surface that a tessellation stands for. */
import {
  add,
  cross,
  dot,
  length,
  normalize,
  pointAt,
  scale,
  subtract,
  type Vec3,
} from '../../src-shared/vector.ts';
import { planesOf } from './faces.ts';
import { cornersOf, normalOf } from './measure.ts';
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
  const twins = twinsOf(triangles);
  const normals = vertexNormals(surface);
  const own = Array.from(triangles, (from, h) => {
    const span = subtract(pointAt(positions, triangles[nextEdge(h)]), pointAt(positions, from));
    const [start, end] = [normals[h], normals[nextEdge(h)]].map((normal) =>
      scale(normal, dot(span, normal) / 8),
    );
    const bulge = subtract(end, start);
    return scale(bulge, Math.min(1, most / length(bulge)));
  });
  const bulges = new Float64Array(3 * triangles.length);
  // Where a curved face meets a plane, their edge follows the curved one.
  own.forEach((bulge, h) => {
    const other = own[twins[h]] ?? bulge;
    const chosen = length(other) > length(bulge) ? other : bulge;
    if (length(chosen) > 1e-6 * most) bulges.set(chosen, 3 * h);
  });
  return bulges;
}

/** For each corner of each triangle, the mean by angle of the normals on its side of any sharp edge. */
function vertexNormals(surface: Surface): Vec3[] {
  const { triangles, faceIds } = surface;
  const planes = planesOf(surface);
  const corners = Array.from(faceIds, (_, t) => cornersOf(surface, t));
  const facets = corners.map(normalOf);
  const angles = Array.from(triangles, (_, h) => {
    const [at, next, last] = [0, 1, 2].map((k) => corners[triangleOf(h)][(h + k) % 3]);
    return Math.atan2(
      length(cross(subtract(next, at), subtract(last, at))),
      dot(subtract(next, at), subtract(last, at)),
    );
  });
  const fans = Map.groupBy(triangles.keys(), (h) => triangles[h]);
  return Array.from(triangles, (vertex, h) => {
    const facet = facets[triangleOf(h)];
    if (planes[faceIds[triangleOf(h)]]) return facet;
    let sum: Vec3 = [0, 0, 0];
    for (const other of fans.get(vertex) ?? []) {
      const t = triangleOf(other);
      const cosine = dot(facet, facets[t]);
      if (planes[faceIds[t]] && cosine > TANGENT) return facets[t];
      if (!planes[faceIds[t]] && cosine > SMOOTH) sum = add(sum, scale(facets[t], angles[other]));
    }
    return normalize(sum);
  });
}
