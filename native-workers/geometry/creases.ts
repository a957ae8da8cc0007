/** The curves that mesh edges should follow: sharp edges of the CAD model, and patch borders. In lattice units. */
import {
  add,
  cross,
  distance,
  dot,
  length,
  normalize,
  pointAt,
  scale,
  subtract,
  type Vec3,
} from '../../src-shared/vector.ts';
import { areaVector, between, cornersOf } from './measure.ts';
import type { Surface } from './surface.ts';
import { nextEdge, triangleOf, twinsOf } from './topology.ts';
import { buildTriangleTree, type TriangleTree } from './triangle-tree.ts';

/** Polylines. Segment s runs from point s to point s + 1; a curve's last point begins no segment. */
export interface Creases {
  points: Float64Array;
  /** For each point, its curve. */
  curveOf: Int32Array;
  /** For each curve its first and last point, which coincide in a loop. */
  curves: { first: number; last: number; loop: boolean; onDomain: boolean }[];
  /** Nine for each segment: the normal of the plane that bisects its faces, then the normals of the face on its positive and on its negative side. */
  frames: Float64Array;
  corners: { position: Vec3; onDomain: boolean }[];
  /** The segments as flat triangles, numbered as they are. */
  tree: TriangleTree;
}

export interface CreaseSource {
  surface: Surface;
  onDomain: boolean;
  /** Triangles with different labels have a crease between them, however flat. */
  labels?: Int32Array;
  /** Leaves out the edges whose middle fails this. */
  admits?: (point: Vec3) => boolean;
}

/** Faces are sharp from 20°. Within one face only an edge of 40° is, since the rest may be coarse tessellation. */
const SHARP_BETWEEN_FACES = Math.cos((20 * Math.PI) / 180);
const SHARP_WITHIN_FACE = Math.cos((40 * Math.PI) / 180);
const CORNER_TURN = Math.cos((32 * Math.PI) / 180);
const CORNER_GAP = 0.25;
const LONGEST_SEGMENT = 0.5;
/** Shorter sharp edges of a kept or start shape are taken for facets of a smooth surface. */
const SHORTEST_BODY_CURVE = 3;

interface Edge {
  from: number;
  to: number;
  /** Normals of the triangles to the left and right, seen from outside. */
  left: Vec3;
  right: Vec3;
  used?: boolean;
}

export function findCreases(sources: CreaseSource[]): Creases {
  const points: number[] = [];
  const frames: number[] = [];
  const curveOf: number[] = [];
  const curves: Creases['curves'] = [];
  const corners: Creases['corners'] = [];
  for (const source of sources) {
    const { onDomain } = source;
    const at = (vertex: number): Vec3 => pointAt(source.surface.positions, vertex);
    const { chains, isCorner, degree } = chainEdges(sharpEdges(source), at);
    const ends = new Set<number>();
    for (const chain of chains) {
      const total = chain.reduce((sum, edge) => sum + distance(at(edge.from), at(edge.to)), 0);
      if (total < (onDomain ? 1e-3 : SHORTEST_BODY_CURVE)) continue;
      const first = curveOf.length;
      const addPoint = (point: Vec3, frame: number[]): void => {
        points.push(...point);
        frames.push(...frame);
        curveOf.push(curves.length);
      };
      for (const { from, to, left, right } of chain) {
        const span = subtract(at(to), at(from));
        const frame = [...normalize(cross(add(left, right), span)), ...left, ...right];
        const pieces = Math.ceil(length(span) / LONGEST_SEGMENT);
        for (let i = 0; i < pieces; i++) addPoint(between(at(from), at(to), i / pieces), frame);
      }
      const [start, end] = [chain[0].from, chain[chain.length - 1].to];
      addPoint(at(end), frames.slice(-9));
      curves.push({ first, last: curveOf.length - 1, loop: start === end, onDomain });
      for (const vertex of [start, end]) if (isCorner(vertex)) ends.add(vertex);
    }
    // Of corners too close for a vertex each, the one where most edges meet stands for all.
    const taken = new Map<string, Vec3>();
    for (const vertex of [...ends].sort((a, b) => degree(b) - degree(a))) {
      const position = at(vertex);
      const keyAt = (n: number): string =>
        position.map((x, k) => Math.floor(x / CORNER_GAP) + (Math.floor(n / 3 ** k) % 3)).join();
      const crowded = Array.from({ length: 27 }, (_, n) => taken.get(keyAt(n))).some(
        (other) => other && distance(other, position) < CORNER_GAP,
      );
      if (crowded) continue;
      taken.set(keyAt(13), position);
      corners.push({ position, onDomain });
    }
  }
  // A curve's last point stands for its last segment, so that the tree numbers them alike.
  const segments = curveOf.flatMap((curve, s) => (s === curves[curve].last ? [s, s, s] : [s, s + 1, s + 1]));
  return {
    points: Float64Array.from(points),
    curveOf: Int32Array.from(curveOf),
    curves,
    frames: Float64Array.from(frames),
    corners,
    tree: buildTriangleTree(points, segments),
  };
}

function sharpEdges({ surface, labels, admits }: CreaseSource): Edge[] {
  const { positions, triangles, faceIds } = surface;
  const twins = twinsOf(triangles);
  const normals = triangleNormals(surface, twins);
  const edges: Edge[] = [];
  for (let corner = 0; corner < triangles.length; corner++) {
    const [from, to] = [triangles[corner], triangles[nextEdge(corner)]];
    const other = from < to ? twins[corner] : -1;
    if (other < 0) continue;
    const [a, b] = [triangleOf(corner), triangleOf(other)];
    const sharp =
      dot(normals[a], normals[b]) < (faceIds[a] === faceIds[b] ? SHARP_WITHIN_FACE : SHARP_BETWEEN_FACES);
    if (!sharp && labels?.[a] === labels?.[b]) continue;
    if (admits && !admits(scale(add(pointAt(positions, from), pointAt(positions, to)), 0.5))) continue;
    edges.push({ from, to, left: normals[a], right: normals[b] });
  }
  return edges;
}

/** A sliver's own normal is noise, so it takes that of the triangle behind its longest edge. */
function triangleNormals(surface: Surface, twins: Int32Array): Vec3[] {
  const behind = new Map<number, number>();
  const normals = Array.from(surface.faceIds, (_, t) => {
    const [a, b, c] = cornersOf(surface, t);
    const normal = areaVector([a, b, c]);
    const sides = [distance(a, b), distance(b, c), distance(c, a)];
    const longest = Math.max(...sides);
    if (length(normal) <= 1e-4 * longest) behind.set(t, triangleOf(twins[3 * t + sides.indexOf(longest)]));
    return normalize(normal);
  });
  return normals.map((own, t) => {
    let source = t;
    for (let step = 0; step < 8; step++) source = behind.get(source) ?? source;
    return normals[source] ?? own;
  });
}

/** Joins edges into chains that end where edges branch, stop or turn sharply. */
function chainEdges(
  edges: Edge[],
  at: (vertex: number) => Vec3,
): { chains: Edge[][]; isCorner: (vertex: number) => boolean; degree: (vertex: number) => number } {
  const meeting = new Map<number, Edge[]>();
  for (const edge of edges)
    for (const vertex of [edge.from, edge.to]) meeting.getOrInsert(vertex, []).push(edge);
  const edgesAt = (vertex: number): Edge[] => meeting.get(vertex) ?? [];
  const isCorner = (vertex: number): boolean => {
    const arms = edgesAt(vertex).map((edge) =>
      normalize(subtract(at(edge.from + edge.to - vertex), at(vertex))),
    );
    return arms.length > 2 || (arms.length === 2 && -dot(arms[0], arms[1]) < CORNER_TURN);
  };
  const isEnd = (vertex: number): boolean => edgesAt(vertex).length === 1 || isCorner(vertex);
  const chains: Edge[][] = [];
  const vertices = [...meeting.keys()];
  for (const start of [...vertices.filter(isEnd), ...vertices]) {
    for (const first of edgesAt(start)) {
      const chain: Edge[] = [];
      for (let edge: Edge | undefined = first, vertex = start; edge && !edge.used;) {
        edge.used = true;
        chain.push(
          edge.from === vertex ? edge : { from: vertex, to: edge.from, left: edge.right, right: edge.left },
        );
        vertex = edge.from + edge.to - vertex;
        edge = isEnd(vertex) ? undefined : edgesAt(vertex).find((other) => !other.used);
      }
      if (chain.length) chains.push(chain);
    }
  }
  return { chains, isCorner, degree: (vertex) => edgesAt(vertex).length };
}
