/** The surface that the casting checks measure, and which of it is machined or cored. */
import type { ExemptSurface } from '../../../src-shared/casting-results.ts';
import { dot, pointAt, type Vec3 } from '../../../src-shared/vector.ts';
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
import { type Boundary, flatBoundary } from '../../formats/boundary.ts';
import { machinedOf } from '../machined.ts';

export interface CastingSkin {
  positions: Float64Array;
  triangles: Uint32Array;
  /** The mesh node of each vertex. */
  nodes: Int32Array;
  /** The edges of the mesh are in so many pieces. */
  order: 1 | 2;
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
  /** 1 on a patch or a machined face. */
  machined: Uint8Array;
  exempt: ExemptSurface[];
}

/** A triangle lies on the domain if its corners are within this share of its longest edge from it. */
const ON_DOMAIN = 0.03;

/** A six-node triangle becomes four. */
export function castingSkin(model: Model, mesh: Boundary): CastingSkin {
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
  const onDomain = findOnDomain(mesh, domainQuery);
  for (let t = 0; t < count; t++) {
    const corners = cornersOf({ positions, triangles }, t);
    const [normal, edge] = [normalOf(corners), longestEdge(corners)];
    normals.set(normal, 3 * t);
    areas[t] = areaOf(corners);
    under[t] = -1;
    if (!onDomain[Math.floor(t / mesh.order ** 2)]) continue;
    if (domainQuery.closest(...centroidOf(corners), edge / 2) >= edge / 2) continue;
    if (dot(normal, domainQuery.normal()) > 0.5) under[t] = domainQuery.triangle;
  }
  return {
    positions,
    triangles,
    nodes,
    order: mesh.order,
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

/** For each triangle of the mesh, by its corners alone: the middle of an edge that had to be straightened is off a curved face. */
function findOnDomain({ positions, boundary, order }: Boundary, domain: TreeQuery): Uint8Array {
  return new Uint8Array(boundary.length / (3 * order)).map((_, t) => {
    const corners = cornersOf({ positions, triangles: boundary }, order * t);
    const reach = ON_DOMAIN * longestEdge(corners);
    return +corners.every((corner) => domain.closest(...corner, reach) < reach);
  });
}

function findMachined(
  model: Model,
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
  for (const { name, triangles } of model.patches) {
    const members = new Set(triangles);
    list('patch', name, (t) => members.has(t));
  }
  for (const { kind, name, faces } of machinedOf(model))
    list(kind, name, (t) => faces.includes(model.domain.faceIds[t]));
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
