import { distance, dot, pointAt, subtract } from '../../src-shared/vector.ts';
import { between, diagonalOf, grow } from './measure.ts';
import {
  DisjointSets,
  edgeLength,
  forEachEdge,
  mergeVertices,
  nextEdge,
  type Soup,
  soupOf,
  triangleOf,
} from './topology.ts';
import { queryOf } from './triangle-tree.ts';

/** Widths of seam to close, as shares of the part's diagonal. Narrow ones go first, so neighbours meet first. */
const WIDTHS = [1e-7, 1e-6, 1e-5, 1e-4, 5e-4, 2e-3];

/** Closes seams between triangles: vertices that nearly coincide, and vertices on a neighbour's edge. */
export function stitch(welded: Soup): { soup: Soup; widest: number } {
  const diagonal = diagonalOf(welded.positions);
  let soup = welded;
  let widest = 0;
  let open = openEdges(soup);
  const widths = WIDTHS.map((share) => share * diagonal);
  const last = widths[widths.length - 1];
  // A vertex near the end of an edge waits to be joined to that end, until the final step.
  const steps = widths.flatMap((width) => [
    { width, close: () => joinVertices(soup, open, width) },
    { width, close: () => splitEdges(soup, open, width, width < last ? last : 0) },
  ]);
  for (const { width, close } of steps) {
    if (open.length === 0) break;
    const stitched = close();
    const left = openEdges(stitched);
    // Where nothing closes, the step has only worn down the rim of a real hole.
    if (openLength(stitched, left) > openLength(soup, open) - 2 * width) continue;
    [soup, open, widest] = [stitched, left, width];
  }
  return { soup, widest: widest && widestGap(welded, widest) };
}

/** The farthest that an open vertex lies from the other side of its seam, among seams up to `width`. */
function widestGap(soup: Soup, width: number): number {
  const gaps = new Map<number, number>();
  const open = openEdges(soup);
  // Where the two sides already meet in a vertex, four open edges end.
  const meeting = Map.groupBy(
    open.flatMap((h) => endsOf(soup, h)),
    (vertex) => vertex,
  );
  forEachApproach(soup, open, width, (vertex, h) => {
    if (meeting.get(vertex)?.length !== 2 || endsOf(soup, h).includes(vertex)) return;
    const { gap } = approach(soup, vertex, h);
    if (gap <= (gaps.get(vertex) ?? width)) gaps.set(vertex, gap);
  });
  return [...gaps.values()].reduce((widest, gap) => Math.max(widest, gap), 0);
}

/** Where an edge comes nearest to a vertex, as a share of its length, and how near. */
function approach(soup: Soup, vertex: number, h: number): { share: number; gap: number; span: number } {
  const [a, b, point] = [...endsOf(soup, h), vertex].map((index) => pointAt(soup.positions, index));
  const span = distance(a, b);
  const share = Math.min(Math.max(dot(subtract(point, a), subtract(b, a)) / span ** 2, 0), 1);
  return { share, gap: distance(point, between(a, b, share)), span };
}

/** The half-edges that have no neighbour. */
function openEdges({ triangles }: Soup): number[] {
  const open: number[] = [];
  forEachEdge(triangles, (group) => group.length === 1 && open.push(group[0]));
  return open;
}

const endsOf = ({ triangles }: Soup, h: number): [number, number] => [triangles[h], triangles[nextEdge(h)]];

const openLength = (soup: Soup, open: number[]): number =>
  open.reduce((sum, h) => sum + edgeLength(soup, h), 0);

/** Visits each vertex of an open edge with each open edge that may lie within `width` of it. */
function forEachApproach(
  soup: Soup,
  open: number[],
  width: number,
  visit: (vertex: number, h: number) => void,
): void {
  const { positions, triangles } = soup;
  const query = queryOf({ positions, triangles: open.flatMap((h) => [...endsOf(soup, h), triangles[h]]) });
  for (const vertex of new Set(open.flatMap((h) => endsOf(soup, h)))) {
    const point = pointAt(positions, vertex);
    const { min, max } = grow({ min: point, max: point }, width);
    query.overlapping(min, max, (edge) => visit(vertex, open[edge]));
  }
}

/** Joins the nearest pairs first, and never the two ends of one open edge. */
function joinVertices(soup: Soup, open: number[], width: number): Soup {
  const pairs: { a: number; b: number; gap: number }[] = [];
  forEachApproach(soup, open, width, (a, h) => {
    for (const b of endsOf(soup, h)) {
      const gap = distance(pointAt(soup.positions, a), pointAt(soup.positions, b));
      if (a < b && gap <= width) pairs.push({ a, b, gap });
    }
  });
  const linked = Array.from({ length: soup.positions.length / 3 }, (): number[] => []);
  for (const [a, b] of open.map((h) => endsOf(soup, h))) {
    linked[a].push(b);
    linked[b].push(a);
  }
  const sets = new DisjointSets(linked.length);
  for (const pair of pairs.sort((first, second) => first.gap - second.gap)) {
    const [a, b] = [sets.find(pair.a), sets.find(pair.b)];
    if (a === b || linked[a].some((other) => sets.find(other) === b)) continue;
    if (distance(pointAt(soup.positions, a), pointAt(soup.positions, b)) > 2 * width) continue;
    sets.join(a, b);
    linked[Math.min(a, b)] = [...linked[a], ...linked[b]];
  }
  return mergeVertices(soup, (vertex) => sets.find(vertex));
}

/** Puts each open vertex into the nearest open edge that passes it, unless within `margin` of its ends. */
function splitEdges(soup: Soup, open: number[], width: number, margin: number): Soup {
  const nearest = new Map<number, { vertex: number; h: number; share: number; gap: number }>();
  forEachApproach(soup, open, width, (vertex, h) => {
    const first = 3 * triangleOf(h);
    if (soup.triangles.subarray(first, first + 3).includes(vertex)) return;
    const { share, gap, span } = approach(soup, vertex, h);
    const end = Math.min(margin / span, 0.05);
    if (share > end && share < 1 - end && gap <= (nearest.get(vertex)?.gap ?? width))
      nearest.set(vertex, { vertex, h, share, gap });
  });
  const stops = Map.groupBy(
    [...nearest.values()].sort((a, b) => a.share - b.share),
    ({ h }) => h,
  );
  const triangles: number[] = [];
  const faceIds: number[] = [];
  /** Splits a triangle at the middle stop of a side, until no side has any. Side k starts at corner k. */
  function emit(corners: number[], sides: number[][], face: number): void {
    const k = sides.findIndex((side) => side.length > 0);
    if (k < 0) {
      triangles.push(...corners);
      faceIds.push(face);
      return;
    }
    const [next, last, middle] = [(k + 1) % 3, (k + 2) % 3, sides[k].length >> 1];
    const stop = sides[k][middle];
    emit([corners[k], stop, corners[last]], [sides[k].slice(0, middle), [], sides[last]], face);
    emit([stop, corners[next], corners[last]], [sides[k].slice(middle + 1), sides[next], []], face);
  }
  soup.faceIds.forEach((face, t) => {
    const edges = [3 * t, 3 * t + 1, 3 * t + 2];
    emit(
      edges.map((h) => soup.triangles[h]),
      edges.map((h) => stops.get(h)?.map(({ vertex }) => vertex) ?? []),
      face,
    );
  });
  return soupOf(soup.positions, triangles, faceIds);
}
