import { dot, normalize, pointAt, subtract } from '../../src-shared/vector.ts';
import { areaOf, cornersOf, frameAround } from './measure.ts';
import type { Surface } from './surface.ts';
import {
  DisjointSets,
  firstEqualTriples,
  flipTriangle,
  forEachEdge,
  nextEdge,
  partsOf,
  regionsOf,
  type Soup,
  soupOf,
  subsetOf,
  triangleOf,
  trianglesWhere,
  twinsOf,
} from './topology.ts';

/** Keeps one of each set of equal triangles, and none of a wall that two touching bodies share. */
export function dropDoubles(soup: Soup): { soup: Soup; doubled: number } {
  const sorted = Float64Array.from(soup.triangles);
  for (let h = 0; h < sorted.length; h += 3) sorted.subarray(h, h + 3).sort();
  const first = firstEqualTriples(sorted);
  const kept = trianglesWhere(soup, (t) => first[t] === t);
  if (kept.length === first.length) return { soup, doubled: 0 };

  /** Bit 0 or 1 is set if a copy runs up or down the order of the vertices. */
  const senses = new Uint8Array(first.length);
  first.forEach((original, t) => {
    const [a, b, c] = soup.triangles.subarray(3 * t);
    senses[original] |= (b - a) * (c - b) * (c - a) > 0 ? 1 : 2;
  });
  const single = subsetOf(soup, kept);
  const sheets = regionsOf(twinsOf(single.triangles));
  const walls = new Set<number>();
  forEachEdge(
    single.triangles,
    (group) => group.length > 2 && group.forEach((h) => walls.add(sheets[triangleOf(h)])),
  );
  kept.forEach((original, t) => senses[original] !== 3 && walls.delete(sheets[t]));
  const outer = trianglesWhere(single, (t) => !walls.has(sheets[t]));
  return {
    soup: subsetOf(single, outer),
    doubled: first.length - kept.length - (kept.length - outer.length),
  };
}

/** Turns triangles to agree with their neighbours. In each connected sheet the larger area has its way. */
export function orientSheets(soup: Soup): { soup: Soup; flipped: number } {
  const twins = twinsOf(soup.triangles);
  const triangles = soup.triangles.slice();
  const senses = new Int8Array(soup.faceIds.length);
  let flipped = 0;
  for (let seed = 0; seed < senses.length; seed++) {
    if (senses[seed]) continue;
    senses[seed] = 1;
    const sheet = [seed];
    let vote = 0;
    for (const t of sheet) {
      vote += senses[t] * areaOf(cornersOf(soup, t));
      for (let h = 3 * t; h < 3 * t + 3; h++) {
        if (twins[h] < 0 || senses[triangleOf(twins[h])]) continue;
        senses[triangleOf(twins[h])] =
          soup.triangles[h] === soup.triangles[twins[h]] ? -senses[t] : senses[t];
        sheet.push(triangleOf(twins[h]));
      }
    }
    for (const t of sheet) {
      if (senses[t] === (vote < 0 ? -1 : 1)) continue;
      flipTriangle(triangles, t);
      flipped++;
    }
  }
  return { soup: { ...soup, triangles }, flipped };
}

/**
 * Gives each half-edge a twin that runs the other way, or -1. Where more than two triangles share an edge, two of
 * one sheet pair up first, then two that hold a wedge of material between them.
 */
export function pairEdges(soup: Soup): Int32Array {
  const { positions, triangles } = soup;
  const twins = new Int32Array(triangles.length).fill(-1);
  const pair = (a: number, b: number): void => {
    if (triangles[a] !== triangles[b]) [twins[a], twins[b]] = [b, a];
  };
  const crowded: number[][] = [];
  forEachEdge(triangles, (group) => {
    if (group.length === 2) pair(group[0], group[1]);
    if (group.length > 2) crowded.push(group);
  });
  const sheets = regionsOf(twins);
  for (const group of crowded) {
    for (const own of Map.groupBy(group, (h) => sheets[triangleOf(h)]).values())
      if (own.length === 2) pair(own[0], own[1]);
    const origin = pointAt(positions, triangles[group[0]]);
    const [u, v] = frameAround(
      normalize(subtract(pointAt(positions, triangles[nextEdge(group[0])]), origin)),
    );
    const around = group.map((h) => {
      const spoke = subtract(pointAt(positions, triangles[nextEdge(nextEdge(h))]), origin);
      // Material lies at greater angles than a triangle that opens a wedge. In a contact, the other closes first.
      const opens = triangles[h] !== triangles[group[0]];
      return {
        h,
        opens,
        angle:
          (Math.atan2(dot(spoke, v), dot(spoke, u)) + (opens ? 2e-3 : 1e-3) + 2 * Math.PI) % (2 * Math.PI),
      };
    });
    around.sort((a, b) => a.angle - b.angle);
    const opened: number[] = [];
    [...around, ...around].forEach(({ h, opens }, i) => {
      if (twins[h] >= 0) return;
      if (opens && i < around.length) opened.push(h);
      const partner = opens ? undefined : opened.pop();
      if (partner !== undefined) pair(partner, h);
    });
  }
  return twins;
}

/** Gives each fan of paired triangles a vertex of its own, so that sheets that only touch come apart. */
export function separateFans(soup: Soup, twins: Int32Array): Soup {
  const corners = new DisjointSets(twins.length);
  twins.forEach((twin, h) => twin >= 0 && corners.join(h, nextEdge(twin)));
  const triangles = corners.labels();
  const positions: number[] = [];
  triangles.forEach(
    (vertex, h) =>
      3 * vertex === positions.length && positions.push(...pointAt(soup.positions, soup.triangles[h])),
  );
  return soupOf(positions, triangles, soup.faceIds);
}

/** The connected, manifold shells of a soup in which every edge is run equally often both ways. */
export function shellsOf(closed: Soup): Surface[] {
  const twins = pairEdges(closed);
  let soup = separateFans(closed, twins);
  // Where a shell touches itself along one edge, both ends stay pinched. Pairing the other way parts them.
  let pinched = false;
  forEachEdge(soup.triangles, (group) => {
    if (group.length < 4) return;
    const [a, b] = group.filter((h) => soup.triangles[h] === soup.triangles[group[0]]);
    [twins[a], twins[b]] = [twins[b], twins[a]];
    [twins[twins[a]], twins[twins[b]]] = [a, b];
    pinched = true;
  });
  if (pinched) soup = separateFans(closed, twins);
  return partsOf(soup, regionsOf(twins));
}
