/** Supports whose directions follow the CAD faces: frictionless ones, and those on a bore or a shaft. */
import { studyError, type StudyPath } from '../../../src-shared/errors.ts';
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
} from '../../../src-shared/vector.ts';
import { vertexNormals } from '../../geometry/curved-triangles.ts';
import { type Cylinder, describeFaces, type Face, wholeCylinders } from '../../geometry/face-shapes.ts';
import { areaOf, between, centroidOf, type Corners, cornersOf, diagonalOf } from '../../geometry/measure.ts';
import type { Surface } from '../../geometry/surface.ts';
import { buildTriangleTree, TreeQuery } from '../../geometry/triangle-tree.ts';
import type { PatchSurface } from '../surface-integral.ts';
import type { Slack, Support } from './support.ts';

/** Two faces that meet at a node within this cosine are one smooth surface. At a sharper edge both hold it. */
const SMOOTH = Math.cos((20 * Math.PI) / 180);
/** In radians: how well the axis of a cylinder is known, and the normal of any other curved face. */
const DOUBT = { plane: 0, cylinder: 1e-3, other: 0.02 };
/** A node looks for its normal this share of the way into its triangle, so as to stay on that one's face. */
const INWARD = 0.03;

/** The directions to hold at a point of a face. `inner` is a point beside it that is surely on that face. */
type Guide = (face: Face, point: Vec3, inner: Vec3) => Vec3[];

/** The CAD triangles of a patch, for finding what lies under a point. */
class PatchFaces {
  /** By their ids. The parts of one cylinder all have the same axis. */
  readonly faces: Map<number, Face>;
  readonly slack: Slack;
  private readonly domain: Surface;
  private readonly members: number[];
  private readonly query: TreeQuery;
  private normals: Float64Array | undefined;

  constructor(domain: Surface, { triangles }: PatchSurface) {
    const all = new Map(describeFaces(domain).map((face) => [face.id, face]));
    for (const parts of wholeCylinders(domain)) for (const { id } of parts) all.set(id, { ...parts[0], id });
    // Slivers have no direction to speak of.
    this.members = [...triangles].filter((t) => all.has(domain.faceIds[t]));
    this.faces = new Map(this.members.map((t) => [domain.faceIds[t], all.get(domain.faceIds[t]) as Face]));
    this.domain = domain;
    this.query = new TreeQuery(
      buildTriangleTree(
        domain.positions,
        this.members.flatMap((t) => pointAt(domain.triangles, t)),
      ),
    );
    const angle = Math.max(0, ...[...this.faces.values()].map(({ kind }) => DOUBT[kind]));
    this.slack = { angle, size: diagonalOf(this.query.tree.corners) };
  }

  faceAt(point: Vec3): Face | undefined {
    return this.faces.get(this.domain.faceIds[this.triangleAt(point)]);
  }

  /** Of the smooth surface that the triangles stand for. */
  normalAt(point: Vec3): Vec3 {
    const triangle = this.triangleAt(point);
    const [corners, foot] = [cornersOf(this.domain, triangle), pointAt(this.query.point, 0)];
    const normals = (this.normals ??= vertexNormals(this.domain));
    const parts = corners.map((_, k) =>
      scale(pointAt(normals, 3 * triangle + k), areaOf(corners.with(k, foot) as Corners)),
    );
    return normalize(parts.reduce(add));
  }

  private triangleAt(point: Vec3): number {
    this.query.closest(...point);
    return this.members[this.query.triangle];
  }
}

function guidedSupport(patch: string, faces: PatchFaces, guide: Guide): Support {
  return {
    patch,
    slack: faces.slack,
    restraints(nodes, { positions, nodes: boundary, width, triangles }) {
      const sums = new Map<number, Vec3[]>();
      const hold = (node: number, face: Face | undefined, middle: Vec3): void => {
        const [point, own] = [pointAt(positions, node), sums.get(node) ?? []];
        for (const direction of face ? guide(face, point, between(point, middle, INWARD)) : []) {
          const like = own.findIndex((sum) => Math.abs(dot(sum, direction)) > SMOOTH * length(sum));
          if (like < 0) own.push(direction);
          else own[like] = add(own[like], scale(direction, Math.sign(dot(own[like], direction))));
        }
        sums.set(node, own);
      };
      for (const t of triangles) {
        const middle = centroidOf(
          [0, 1, 2].map((k) => pointAt(positions, boundary[width * t + k])) as Corners,
        );
        const face = faces.faceAt(middle);
        for (let i = width * t; i < width * (t + 1); i++) hold(boundary[i], face, middle);
      }
      for (const node of nodes.filter((one) => !sums.has(one)))
        hold(node, faces.faceAt(pointAt(positions, node)), pointAt(positions, node));
      return [...sums].flatMap(([node, own]) => own.map((sum) => ({ node, direction: normalize(sum) })));
    },
  };
}

function radialAt({ axis, axisPoint }: Cylinder, point: Vec3): Vec3 {
  const spoke = subtract(point, axisPoint);
  return normalize(subtract(spoke, scale(axis, dot(spoke, axis))));
}

export function frictionlessSupport(domain: Surface, surface: PatchSurface): Support {
  const faces = new PatchFaces(domain, surface);
  return guidedSupport(surface.patch, faces, (face, point, inner) => [
    face.kind === 'plane'
      ? face.normal
      : face.kind === 'cylinder'
        ? radialAt(face, point)
        : faces.normalAt(inner),
  ]);
}

/** Each cylinder of the patch is held about its own axis. */
export function cylindricalSupport(
  domain: Surface,
  surface: PatchSurface,
  held: ('radial' | 'axial' | 'tangential')[],
  path: StudyPath,
): Support {
  const faces = new PatchFaces(domain, surface);
  const stray = [...faces.faces.values()].find(({ kind }) => kind !== 'cylinder');
  if (stray)
    throw studyError(
      path,
      `face ${stray.id} of patch "${surface.patch}" is ${stray.kind === 'plane' ? 'flat' : 'no cylinder'}, so it has no ${held[0]} direction. ` +
        'Pick only a bore or a shaft, or hold the face by "normal" or along x, y and z.',
    );
  return guidedSupport(surface.patch, faces, (face, point) => {
    const { axis } = face as Cylinder;
    const radial = radialAt(face as Cylinder, point);
    return held.map((name) => ({ radial, axial: axis, tangential: cross(axis, radial) })[name]);
  });
}
