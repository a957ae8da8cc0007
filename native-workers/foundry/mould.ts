/** The two halves of a mould and its cores, which fill their box together with the pattern. All is on the casting's lattice. */
import {
  add,
  boundsOf,
  distance,
  length,
  pointAt,
  scale,
  subtract,
  type Bounds,
  type Vec3,
} from '../../src-shared/vector.ts';
import { combine, hullOf } from '../geometry/boolean.ts';
import { enclosedVolume, grow } from '../geometry/measure.ts';
import type { Surface } from '../geometry/surface.ts';
import { concatenate, partsOf, soupOf } from '../geometry/topology.ts';
import { boxSurface, cylinderSurface } from '../model/primitives.ts';
import type { Parting } from './drafting.ts';
import type { Rod } from './fine-band.ts';

export interface Mould {
  /** Towards the rising end of the parting's axis, and towards the other. */
  halves: [Surface, Surface];
  cores: Surface[];
}

/** In cells: a core is so much larger than its hole, and then cut to fit it exactly. */
const OVERSIZE = 0.5;
/** A piece of a core below this share of the largest is a shaving of that cut. */
const SHAVING = 0.01;
/** In cells: the pitch of the parting surface's triangles. */
const PITCH = 1;

/** `wall` is the least thickness of sand round the pattern and the prints. */
export async function mouldOf(pattern: Surface, rods: Rod[], parting: Parting, wall: number): Promise<Mould> {
  const blanks = await Promise.all(rods.map((rod) => coreBlank(rod, parting)));
  const cut = blanks.length
    ? partsOf(await combine('difference', [await combine('union', blanks), pattern]))
    : [];
  const largest = Math.max(...cut.map(enclosedVolume));
  const cores = cut.filter((piece) => enclosedVolume(piece) > SHAVING * largest);
  const bounds = grow(boundsOf(concatenate([pattern, ...blanks]).positions), wall);
  const below = belowParting(parting, grow(bounds, 1));
  const hollow = await combine('difference', [boxSurface(bounds.min, bounds.max), pattern, ...blanks]);
  return {
    halves: [await combine('difference', [hollow, below]), await combine('intersection', [hollow, below])],
    cores,
  };
}

/** In cells, at a point of the lattice. Beyond the lines it goes on level. */
function heightAt({ axis, width, heights }: Parting, point: Vec3): number {
  const [i, j] = [width, heights.length / width].map((count, k) =>
    Math.max(0, Math.min(count - 1, Math.round(2 * point[(axis + 1 + k) % 3]))),
  );
  return heights[i + width * j] / 2;
}

/** A rod with all between it and the parting surface, so that its prints can be laid into the open mould. */
function coreBlank({ from, to, radius }: Rod, parting: Parting): Promise<Surface> {
  const { positions } = cylinderSurface(from, to, radius + OVERSIZE);
  const ends = Array.from({ length: positions.length / 3 }, (_, v) => pointAt(positions, v));
  const way = subtract(to, from);
  const stations = Math.ceil(length(way));
  // The parting may dip between the ends.
  const points = ends
    .filter((point) => distance(point, from) < distance(point, to))
    .flatMap((point) => Array.from({ length: stations + 1 }, (_, n) => add(point, scale(way, n / stations))));
  return hullOf([
    ...ends,
    ...points.map((point) => point.with(parting.axis, heightAt(parting, point)) as Vec3),
  ]);
}

/** The solid between the parting surface and the bottom of the bounds. */
function belowParting(parting: Parting, { min, max }: Bounds): Surface {
  const [w, u, v] = [0, 1, 2].map((k) => (parting.axis + k) % 3);
  const isFlat = parting.heights.every((height) => height === parting.heights[0]);
  const pitch = isFlat ? Math.ceil(Math.max(max[u] - min[u], max[v] - min[v])) + 1 : PITCH;
  const [across, along] = [u, v].map((k) => Math.ceil((max[k] - Math.floor(min[k])) / pitch) + 1);
  const [positions, triangles]: number[][] = [[], []];
  for (let n = 0; n < across * along; n++) {
    const point: Vec3 = [0, 0, 0];
    [point[u], point[v]] = [
      Math.floor(min[u]) + pitch * (n % across),
      Math.floor(min[v]) + pitch * Math.floor(n / across),
    ];
    positions.push(...point.with(w, heightAt(parting, point)));
    if (n % across && n > across) triangles.push(n, n - 1, n - across - 1, n, n - across - 1, n - across);
  }
  const count = (length: number): number[] => Array.from({ length: length - 1 }, (_, i) => i);
  const rim = [
    ...count(across),
    ...count(along).map((j) => across * (j + 1) - 1),
    ...count(across).map((i) => across * along - 1 - i),
    ...count(along).map((j) => across * (along - 1 - j)),
  ];
  const first = across * along;
  const centre = first + rim.length;
  rim.forEach((top, n) => {
    const next = (n + 1) % rim.length;
    positions.push(...pointAt(positions, top).with(w, min[w]));
    triangles.push(
      top,
      first + n,
      first + next,
      top,
      first + next,
      rim[next],
      centre,
      first + next,
      first + n,
    );
  });
  positions.push(...min.map((low, k) => (k === w ? low : (low + max[k]) / 2)));
  return soupOf(positions, triangles);
}
