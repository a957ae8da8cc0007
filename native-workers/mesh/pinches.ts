/**
 * Where a wall or gap is thinner than a cell, stuffing leaves edges and vertices at which the surface touches
 * itself. They would act as hinges, and no exporter may write them, so elements are removed until each is open.
 */
import { indicesOf } from '../levelset/changes.ts';
import type { EditableTetMesh } from './editable-tet-mesh.ts';
import { AT_SEAM, EXPOSED } from './kernels/constants.ts';

/** What the next mesh needs to know of this one's pinches. */
export interface Pinches {
  /** Keys of the vertices whose stuffed triangles were not one loop. */
  nonManifold: number[];
  /** The keys of each removed element, by their text. */
  removed: Map<string, number[]>;
}

export function openPinches(tets: EditableTetMesh, last: Pinches): Pinches {
  const waiting = findNonManifold(tets, last.nonManifold);
  const pinches: Pinches = {
    nonManifold: waiting.map((vertex) => tets.fields.keys[vertex]),
    removed: new Map(),
  };
  for (const vertex of waiting) tets.pool.call('closeSharedFaces', { tets: tets.record, vertex });
  for (const vertex of waiting) {
    if (tets.pool.call('isManifoldAt', { tets: tets.record, vertex })) continue;
    for (const element of elementsToRemove(tets, vertex)) {
      const corners = remove(tets, element);
      const keys = corners.map((corner) => tets.fields.keys[corner]);
      pinches.removed.set(keys.join(), keys);
      waiting.push(...corners);
    }
  }
  for (const [name, keys] of [...pinches.removed, ...last.removed]) {
    if (pinches.removed.has(name) && last.removed.has(name)) continue;
    for (const vertex of keys.map((key) => tets.find(key))) if (vertex >= 0) tets.markChanged(vertex);
  }
  return pinches;
}

/** Looks at the vertices that have changed, and at those that were not manifold before. */
function findNonManifold(tets: EditableTetMesh, before: number[]): number[] {
  const { pool } = tets;
  return pool.heap.scope(() => {
    const { vertexCount } = tets;
    const suspects = pool.heap.copy(tets.fields.changed.subarray(0, vertexCount));
    for (const vertex of before.map((key) => tets.find(key))) if (vertex >= 0) suspects[vertex] = 1;
    pool.kernel('findNonManifold', vertexCount, 1024, { tets: tets.record, suspects });
    return indicesOf(suspects);
  });
}

/** All but the largest wedge at a pinched edge or vertex. A wall that thins to nothing at the vertex is pierced. */
function elementsToRemove(tets: EditableTetMesh, vertex: number): number[] {
  const neighbours = Array.from(tets.fan(vertex)).filter((_, i) => i % 2 === 0);
  const pinched = neighbours.find((neighbour, i) => neighbours.indexOf(neighbour) < i);
  const around = tets
    .star(vertex)
    .filter((element) => pinched === undefined || tets.verticesOf(element).includes(pinched));
  const wedges: number[][] = [];
  const left = new Set(around);
  for (const seed of left) {
    const wedge = [seed];
    left.delete(seed);
    for (const element of wedge) {
      for (const other of left) if (shareFace(tets, element, other) && left.delete(other)) wedge.push(other);
    }
    wedges.push(wedge);
  }
  return wedges.length === 1
    ? around
    : wedges
        .sort((a, b) => b.length - a.length)
        .slice(1)
        .flat();
}

function shareFace(tets: EditableTetMesh, a: number, b: number): boolean {
  const corners = tets.verticesOf(b);
  return tets.verticesOf(a).filter((vertex) => corners.includes(vertex)).length === 3;
}

/** Removes an element, opens its neighbours' faces, and returns its vertices. */
function remove(tets: EditableTetMesh, element: number): number[] {
  const { openFaces, flags, marks } = tets.fields;
  const corners = tets.verticesOf(element);
  tets.remove(element);
  for (const vertex of corners) {
    const face = corners.filter((other) => other !== vertex);
    for (const other of tets.star(face[0])) {
      const apexes = tets.verticesOf(other).map((corner) => !face.includes(corner));
      if (apexes.filter(Boolean).length === 1) openFaces[other] |= 1 << apexes.indexOf(true);
    }
    flags[vertex] ||= EXPOSED;
    marks[vertex] |= AT_SEAM;
  }
  return corners;
}
