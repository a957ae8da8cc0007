/** The surface that the casting checks measure, and which of it is machined or cored. */
import type { ExemptSurface } from '../../../src-shared/casting-results.ts';
import { add, cross, dot, length, pointAt, scale, subtract, type Vec3 } from '../../../src-shared/vector.ts';
import { type Cylinder, describeFaces, type Face, wholeCylinders } from '../../geometry/face-shapes.ts';
import {
  areaOf,
  centroidOf,
  cornersOf,
  diagonalOf,
  enclosedVolume,
  longestEdge,
  normalOf,
} from '../../geometry/measure.ts';
import type { Surface } from '../../geometry/surface.ts';
import { buildTriangleTree, TreeQuery } from '../../geometry/triangle-tree.ts';
import type { Model } from '../../model/model.ts';
import { describePlace } from '../../problem/describe.ts';
import { flatBoundary } from '../../formats/boundary.ts';
import type { PartMesh } from '../../records.ts';

export interface CastingSkin {
  positions: Float64Array;
  triangles: Uint32Array;
  /** The mesh node of each vertex. */
  nodes: Int32Array;
  query: TreeQuery;
  volume: number;
  diagonal: number;
  domain: Surface;
  domainQuery: TreeQuery;
  /** The rest runs over the triangles. */
  normals: Float64Array;
  areas: Float64Array;
  /** The domain's triangle that each lies on, or -1. */
  under: Int32Array;
  /** 1 on a patch or a bore. */
  machined: Uint8Array;
  exempt: ExemptSurface[];
}

/** A triangle lies on the domain if its corners are within this share of its longest edge from it. */
const ON_DOMAIN = 0.03;
/** In radii of the bore. */
const CHAMFER_REACH = 1.5;

/** A six-node triangle becomes four. */
export function castingSkin(model: Model, mesh: PartMesh): CastingSkin {
  const { positions, nodes, ...flat } = flatBoundary(mesh);
  const triangles = new Uint32Array(flat.triangles.buffer);
  const { domain } = model;
  const diagonal = diagonalOf(positions);
  const domainQuery = new TreeQuery(buildTriangleTree(domain.positions, domain.triangles, diagonal / 30));
  const count = triangles.length / 3;
  const [normals, areas, under] = [
    new Float64Array(3 * count),
    new Float64Array(count),
    new Int32Array(count),
  ];
  const gaps = new Float64Array(nodes.length).map((_, v) =>
    domainQuery.closest(...pointAt(positions, v), diagonal / 100),
  );
  for (let t = 0; t < count; t++) {
    const corners = cornersOf({ positions, triangles }, t);
    const [normal, edge] = [normalOf(corners), longestEdge(corners)];
    normals.set(normal, 3 * t);
    areas[t] = areaOf(corners);
    under[t] = -1;
    if (
      Math.max(gaps[triangles[3 * t]], gaps[triangles[3 * t + 1]], gaps[triangles[3 * t + 2]]) >
      ON_DOMAIN * edge
    )
      continue;
    if (domainQuery.closest(...centroidOf(corners), edge / 2) >= edge / 2) continue;
    if (dot(normal, domainQuery.normal()) > 0.5) under[t] = domainQuery.triangle;
  }
  return {
    positions,
    triangles,
    nodes,
    diagonal,
    domain,
    domainQuery,
    normals,
    areas,
    under,
    query: new TreeQuery(buildTriangleTree(positions, triangles)),
    volume: enclosedVolume({ positions, triangles }),
    ...findMachined(model, under, areas),
  };
}

/** A fillet wraps less than 170°, so its centroid is further from the axis than sin 85° / 85° of its radius. */
function isBore(faces: (Face & Cylinder)[]): boolean {
  const moment = faces
    .map(({ centre, axisPoint, area }) => scale(subtract(centre, axisPoint), area))
    .reduce(add);
  return (
    faces[0].concave &&
    length(moment) < 0.672 * faces.reduce((sum, { area, radius }) => sum + area * radius, 0)
  );
}

/** The curved faces that adjoin a bore and stay close round its axis. */
function chamfersOf(domain: Surface, bore: (Face & Cylinder)[]): number[] {
  const { positions, triangles, faceIds } = domain;
  const [{ axis, axisPoint, radius }] = bore;
  const own = new Set(bore.map(({ id }) => id));
  const faceAt = (corner: number): number => faceIds[Math.floor(corner / 3)];
  const rim = new Set(triangles.filter((_, corner) => own.has(faceAt(corner))));
  const adjoining = new Set<number>();
  triangles.forEach((vertex, corner) => rim.has(vertex) && adjoining.add(faceAt(corner)));
  triangles.forEach((vertex, corner) => {
    if (!adjoining.has(faceAt(corner))) return;
    const fromAxis = length(cross(subtract(pointAt(positions, vertex), axisPoint), axis));
    if (fromAxis > CHAMFER_REACH * radius) adjoining.delete(faceAt(corner));
  });
  return describeFaces(domain).flatMap(({ id, kind }) => (kind === 'other' && adjoining.has(id) ? [id] : []));
}

function findMachined(
  { domain, patches }: Model,
  under: Int32Array,
  areas: Float64Array,
): Pick<CastingSkin, 'machined' | 'exempt'> {
  const machined = new Uint8Array(under.length);
  const exempt: ExemptSurface[] = [];
  const list = (
    kind: ExemptSurface['kind'],
    name: string,
    has: (domainTriangle: number) => boolean,
  ): void => {
    let area = 0;
    for (let t = 0; t < under.length; t++) {
      if (under[t] < 0 || machined[t] || !has(under[t])) continue;
      machined[t] = 1;
      area += areas[t];
    }
    if (area) exempt.push({ kind, name, area });
  };
  for (const { name, triangles } of patches) {
    const members = new Set(triangles);
    list('patch', name, (t) => members.has(t));
  }
  for (const faces of wholeCylinders(domain).filter(isBore)) {
    const ids = new Set([...faces.map(({ id }) => id), ...chamfersOf(domain, faces)]);
    const [{ radius, axisPoint }] = faces;
    list('bore', `⌀${+(2 * radius).toPrecision(3)} at ${describePlace(axisPoint)}`, (t) =>
      ids.has(domain.faceIds[t]),
    );
  }
  return { machined, exempt };
}

/** The sine of a triangle's angle to the draw: positive where it looks along it. */
export const riseOf = ({ normals }: CastingSkin, t: number, direction: Vec3): number =>
  normals[3 * t] * direction[0] + normals[3 * t + 1] * direction[1] + normals[3 * t + 2] * direction[2];

/** Unit normals at the vertices, weighted by area. */
export function vertexNormals({ positions, triangles, normals, areas }: CastingSkin): Float64Array {
  const sums = new Float64Array(positions.length);
  triangles.forEach((vertex, corner) => {
    const t = Math.floor(corner / 3);
    for (let k = 0; k < 3; k++) sums[3 * vertex + k] += areas[t] * normals[3 * t + k];
  });
  return sums.map((x, i) => x / (Math.hypot(...pointAt(sums, Math.floor(i / 3))) || 1));
}

/** The ids of the domain's faces that belong to a bore or its chamfers. */
export const exemptFaces = ({ domain }: Model): Set<number> =>
  new Set(
    wholeCylinders(domain)
      .filter(isBore)
      .flatMap((faces) => [...faces.map(({ id }) => id), ...chamfersOf(domain, faces)]),
  );
