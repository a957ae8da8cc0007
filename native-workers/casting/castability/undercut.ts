/** Air that a mould cannot form, and the draw direction that leaves least of it. */
import type { CastabilityReport, Draw, UndercutFigures } from '../../../src-shared/casting-results.ts';
import { add, normalize, pointAt, scale, type Vec3 } from '../../../src-shared/vector.ts';
import { describeFaces } from '../../geometry/face-shapes.ts';
import { toLattice } from '../../levelset/lattice.ts';
import { axesAlong, castRays, forEachSpan, pointOnRay, rayGrid } from './rays.ts';
import type { CastingSkin } from './skin.ts';

const RAYS_ACROSS = 400;
const SEARCH_RAYS_ACROSS = 64;
const SEARCH_DIRECTIONS = 40;
/** Shares closer than this are as good as each other, and the plainer direction wins. */
const TIE = 5e-4;

/**
 * Air with metal above and below it along the draw. A single mould also traps the air under the lowest metal,
 * as far as it is inside the design space, whose lower surface is the parting face. A flat parting traps the air between
 * its plane and the metal.
 */
export function measureUndercut(
  skin: CastingSkin,
  { direction, mould, parting }: Draw,
  across = RAYS_ACROSS,
): UndercutFigures {
  const grid = rayGrid(skin.positions, axesAlong(direction), ([x, y]) => Math.max(x, y) / across);
  const { starts, depths, triangles, enters } = castRays(grid, skin);
  const space = mould === 'single' ? castRays(grid, skin.domain) : undefined;
  const plane = parting && toLattice(grid, parting)[2];
  let [trapped, cored] = [0, 0];
  let worst = { ray: 0, from: 0, to: 0 };
  const trap = (ray: number, from: number, to: number): void => {
    if (to <= from) return;
    trapped += to - from;
    if (to - from > worst.to - worst.from) worst = { ray, from, to };
  };
  for (let ray = 0; ray < starts.length - 1; ray++) {
    const [first, end] = [starts[ray], starts[ray + 1]];
    for (let c = first + 1; c < end; c++) {
      if (enters[c - 1] || !enters[c]) continue;
      if (skin.machined[triangles[c - 1]] && skin.machined[triangles[c]]) cored += depths[c] - depths[c - 1];
      else trap(ray, depths[c - 1], depths[c]);
    }
    if (plane !== undefined && first < end) {
      const nearest = depths[first] > plane ? first : depths[end - 1] < plane ? end - 1 : -1;
      const [from, to] = [Math.min(plane, depths[nearest]), Math.max(plane, depths[nearest])];
      if (nearest >= 0 && skin.machined[triangles[nearest]]) cored += to - from;
      else if (nearest >= 0) trap(ray, from, to);
    }
    if (!space || first === end) continue;
    // Between a triangle and the curved face that it stands for there is no air.
    const lowest = depths[first];
    const touches = skin.under[triangles[first]] >= 0;
    forEachSpan(space, ray, (from, to) => (touches && to > lowest) || trap(ray, from, Math.min(to, lowest)));
  }
  const toShare = grid.size ** 3 / skin.volume;
  const figures = { share: trapped * toShare, coredShare: cored * toShare };
  if (!trapped) return figures;
  const position = pointOnRay(grid, worst.ray, (worst.from + worst.to) / 2);
  return { ...figures, worst: { position, depth: (worst.to - worst.from) * grid.size } };
}

/** A point of the plane square to a direction that leaves the least air between itself and the cast faces. */
export function flattestParting(skin: CastingSkin, direction: Vec3): Vec3 {
  const grid = rayGrid(skin.positions, axesAlong(direction), ([x, y]) => Math.max(x, y) / RAYS_ACROSS);
  const { starts, depths, triangles } = castRays(grid, skin);
  const [undersides, tops]: number[][] = [[], []];
  for (let ray = 0; ray < starts.length - 1; ray++) {
    const [first, last] = [starts[ray], starts[ray + 1] - 1];
    if (last < first) continue;
    if (!skin.machined[triangles[first]]) undersides.push(depths[first]);
    if (!skin.machined[triangles[last]]) tops.push(depths[last]);
  }
  // Raising the plane gains for each underside above it, and loses for each top below. So it lies at their median.
  const all = Float64Array.from([...undersides, ...tops]).sort();
  const [below, above] = [all[undersides.length - 1], all[undersides.length]];
  const middle = (grid.counts[0] * (2 * (grid.counts[1] >> 1) + 1)) >> 1;
  return pointOnRay(grid, middle, ((below ?? above ?? 0) + (above ?? below ?? 0)) / 2);
}

/** Tries the given direction, the axes, the design space's main faces and an even spread, and refines the best. */
export function suggestDraw(skin: CastingSkin, given?: Draw): CastabilityReport['suggestedDraw'] {
  const mould = given?.mould ?? 'split';
  const mainFaces = describeFaces(skin.domain)
    .toSorted((a, b) => b.area - a.area)
    .slice(0, 8)
    .flatMap((face) => (face.kind === 'plane' ? [face.normal] : face.kind === 'cylinder' ? [face.axis] : []));
  const depthAlong = (direction: Vec3): number =>
    rayGrid(skin.positions, axesAlong(direction), () => skin.diagonal / 1000).counts[2];
  // Of equally good directions the one with the shallowest mould is best.
  const plain = [[0, 0, 1] as Vec3, [0, 1, 0] as Vec3, [1, 0, 0] as Vec3, ...mainFaces]
    .map((direction) => ({ direction, depth: depthAlong(direction) }))
    .sort((a, b) => a.depth - b.depth)
    .map(({ direction }) => direction);
  const spread = Array.from({ length: SEARCH_DIRECTIONS }, (_, i): Vec3 => {
    const z = (i + 0.5) / SEARCH_DIRECTIONS;
    const [radius, turn] = [Math.sqrt(1 - z * z), i * Math.PI * (3 - Math.sqrt(5))];
    return [radius * Math.cos(turn), radius * Math.sin(turn), z];
  });
  let best = { direction: plain[0], share: Infinity };
  const offer = (direction: Vec3): void => {
    if (best.share < TIE) return;
    const { share } = measureUndercut(skin, { direction, mould }, SEARCH_RAYS_ACROSS);
    if (share < 0.95 * best.share - TIE) best = { direction, share };
  };
  for (const direction of [...(given ? [given.direction] : []), ...plain, ...spread]) {
    offer(direction);
    if (mould === 'single') offer(scale(direction, -1));
  }
  for (let step = 0.2; step > 0.02; step /= 2) {
    for (const side of axesAlong(best.direction).slice(0, 2))
      for (const sign of [step, -step]) offer(normalize(add(best.direction, scale(side, sign))));
  }
  const direction = best.direction.map((x) => x + 0) as Vec3;
  return { direction, undercutShare: measureUndercut(skin, { direction, mould }).share };
}

/** At each vertex that is not exempt, the length of the trapped air that it borders on. */
export function undercutMap(
  skin: CastingSkin,
  { direction, mould }: Draw,
  normals: Float64Array,
  exempt: Uint8Array,
): Float32Array {
  const { query, domainQuery, diagonal } = skin;
  const [up, down] = [scale(direction, diagonal), scale(direction, -diagonal)];
  return new Float32Array(exempt.length).map((_, v) => {
    if (exempt[v]) return 0;
    const outside = add(pointAt(skin.positions, v), scale(pointAt(normals, v), 1e-5 * diagonal));
    const above = query.cast(...outside, ...up);
    if (above > 1) return 0;
    let below = query.cast(...outside, ...down);
    if (below > 1 && mould === 'single') below = domainQuery.cast(...outside, ...down, 1);
    return below > 1 ? 0 : (above + below) * diagonal;
  });
}
