/** Which faces of the design space are machined. They stay exact and need no draft, since their stock carries it. */
import { studyError } from '../../src-shared/errors.ts';
import { add, cross, dot, length, pointAt, scale, subtract, type Vec3 } from '../../src-shared/vector.ts';
import { type Cylinder, describeFaces, type Face, wholeCylinders } from '../geometry/face-shapes.ts';
import type { Surface } from '../geometry/surface.ts';
import { labelCount, membersOf, triangleOf, twinsOf } from '../geometry/topology.ts';
import type { Model } from '../model/model.ts';
import { describePlace } from '../problem/describe.ts';

export interface Bore {
  /** The ends of its axis. */
  from: Vec3;
  to: Vec3;
  radius: number;
}

export interface MachinedFaces {
  kind: 'bore' | 'face';
  name: string;
  faces: number[];
  bore?: Bore;
}

type Wall = (Face & Cylinder)[];

/** In radii of the bore. */
const CHAMFER_REACH = 1.5;
/** The cosine within which a plane is square to a bore. */
const SQUARE = 0.999;

/** A fillet wraps less than 170°, so its centroid is further from the axis than sin 85° / 85° of its radius. */
function isBore(faces: Wall): boolean {
  const moment = faces
    .map(({ centre, axisPoint, area }) => scale(subtract(centre, axisPoint), area))
    .reduce(add);
  return (
    faces[0].concave &&
    length(moment) < 0.672 * faces.reduce((sum, { area, radius }) => sum + area * radius, 0)
  );
}

/** The faces of a surface with their vertices and their neighbours. */
class FaceGraph {
  readonly faces: Map<number, Face>;
  private readonly surface: Surface;
  private readonly members: number[][];
  private readonly neighbours: Set<number>[];

  constructor(surface: Surface) {
    const { faceIds, triangles } = surface;
    this.surface = surface;
    this.faces = new Map(describeFaces(surface).map((face) => [face.id, face]));
    this.members = membersOf(faceIds);
    this.neighbours = this.members.map(() => new Set());
    twinsOf(triangles).forEach((twin, h) => {
      if (twin >= 0) this.neighbours[faceIds[triangleOf(h)]].add(faceIds[triangleOf(twin)]);
    });
  }

  pointsOf(id: number): Vec3[] {
    const { positions, triangles } = this.surface;
    return this.members[id].flatMap((t) => pointAt(triangles, t).map((vertex) => pointAt(positions, vertex)));
  }

  beside(ids: number[]): Face[] {
    const near = new Set(ids.flatMap((id) => [...this.neighbours[id]]));
    return [...near].flatMap((id) => (ids.includes(id) ? [] : (this.faces.get(id) ?? [])));
  }
}

/** With its chamfers: the curved faces that adjoin it and stay close round its axis. */
function boreOf(graph: FaceGraph, wall: Wall): Required<MachinedFaces> {
  const [{ axis, axisPoint, radius }] = wall;
  const own = wall.map(({ id }) => id);
  const isClose = (point: Vec3): boolean =>
    length(cross(subtract(point, axisPoint), axis)) <= CHAMFER_REACH * radius;
  const chamfers = graph
    .beside(own)
    .filter(({ id, kind }) => kind === 'other' && graph.pointsOf(id).every(isClose));
  const along = own.flatMap((id) => graph.pointsOf(id)).map((point) => dot(subtract(point, axisPoint), axis));
  const [from, to] = [Math.min, Math.max].map((pick) =>
    add(
      axisPoint,
      scale(
        axis,
        along.reduce((a, b) => pick(a, b)),
      ),
    ),
  );
  return {
    kind: 'bore',
    name: `⌀${+(2 * radius).toPrecision(3)} at ${describePlace(axisPoint)}`,
    faces: [...own, ...chamfers.map(({ id }) => id)],
    bore: { from, to, radius },
  };
}

const faceEntry = (id: number): MachinedFaces => ({ kind: 'face', name: `face ${id}`, faces: [id] });

/** Every bore, each plane that a patch lies on, and the planes at the ends of a bore that has a patch. */
export function proposeMachined({ domain, patches }: Pick<Model, 'domain' | 'patches'>): MachinedFaces[] {
  const graph = new FaceGraph(domain);
  const patched = new Set(patches.flatMap(({ triangles }) => [...triangles].map((t) => domain.faceIds[t])));
  const planes = new Set([...patched].filter((id) => graph.faces.get(id)?.kind === 'plane'));
  const bores = wholeCylinders(domain)
    .filter(isBore)
    .map((wall) => {
      const bore = boreOf(graph, wall);
      for (const end of wall.some(({ id }) => patched.has(id)) ? graph.beside(bore.faces) : [])
        if (end.kind === 'plane' && Math.abs(dot(end.normal, wall[0].axis)) > SQUARE) planes.add(end.id);
      return bore;
    });
  return [...bores, ...[...planes].sort((a, b) => a - b).map(faceEntry)];
}

const known = new WeakMap<Model, MachinedFaces[]>();

/** Those of `casting.machined`, or else the proposed ones. The patches are machined in any case. */
export function machinedOf(model: Model): MachinedFaces[] {
  return known.getOrInsertComputed(model, chosen);
}

function chosen(model: Model): MachinedFaces[] {
  const [proposed, listed] = [proposeMachined(model), model.study.casting?.machined];
  if (!listed) return proposed;
  const count = labelCount(model.domain.faceIds);
  const stray = listed.findIndex((id) => id >= count);
  if (stray >= 0)
    throw studyError(
      ['casting', 'machined', stray],
      `the design space has no face ${listed[stray]}. Its faces are 0 to ${count - 1}.`,
    );
  const bores = proposed.filter(({ bore, faces }) => bore && listed.includes(faces[0]));
  const others = [...new Set(listed)].filter((id) => !bores.some(({ faces }) => faces.includes(id)));
  return [...bores, ...others.map(faceEntry)];
}

/** 1 for each triangle of the domain that is on a patch or a machined face. */
export function machinedTriangles(model: Model): Uint8Array {
  const faces = new Set(machinedOf(model).flatMap((one) => one.faces));
  const marks = Uint8Array.from(model.domain.faceIds, (face) => +faces.has(face));
  for (const { triangles } of model.patches) for (const t of triangles) marks[t] = 1;
  return marks;
}
