/**
 * Where a wall or gap is thinner than a cell, stuffing leaves edges and vertices at which the surface touches
 * itself. They would act as hinges, and no exporter may write them, so elements are removed until each is open.
 */
import { indicesOf } from '../levelset/changes.ts';
import type { EditableTetMesh } from './editable-tet-mesh.ts';
import { AT_SEAM, EXPOSED } from './kernels/constants.ts';
import { FACE_CORNERS } from './tet-mesh.ts';

/** What the next mesh needs to know of this one's pinches. */
export interface Pinches {
  /** Keys of the vertices whose stuffed triangles were not one loop. */
  nonManifold: number[];
  /** The keys of each removed element, by their text. */
  removed: Map<string, number[]>;
}

export function openPinches(tets: EditableTetMesh, last: Pinches): Pinches {
  const waiting = findNonManifold(tets, last.nonManifold);
  const pinches: Pinches = { nonManifold: waiting.map((vertex) => tets.keys[vertex]), removed: new Map() };
  for (const vertex of waiting) tets.pool.call('closeSharedFaces', { record: tets.record, vertex });
  for (const vertex of waiting) {
    const fan = tets.fan(vertex);
    if (isOneLoop(fan)) continue;
    for (const element of elementsToRemove(tets, vertex, fan)) {
      const corners = remove(tets, element);
      const keys = corners.map((corner) => tets.keys[corner]);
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
    const suspects = pool.heap.copy(tets.changed.subarray(0, vertexCount));
    for (const vertex of before.map((key) => tets.find(key))) if (vertex >= 0) suspects[vertex] = 1;
    pool.kernel('findNonManifold', vertexCount, 1024, { record: tets.record, suspects });
    return indicesOf(suspects);
  });
}

/** Whether the triangles of the fan go round their vertex exactly once. */
function isOneLoop(fan: Int32Array): boolean {
  const count = fan.length;
  let steps = 0;
  for (let at = 0; steps < count;) {
    let next = -1;
    for (let i = 0; i < count; i += 2) {
      if (fan[i] !== fan[at + 1]) continue;
      if (next >= 0) return false;
      next = i;
    }
    steps += 2;
    if ((at = next) <= 0) break;
  }
  return steps === count;
}

/** All but the largest wedge at a pinched edge or vertex. A wall that thins to nothing at the vertex is pierced. */
function elementsToRemove(tets: EditableTetMesh, vertex: number, fan: Int32Array): number[] {
  const neighbours = Array.from(fan).filter((_, i) => i % 2 === 0);
  const pinched = neighbours.find((neighbour, i) => neighbours.indexOf(neighbour) < i);
  const around = tets
    .star(vertex)
    .filter((element) => pinched === undefined || tets.cornerOf(element, pinched) >= 0);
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
  let common = 0;
  for (let corner = 0; corner < 4; corner++)
    if (tets.cornerOf(b, tets.elements[4 * a + corner]) >= 0) common++;
  return common === 3;
}

/** Removes an element, opens its neighbours' faces, and returns its vertices. */
function remove(tets: EditableTetMesh, element: number): number[] {
  const corners = Array.from(tets.elements.subarray(4 * element, 4 * element + 4));
  tets.remove(element);
  for (let face = 0; face < 4; face++) {
    const [a, b, c] = [0, 1, 2].map((k) => corners[FACE_CORNERS[3 * face + k]]);
    for (const other of tets.star(a)) {
      const places = [a, b, c].map((vertex) => tets.cornerOf(other, vertex));
      if (!places.includes(-1)) tets.openFaces[other] |= 1 << (6 - places[0] - places[1] - places[2]);
    }
    tets.flags[corners[face]] ||= EXPOSED;
    tets.marks[corners[face]] |= AT_SEAM;
  }
  return corners;
}
