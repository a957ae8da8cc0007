import { distance, pointAt } from '../../src-shared/vector.ts';
import type { Triangles } from './measure.ts';
import type { Surface } from './surface.ts';

/** Laid out like a Surface, with none of its promises. */
export type Soup = Surface;

/** Half-edge 3t + k runs from corner k of triangle t to the next corner. */
export const nextEdge = (h: number): number => (h % 3 === 2 ? h - 2 : h + 1);
export const triangleOf = (h: number): number => Math.floor(h / 3);

export const edgeLength = ({ positions, triangles }: Triangles, h: number): number =>
  distance(pointAt(positions, triangles[h]), pointAt(positions, triangles[nextEdge(h)]));

export class DisjointSets {
  private readonly parents: Uint32Array;

  constructor(count: number) {
    this.parents = new Uint32Array(count).map((_, i) => i);
  }

  /** The lowest member of the set. */
  find(member: number): number {
    const { parents } = this;
    while (parents[member] !== member) member = parents[member] = parents[parents[member]];
    return member;
  }

  join(a: number, b: number): void {
    const first = this.find(a);
    const second = this.find(b);
    this.parents[Math.max(first, second)] = Math.min(first, second);
  }

  /** Numbers the sets from 0 in the order of their lowest members. */
  labels(): Uint32Array {
    const labels = new Uint32Array(this.parents.length);
    let count = 0;
    for (let i = 0; i < labels.length; i++) labels[i] = this.find(i) === i ? count++ : labels[this.find(i)];
    return labels;
  }
}

export function labelCount(labels: Uint32Array): number {
  let count = 0;
  for (let i = 0; i < labels.length; i++) if (labels[i] >= count) count = labels[i] + 1;
  return count;
}

/** The indices that carry each label. */
export function membersOf(labels: Uint32Array): number[][] {
  const members = Array.from({ length: labelCount(labels) }, (): number[] => []);
  labels.forEach((label, i) => members[label].push(i));
  return members;
}

/** Visits each edge once with all its half-edges, whichever way they run. */
export function forEachEdge(triangles: Uint32Array, visit: (halfEdges: number[]) => void): void {
  const { low, high, order } = sortEdges(triangles);
  for (let i = 0; i < order.length;) {
    const first = order[i++];
    const group = [first];
    while (i < order.length && low[order[i]] === low[first] && high[order[i]] === high[first])
      group.push(order[i++]);
    visit(group);
  }
}

/** The half-edges by their lower vertex, and then by their higher one. */
function sortEdges(triangles: Uint32Array): Record<'low' | 'high' | 'order', Uint32Array> {
  const [low, high, all] = [0, 1, 2].map(() => new Uint32Array(triangles.length));
  for (let h = 0; h < triangles.length; h++) {
    const to = triangles[nextEdge(h)];
    low[h] = Math.min(triangles[h], to);
    high[h] = Math.max(triangles[h], to);
    all[h] = h;
  }
  return { low, high, order: sortByKey(sortByKey(all, high), low) };
}

/** A stable counting sort. */
function sortByKey(items: Uint32Array, keys: Uint32Array): Uint32Array {
  const starts = new Uint32Array(labelCount(keys) + 1);
  for (let i = 0; i < keys.length; i++) starts[keys[i] + 1]++;
  for (let i = 1; i < starts.length; i++) starts[i] += starts[i - 1];
  const sorted = new Uint32Array(items.length);
  for (let i = 0; i < items.length; i++) sorted[starts[keys[items[i]]]++] = items[i];
  return sorted;
}

/** For each half-edge the other one on its edge, or -1 unless there are exactly two. */
export function twinsOf(triangles: Uint32Array): Int32Array {
  const twins = new Int32Array(triangles.length).fill(-1);
  const { low, high, order } = sortEdges(triangles);
  for (let from = 0, to = 0; from < order.length; from = to) {
    const first = order[from];
    while (to < order.length && low[order[to]] === low[first] && high[order[to]] === high[first]) to++;
    if (to - from !== 2) continue;
    twins[first] = order[from + 1];
    twins[order[from + 1]] = first;
  }
  return twins;
}

/** Whether every edge has two triangles that run along it in opposite directions. */
export const isClosed = (triangles: Uint32Array): boolean =>
  twinsOf(triangles).every((twin, h) => twin >= 0 && triangles[twin] !== triangles[h]);

/** Labels triangles by connected region, crossing only the edges that `joins` accepts. */
export function regionsOf(
  twins: Int32Array,
  joins: (a: number, b: number) => boolean = () => true,
): Uint32Array {
  const sets = new DisjointSets(twins.length / 3);
  twins.forEach((twin, h) => {
    if (twin > h && joins(triangleOf(h), triangleOf(twin))) sets.join(triangleOf(h), triangleOf(twin));
  });
  return sets.labels();
}

/** Labels triangles by what hangs together, if only by a vertex. */
export function pieceLabels(triangles: ArrayLike<number>): Uint32Array {
  const sets = new DisjointSets(triangles.length / 3);
  let vertices = 0;
  for (let h = 0; h < triangles.length; h++) vertices = Math.max(vertices, triangles[h] + 1);
  const lastAt = new Int32Array(vertices).fill(-1);
  for (let h = 0; h < triangles.length; h++) {
    if (lastAt[triangles[h]] >= 0) sets.join(triangleOf(h), lastAt[triangles[h]]);
    lastAt[triangles[h]] = triangleOf(h);
  }
  return sets.labels();
}

/** A soup for each label of the triangles; by default, for each region that its edges connect. */
export const partsOf = (soup: Soup, labels = regionsOf(twinsOf(soup.triangles))): Soup[] =>
  membersOf(labels).map((members) => subsetOf(soup, members));

/** For each vertex its new number plus one. It is all zeros between calls, so a small subset of a large soup is cheap. */
let numbers = new Uint32Array();

/** The listed triangles with only the vertices they use. */
export function subsetOf(soup: Soup, kept: readonly number[]): Soup {
  if (numbers.length < soup.positions.length / 3) numbers = new Uint32Array(soup.positions.length / 3);
  const [triangles, faceIds] = [new Uint32Array(3 * kept.length), new Uint32Array(kept.length)];
  const used: number[] = [];
  for (let t = 0; t < kept.length; t++) {
    faceIds[t] = soup.faceIds[kept[t]];
    for (let k = 0; k < 3; k++) {
      const vertex = soup.triangles[3 * kept[t] + k];
      triangles[3 * t + k] = (numbers[vertex] ||= used.push(vertex)) - 1;
    }
  }
  const positions = new Float64Array(3 * used.length);
  used.forEach((vertex, v) => {
    numbers[vertex] = 0;
    for (let k = 0; k < 3; k++) positions[3 * v + k] = soup.positions[3 * vertex + k];
  });
  return { positions, triangles, faceIds };
}

export function trianglesWhere(soup: Soup, accept: (triangle: number) => boolean): number[] {
  const accepted: number[] = [];
  for (let t = 0; t < soup.faceIds.length; t++) if (accept(t)) accepted.push(t);
  return accepted;
}

/** All in one, with face ids as they are. */
export function concatenate(soups: readonly Soup[]): Soup {
  if (soups.length === 1) return soups[0];
  const positions = new Float64Array(soups.reduce((sum, soup) => sum + soup.positions.length, 0));
  const faceIds = new Uint32Array(soups.reduce((sum, soup) => sum + soup.faceIds.length, 0));
  const triangles = new Uint32Array(3 * faceIds.length);
  let vertices = 0;
  let count = 0;
  for (const soup of soups) {
    positions.set(soup.positions, 3 * vertices);
    triangles.set(
      soup.triangles.map((vertex) => vertex + vertices),
      3 * count,
    );
    faceIds.set(soup.faceIds, count);
    vertices += soup.positions.length / 3;
    count += soup.faceIds.length;
  }
  return { positions, triangles, faceIds };
}

export function flipTriangle(triangles: Uint32Array, t: number): void {
  [triangles[3 * t + 1], triangles[3 * t + 2]] = [triangles[3 * t + 2], triangles[3 * t + 1]];
}

export function insideOut(soup: Soup): Soup {
  const triangles = soup.triangles.slice();
  for (let t = 0; t < soup.faceIds.length; t++) flipTriangle(triangles, t);
  return { ...soup, triangles };
}

export const soupOf = (
  positions: ArrayLike<number>,
  triangles: ArrayLike<number>,
  faceIds?: ArrayLike<number>,
): Soup => ({
  positions: Float64Array.from(positions),
  triangles: Uint32Array.from(triangles),
  faceIds: faceIds ? Uint32Array.from(faceIds) : new Uint32Array(triangles.length / 3),
});

/** Replaces each vertex by its target and drops the triangles that collapse. */
export function mergeVertices(soup: Soup, targetOf: (vertex: number) => number): Soup {
  const triangles = soup.triangles.map(targetOf);
  const whole = (t: number): boolean => {
    const a = triangles[3 * t];
    const b = triangles[3 * t + 1];
    const c = triangles[3 * t + 2];
    return a !== b && b !== c && c !== a;
  };
  return subsetOf({ ...soup, triangles }, trianglesWhere(soup, whole));
}

/** For each triple of numbers the first one equal to it, found in an open-addressed hash table. */
export function firstEqualTriples(triples: Float64Array): Uint32Array {
  const count = triples.length / 3;
  // Adding zero turns -0 into 0, so that equal numbers have equal bits.
  const bits = new Uint32Array(triples.map((value) => value + 0).buffer);
  const table = new Int32Array(2 ** Math.ceil(Math.log2(2 * count + 1))).fill(-1);
  return new Uint32Array(count).map((_, i) => {
    let hash = 0;
    for (let k = 0; k < 6; k++) {
      hash = Math.imul(hash ^ bits[6 * i + k], 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    for (; ; hash++) {
      const slot = hash & (table.length - 1);
      if (table[slot] < 0) table[slot] = i;
      const j = table[slot];
      if (
        triples[3 * i] === triples[3 * j] &&
        triples[3 * i + 1] === triples[3 * j + 1] &&
        triples[3 * i + 2] === triples[3 * j + 2]
      )
        return j;
    }
  });
}

/** Joins vertices at exactly the same place. Coordinates must be finite. */
export function weld(soup: Soup): Soup {
  const first = firstEqualTriples(soup.positions);
  return mergeVertices(soup, (vertex) => first[vertex]);
}
