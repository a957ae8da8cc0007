import { cross, dot, length, pointAt, subtract, type Vec3 } from '../../src-shared/vector.ts';
import { areaOf, cornersOf, longestEdge, noiseOf, normalOf } from './measure.ts';
import type { Surface } from './surface.ts';
import {
  DisjointSets,
  edgeLength,
  labelCount,
  regionsOf,
  type Soup,
  triangleOf,
  twinsOf,
} from './topology.ts';

/** Triangles meeting at more than this belong to different faces. A twelve-sided bore is still one face. */
const CREASE_COSINE = Math.cos((32 * Math.PI) / 180);

/** Unit normals; undefined for a triangle so thin that rounding decides which way it looks. */
function reliableNormals(soup: Soup): (Vec3 | undefined)[] {
  const thinnest = noiseOf(soup.positions);
  return Array.from(soup.faceIds, (_, t) => {
    const corners = cornersOf(soup, t);
    return 2 * areaOf(corners) > thinnest * longestEdge(corners) ? normalOf(corners) : undefined;
  });
}

/** Gives a triangle file its faces: the smooth regions between creases. */
export function withSmoothFaces(soup: Soup): Soup {
  const twins = twinsOf(soup.triangles);
  const normals = reliableNormals(soup);
  const slivers: number[] = [];
  const sets = new DisjointSets(normals.length);
  twins.forEach((twin, h) => {
    if (twin < h) return;
    const [a, b] = [normals[triangleOf(h)], normals[triangleOf(twin)]];
    if (!a || !b) slivers.push(h);
    else if (dot(a, b) > CREASE_COSINE) sets.join(triangleOf(h), triangleOf(twin));
  });
  // Slivers join across their longest edges first, and never link two sides of a crease.
  const looks = normals.slice();
  const sliverSets = new DisjointSets(normals.length);
  for (const h of slivers.sort((a, b) => edgeLength(soup, b) - edgeLength(soup, a))) {
    const [s, t] = [sliverSets.find(triangleOf(h)), sliverSets.find(triangleOf(twins[h]))];
    const [a, b] = [looks[s], looks[t]];
    if (a && b && dot(a, b) <= CREASE_COSINE) continue;
    sets.join(s, t);
    sliverSets.join(s, t);
    looks[Math.min(s, t)] = a ?? b;
  }
  return { ...soup, faceIds: sets.labels() };
}

export const shiftFaceIds = (soup: Soup, offset: number): Soup => ({
  ...soup,
  faceIds: soup.faceIds.map((id) => id + offset),
});

/**
 * Numbers the faces from 0 after a Boolean, in the order of their former ids. As in CAD, a face cut apart
 * becomes several, and flush planes of different operands become one.
 */
export function renumberFaces(surface: Surface, operandOf: (faceId: number) => number = () => 0): Surface {
  const { faceIds, positions } = surface;
  const twins = twinsOf(surface.triangles);
  const planes = planesOf(surface);
  const regions = regionsOf(twins, (s, t) => {
    if (faceIds[s] === faceIds[t]) return true;
    const [a, b] = [planes[faceIds[s]], planes[faceIds[t]]];
    return !!a && !!b && operandOf(faceIds[s]) !== operandOf(faceIds[t]) && dot(a, b) > 1 - 1e-10;
  });
  // Pieces of one face are ordered by their lowest corners, which do not depend on the order of triangles.
  const keys = Array.from({ length: labelCount(regions) }, (_, region) => [
    Infinity,
    Infinity,
    Infinity,
    Infinity,
    region,
  ]);
  surface.triangles.forEach((vertex, h) => {
    const key = keys[regions[triangleOf(h)]];
    key[0] = Math.min(key[0], faceIds[triangleOf(h)]);
    for (let k = 0; k < 3; k++) key[k + 1] = Math.min(key[k + 1], positions[3 * vertex + k]);
  });
  keys.sort((a, b) => a[0] - b[0] || a[1] - b[1] || a[2] - b[2] || a[3] - b[3]);
  const ranks = new Uint32Array(keys.length);
  keys.forEach((key, rank) => (ranks[key[4]] = rank));
  return { ...surface, faceIds: regions.map((region) => ranks[region]) };
}

/** For each face its normal if it is flat. */
export function planesOf(soup: Soup): (Vec3 | undefined)[] {
  const { faceIds, positions, triangles } = soup;
  const largest = Array.from({ length: labelCount(faceIds) }, () => ({ area: 0, triangle: 0 }));
  faceIds.forEach((face, triangle) => {
    const area = areaOf(cornersOf(soup, triangle));
    if (area > largest[face].area) largest[face] = { area, triangle };
  });
  const planes = largest.map(({ area, triangle }) =>
    area ? normalOf(cornersOf(soup, triangle)) : undefined,
  );
  const tolerance = 5 * noiseOf(positions);
  triangles.forEach((vertex, h) => {
    const face = faceIds[triangleOf(h)];
    const normal = planes[face];
    if (!normal) return;
    const offset = subtract(
      pointAt(positions, vertex),
      pointAt(positions, triangles[3 * largest[face].triangle]),
    );
    if (Math.abs(dot(offset, normal)) > tolerance) planes[face] = undefined;
  });
  return planes;
}

/**
 * For each face a bound on how far its triangles lie from the curved surface they stand for; zero for a plane.
 * A chord of width w between facets that turn by θ sags by wθ/8. Half as much again covers uneven triangles.
 */
export function chordErrors(soup: Soup): Float64Array {
  const { faceIds } = soup;
  const normals = reliableNormals(soup);
  const sags = new Float64Array(faceIds.length);
  twinsOf(soup.triangles).forEach((twin, h) => {
    if (twin < h) return;
    const [s, t] = [triangleOf(h), triangleOf(twin)];
    const [a, b] = [normals[s], normals[t]];
    if (!a || !b || faceIds[s] !== faceIds[t] || dot(a, b) < CREASE_COSINE) return;
    const width =
      (2 * Math.min(areaOf(cornersOf(soup, s)), areaOf(cornersOf(soup, t)))) / edgeLength(soup, h);
    const sag = (width * length(cross(a, b))) / 8;
    sags[s] += sag;
    sags[t] += sag;
  });
  const errors = new Float64Array(labelCount(faceIds));
  faceIds.forEach((face, t) => (errors[face] = Math.max(errors[face], 1.5 * sags[t])));
  return errors;
}
