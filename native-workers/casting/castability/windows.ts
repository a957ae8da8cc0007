/** Holes through a part along the draw, where its design space has room for a web. */
import type { CastabilityReport } from '../../../src-shared/casting-results.ts';
import type { Vec3 } from '../../../src-shared/vector.ts';
import { axesAlong, castRays, pointOnRay, rayGrid } from './rays.ts';
import type { CastingSkin } from './skin.ts';

const RAYS_ACROSS = 400;
/** Fewer rays than this pass where two outlines only touch. */
const LEAST_RAYS = 4;

/** Largest first. One round a hole of the design space, such as a bore, is not counted. */
export function findWindows(
  skin: CastingSkin,
  direction: Vec3,
): NonNullable<CastabilityReport['throughHoles']> {
  const grid = rayGrid(skin.positions, axesAlong(direction), ([x, y]) => Math.max(x, y) / RAYS_ACROSS);
  const [part, space] = [castRays(grid, skin), castRays(grid, skin.domain)];
  const [width] = grid.counts;
  const closed = Uint8Array.from(part.starts.subarray(1), (end, ray) => +(end > part.starts[ray]));
  const windows = [];
  for (let seed = 0; seed < closed.length; seed++) {
    if (closed[seed]) continue;
    const rays = [seed];
    let rim = 0;
    closed[seed] = 1;
    for (const ray of rays) {
      for (const step of [1, width - 1, width, width + 1].flatMap((one) => [one, -one])) {
        if (part.starts[ray + step + 1] > part.starts[ray + step]) rim = part.depths[part.starts[ray + step]];
        if (closed[ray + step] !== 0) continue;
        closed[ray + step] = 1;
        rays.push(ray + step);
      }
    }
    // The first ray is outside the part's outline.
    if (!seed || rays.length < LEAST_RAYS || rays.some((ray) => space.starts[ray + 1] === space.starts[ray]))
      continue;
    const middle = rays.sort((a, b) => a - b)[rays.length >> 1];
    windows.push({ position: pointOnRay(grid, middle, rim), area: rays.length * grid.size ** 2 });
  }
  return windows.sort((a, b) => b.area - a.area);
}
