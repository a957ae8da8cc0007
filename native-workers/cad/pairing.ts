/** Two facets make one patch, and a facet on its own takes three. So as many as can be are paired. */
import { cross, dot, scale, subtract, type Vec3 } from '../../src-shared/vector.ts';
import { after, type Cage, type Corner, type Facet, leftOf } from './cage.ts';

/** In radians: a patch's corner is at most this blunt, and its surface turns by at most that between two of them. */
const [BLUNTEST, MOST_TURN] = [2.65, 2];
/** A search for another way to pair looks at so many facets. */
const SEARCHED = 60;

export type Pairs = Map<Facet, Facet>;

/** The corners of two facets that share an edge, in order round them. The first and the third are its ends. */
export function quadOf(one: Facet, other: Facet): Corner[] {
  const own = one.corners.filter((corner) => !other.corners.includes(corner))[0];
  const first = after(one, own);
  return [first, after(other, first), after(one, first), own];
}

/** As seen along the surface's normal. */
function angleAt({ point, normal }: Corner, next: Corner, previous: Corner): number {
  const [u, v] = [next, previous].map((end): Vec3 => {
    const way = subtract(end.point, point);
    return subtract(way, scale(normal, dot(way, normal)));
  });
  return Math.atan2(-dot(cross(u, v), normal), -dot(u, v)) + Math.PI;
}

/** The bluntest corner of the pair, or Infinity if it would not make a patch. */
function costOf(one: Facet, other: Facet): number {
  const quad = quadOf(one, other);
  if (quad[1] === quad[3] || dot(quad[1].normal, quad[3].normal) < Math.cos(MOST_TURN)) return Infinity;
  const bluntest = Math.max(
    ...quad.map((corner, k) => angleAt(corner, quad[(k + 1) % 4], quad[(k + 3) % 4])),
  );
  return bluntest < BLUNTEST ? bluntest : Infinity;
}

/** Pairs what is single, and drops the pairs that have lost a facet. No pair is made that is `banned`. */
export function pairUp(cage: Cage, pairs: Pairs, banned: (quad: Corner[]) => boolean): void {
  for (const [one, other] of pairs) if (!cage.facets.has(one) || !cage.facets.has(other)) pairs.delete(one);
  const optionsOf = (one: Facet): { one: Facet; other: Facet; cost: number }[] =>
    one.corners
      .map((from) => leftOf(after(one, from), from) as Facet)
      .map((other) => ({ one, other, cost: costOf(one, other) }))
      .filter(({ other, cost }) => cost < Infinity && !banned(quadOf(one, other)));
  const singles = (): Facet[] => [...cage.facets].filter((facet) => !pairs.has(facet));
  for (const { one, other } of singles()
    .flatMap(optionsOf)
    .sort((a, b) => a.cost - b.cost))
    if (!pairs.has(one) && !pairs.has(other)) pairs.set(one, other).set(other, one);
  for (const single of singles())
    if (!pairs.has(single)) augment(single, pairs, (facet) => optionsOf(facet).map(({ other }) => other));
}

/** Finds a chain of pairs from a single facet to another, and shifts each along it. */
function augment(start: Facet, pairs: Pairs, partnersOf: (facet: Facet) => Facet[]): void {
  const reachedFrom = new Map<Facet, Facet>();
  const open = [start];
  for (let n = 0; n < open.length && n < SEARCHED; n++) {
    for (const other of partnersOf(open[n])) {
      if (reachedFrom.has(other) || open.includes(other)) continue;
      reachedFrom.set(other, open[n]);
      const partner = pairs.get(other);
      if (partner) open.push(partner);
      if (partner) continue;
      for (let end: Facet | undefined = other; end;) {
        const from = reachedFrom.get(end) as Facet;
        const freed: Facet | undefined = pairs.get(from);
        pairs.set(from, end).set(end, from);
        end = freed;
      }
      return;
    }
  }
}
