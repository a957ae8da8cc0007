/** The edges of supports and loads at which the true stress is infinite, so that a mesh's grows as it is refined. */
import { cross, dot, length, pointAt, type Vec3 } from '../../src-shared/vector.ts';
import type { Load } from '../fem/loads/load.ts';
import { QUARTERS } from '../formats/boundary.ts';
import { normalOf } from '../geometry/measure.ts';
import { buildTriangleTree, TreeQuery } from '../geometry/triangle-tree.ts';
import { ON_FREE } from '../mesh/kernels/constants.ts';
import { type MeshedPart, supportsOn } from '../problem/meshed-part.ts';

/** A traction within this sine of the normal has no shear to speak of. */
const SQUARE = 0.1;
/** The cosine between two triangles from which they are on one smooth surface. */
const SMOOTH = 0.9;

/** Of the boundary triangle whose nodes start at `first`: all of it, or what is next to a `node` if it is curved. */
function normalAt({ mesh }: MeshedPart, first: number, node = -1): Vec3 {
  const { positions, boundary, order } = mesh;
  const place = order === 2 ? boundary.subarray(first, first + 6).indexOf(node) : -1;
  // Corner k is in quarter k, and so is the node of the edge from it.
  const [a, b, c] = (place < 0 ? [0, 1, 2] : pointAt(QUARTERS, place % 3)).map((n) =>
    pointAt(positions, boundary[first + n]),
  );
  return normalOf([a, b, c]);
}

/** Visits each of `nodes` that is in a boundary triangle outside `triangles`, with that triangle's first place. */
function forEachOnBorder(
  { skin: { boundary, width, flags } }: MeshedPart,
  nodes: Iterable<number>,
  triangles: Iterable<number>,
  visit: (node: number, outside: number) => void,
): void {
  const [listed, own] = [new Uint8Array(flags.length), new Uint8Array(boundary.length / width)];
  for (const node of nodes) listed[node] = 1;
  for (const t of triangles) own[t] = 1;
  for (let i = 0; i < boundary.length; i++)
    if (listed[boundary[i]] && !own[Math.floor(i / width)]) visit(boundary[i], i - (i % width));
}

/**
 * The nodes on the edges of supports, or of those on the patches of `only`. A support that holds only its normal
 * direction and meets the surface squarely is a plane of symmetry, and has no singular edge. Where an optimized surface
 * meets it askew, the notch is the design's own, and must be judged or a run would deepen it.
 */
export function supportEdges(part: MeshedPart, only?: { patch: string }[]): number[] {
  const { boundary, width, flags } = part.skin;
  const edge = new Set<number>();
  for (const { patch, restraints } of supportsOn(part)) {
    if (!restraints.length || only?.every((one) => one.patch !== patch)) continue;
    const own = part.mesh.patches.find(({ name }) => name === patch)?.triangles ?? new Int32Array();
    const directions = new Map(restraints.map(({ node, direction }) => [node, direction]));
    const cosine = (node: number, first: number): number =>
      Math.abs(dot(normalAt(part, first, node), directions.get(node) ?? restraints[0].direction));
    const slides =
      directions.size === restraints.length &&
      own.length > 0 &&
      own.every((t) => cosine(boundary[width * t], width * t) > 0.99);
    forEachOnBorder(part, directions.keys(), own, (node, outside) => {
      if (!slides || (cosine(node, outside) >= 0.3 && !(flags[node] & ON_FREE))) edge.add(node);
    });
  }
  return [...edge];
}

/**
 * The nodes on the edges of loaded patches at which a shear traction ends, and those of a load that is lumped at nodes.
 * Where a pressure ends, the stress is bounded.
 */
export function loadEdges(part: MeshedPart, loads: Load[]): number[] {
  const { boundary, width } = part.skin;
  const edge = new Set<number>();
  for (const [patch, footprint] of part.footprints) {
    if ('nodes' in footprint) {
      for (const node of footprint.nodes.keys()) edge.add(node);
      continue;
    }
    const sheared = new Set<number>();
    const own = loads.filter((load) => load.patch === patch);
    for (const t of footprint.triangles) {
      const [point, normal] = [pointAt(part.mesh.positions, boundary[width * t]), normalAt(part, width * t)];
      if (!own.some((load) => load.directionAt && length(cross(load.directionAt(point), normal)) >= SQUARE))
        continue;
      for (let n = 0; n < width; n++) sheared.add(boundary[width * t + n]);
    }
    forEachOnBorder(part, sheared, footprint.triangles, (node) => edge.add(node));
  }
  return [...edge];
}

/** 1 for each node at which a load ends within a smooth surface. The stress jumps there, on any mesh. */
export function loadSteps(part: MeshedPart): Uint8Array {
  const { boundary, width, flags } = part.skin;
  const steps = new Uint8Array(flags.length);
  for (const footprint of part.footprints.values()) {
    if ('nodes' in footprint) continue;
    const inside = new Map<number, number>();
    for (const t of footprint.triangles)
      for (let i = width * t; i < width * (t + 1); i++) inside.set(boundary[i], width * t);
    forEachOnBorder(part, inside.keys(), footprint.triangles, (node, outside) => {
      if (dot(normalAt(part, outside, node), normalAt(part, inside.get(node) ?? 0, node)) > SMOOTH)
        steps[node] = 1;
    });
  }
  return steps;
}

/** 1 for each node at which a load is lumped. */
export function pointLoads({ footprints, skin }: MeshedPart): Uint8Array {
  const points = new Uint8Array(skin.flags.length);
  for (const footprint of footprints.values())
    if ('nodes' in footprint) for (const node of footprint.nodes.keys()) points[node] = 1;
  return points;
}

/** 1 for each node of the ten-node elements that have one of the `marked`. */
export function elementsAt(elements: Int32Array, marked: Uint8Array): Uint8Array {
  const near = new Uint8Array(marked.length);
  for (let first = 0; first < elements.length; first += 10) {
    let touches = 0;
    for (let i = first; i < first + 10; i++) touches |= marked[elements[i]];
    for (let i = first; touches && i < first + 10; i++) near[elements[i]] = 1;
  }
  return near;
}

/** 1 for each node that is less than `cells` from one of `nodes`. */
export function nodesNear({ skin }: MeshedPart, nodes: number[], cells: number): Uint8Array {
  const p = skin.positions;
  const query = new TreeQuery(
    buildTriangleTree(
      p,
      nodes.flatMap((node) => [node, node, node]),
    ),
  );
  return skin.flags.map((_, n) => +(query.closest(p[3 * n], p[3 * n + 1], p[3 * n + 2], cells) < cells));
}
