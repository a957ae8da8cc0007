/** Parallel rays through a closed surface, on a square grid. */
import { add, boundsOf, cross, normalize, scale, type Vec3 } from '../../../src-shared/vector.ts';
import type { Triangles } from '../../geometry/measure.ts';
import { toLattice } from '../../levelset/lattice.ts';
import type { Lattice } from '../../records.ts';

/** Rays run along the third axis, through the whole numbers of the first two. `size` is their pitch. */
export interface RayGrid extends Lattice {
  counts: Vec3;
}

/** The crossings of ray i + counts[0] · j are those from `starts[ray]` to `starts[ray + 1]`, by rising depth. */
export interface Crossings {
  starts: Int32Array;
  /** In pitches. */
  depths: Float64Array;
  triangles: Int32Array;
  /** 1 where the ray enters the solid. */
  enters: Uint8Array;
}

/** Keeps rays off the edges of a lattice mesh. */
const OFFSETS: Vec3 = [1.0137, 1.0291, 1];

export function axesAlong(direction: Vec3): Lattice['axes'] {
  const sizes = direction.map(Math.abs);
  const seed: Vec3 = [0, 0, 0];
  seed[sizes.indexOf(Math.min(...sizes))] = 1;
  const across = normalize(cross(direction, seed));
  return [across, cross(direction, across), direction];
}

/** A grid round the points. `pitchOf` is given their extent along the axes. */
export function rayGrid(
  positions: ArrayLike<number>,
  axes: Lattice['axes'],
  pitchOf: (extent: Vec3) => number,
): RayGrid {
  const bricks: Vec3 = [0, 0, 0];
  const { min, max } = boundsOf(toLattice({ origin: [0, 0, 0], axes, size: 1, bricks }, positions));
  const extent = max.map((high, k) => high - min[k]) as Vec3;
  const size = pitchOf(extent);
  const origin = axes.map((axis, k) => scale(axis, min[k] - size * OFFSETS[k])).reduce(add);
  return { origin, axes, size, bricks, counts: extent.map((side) => Math.floor(side / size) + 4) as Vec3 };
}

export function pointOnRay({ origin, axes, size, counts }: RayGrid, ray: number, depth: number): Vec3 {
  const local = [ray % counts[0], Math.floor(ray / counts[0]), depth];
  return axes.map((axis, k) => scale(axis, size * local[k])).reduce(add, origin);
}

const FEW_RAYS = 24;

/** The second coordinate at which the edge between two points has this first one. NaN if it has not. */
function meeting(p: Float64Array, a: number, b: number, x: number): number {
  const share = (x - p[a]) / (p[b] - p[a]);
  return share >= 0 && share <= 1 ? p[a + 1] + share * (p[b + 1] - p[a + 1]) : NaN;
}

export function castRays(grid: RayGrid, { positions, triangles }: Triangles): Crossings {
  const p = toLattice(grid, positions);
  const [width, height] = grid.counts;
  const starts = new Int32Array(width * height + 1);
  // Ray, depth, triangle and sense of each crossing.
  const found: number[] = [];
  for (let t = 0; t < triangles.length; t += 3) {
    const a = 3 * triangles[t],
      b = 3 * triangles[t + 1],
      c = 3 * triangles[t + 2];
    const lastI = Math.min(width - 1, Math.floor(Math.max(p[a], p[b], p[c])));
    const firstJ = Math.max(0, Math.ceil(Math.min(p[a + 1], p[b + 1], p[c + 1])));
    const lastJ = Math.min(height - 1, Math.floor(Math.max(p[a + 1], p[b + 1], p[c + 1])));
    for (let i = Math.max(0, Math.ceil(Math.min(p[a], p[b], p[c]))); i <= lastI; i++) {
      let from = firstJ,
        to = lastJ;
      if (to - from > FEW_RAYS) {
        // The long facets of CAD faces fill little of their boxes.
        const ends = [meeting(p, a, b, i), meeting(p, b, c, i), meeting(p, c, a, i)].filter(Number.isFinite);
        from = Math.max(from, Math.floor(Math.min(...ends)));
        to = Math.min(to, Math.ceil(Math.max(...ends)));
      }
      for (let j = from; j <= to; j++) {
        const u = (p[b] - i) * (p[c + 1] - j) - (p[b + 1] - j) * (p[c] - i);
        const v = (p[c] - i) * (p[a + 1] - j) - (p[c + 1] - j) * (p[a] - i);
        const w = (p[a] - i) * (p[b + 1] - j) - (p[a + 1] - j) * (p[b] - i);
        if (!(u > 0 && v > 0 && w > 0) && !(u < 0 && v < 0 && w < 0)) continue;
        found.push(
          i + width * j,
          (u * p[a + 2] + v * p[b + 2] + w * p[c + 2]) / (u + v + w),
          t / 3,
          +(u < 0),
        );
        starts[i + width * j + 1]++;
      }
    }
  }
  for (let ray = 1; ray < starts.length; ray++) starts[ray] += starts[ray - 1];
  const count = found.length / 4;
  const [depths, owners, enters] = [new Float64Array(count), new Int32Array(count), new Uint8Array(count)];
  const next = starts.slice();
  for (let f = 0; f < found.length; f += 4) {
    let place = next[found[f]]++;
    for (; place > starts[found[f]] && depths[place - 1] > found[f + 1]; place--) {
      depths[place] = depths[place - 1];
      owners[place] = owners[place - 1];
      enters[place] = enters[place - 1];
    }
    depths[place] = found[f + 1];
    owners[place] = found[f + 2];
    enters[place] = found[f + 3];
  }
  return { starts, depths, triangles: owners, enters };
}

/** Visits the stretches of one ray that lie in the solid. Where that overlaps itself, they lie in it once. */
export function forEachSpan(
  { starts, depths, enters }: Crossings,
  ray: number,
  visit: (from: number, to: number) => void,
): void {
  for (let c = starts[ray], winding = 0, from = 0; c < starts[ray + 1]; c++) {
    if (enters[c]) {
      if (++winding === 1) from = depths[c];
    } else if (winding > 0 && --winding === 0) visit(from, depths[c]);
  }
}
