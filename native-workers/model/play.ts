/** Finds the play of an assembly: faces of two bodies that follow each other a few hundredths of a mm apart. */
import { add, boundsOf, dot, scale, subtract, type Bounds, type Vec3 } from '../../src-shared/vector.ts';
import { chordErrors, withSmoothFaces } from '../geometry/faces.ts';
import {
  areaOf,
  boundsAround,
  boundsMeet,
  centroidOf,
  clipToPrism,
  cornersOf,
  diagonalOf,
  grow,
  noiseOf,
  normalOf,
  PARALLEL_COSINE,
  type Corners,
} from '../geometry/measure.ts';
import type { Surface } from '../geometry/surface.ts';
import { queryOf, type TreeQuery } from '../geometry/triangle-tree.ts';
import { windingNumber } from '../geometry/winding.ts';

/** The widest mean gap that is play: in mm, and for a tiny part as a share of its diagonal. */
const PLAY = 0.05;
const PLAY_SHARE = 2.5e-3;
/** Faces are followed to this many times the play, so that a wedge shows as one by its mean. */
const SIGHT = 4;
/** On average, the facets of faces that follow each other differ by less than this. */
const FOLLOWING_COSINE = Math.cos((10 * Math.PI) / 180);

/** Two faces with play between them. */
export interface Play {
  /** Places in the list of bodies. */
  bodies: [number, number];
  /** For each of the two, the triangles that face the other. */
  triangles: [Set<number>, Set<number>];
  /** The usual and the greatest width, mm. */
  gap: number;
  widest: number;
  area: number;
  /** A point in the gap. */
  place: Vec3;
}

interface Body {
  surface: Surface;
  bounds: Bounds;
  noise: number;
  query?: TreeQuery;
  /** For each triangle its smooth region, since CAD splits a bore into halves; and the chord error of each face. */
  faces?: { regions: Uint32Array; errors: Float64Array };
}

/** Where a triangle of one body lies over a triangle of another. Gaps are negative where they overlap. */
interface Facing {
  triangles: [number, number];
  area: number;
  gap: number;
  widest: number;
  cosine: number;
  place: Vec3;
}

const queryIn = (body: Body): TreeQuery => (body.query ??= queryOf(body.surface));

export function playBetween(surfaces: readonly Surface[]): Play[] {
  const bodies = surfaces.map((surface): Body => ({
    surface,
    bounds: boundsOf(surface.positions),
    noise: noiseOf(surface.positions),
  }));
  const size = diagonalOf(bodies.flatMap(({ bounds }) => [...bounds.min, ...bounds.max]));
  const limit = Math.min(PLAY, PLAY_SHARE * size);
  const found: Play[] = [];
  bodies.forEach((second, j) =>
    bodies.slice(0, j).forEach((first, i) => {
      if (!boundsMeet(grow(first.bounds, SIGHT * limit), second.bounds)) return;
      const others = bodies.filter((body) => body !== first && body !== second);
      for (const facings of byFaces(first, second, facingsOf(first, second, SIGHT * limit))) {
        const play = judge(facings, [first, second], others, limit);
        if (play) found.push({ ...play, bodies: [i, j] });
      }
    }),
  );
  return found;
}

function facingsOf(body: Body, other: Body, sight: number): Facing[] {
  const facings: Facing[] = [];
  for (let triangle = 0; triangle < body.surface.faceIds.length; triangle++) {
    const corners = cornersOf(body.surface, triangle);
    const near = grow(boundsAround(corners), sight);
    if (!boundsMeet(near, other.bounds)) continue;
    const normal = normalOf(corners);
    const heightOf = (point: Vec3): number => dot(subtract(point, corners[0]), normal);
    const query = queryIn(other);
    query.overlapping(near.min, near.max, (facing) => {
      const cosine = -dot(normal, query.normal(facing));
      if (!(cosine >= PARALLEL_COSINE)) return;
      const overlap = clipToPrism(cornersOf(other.surface, facing), corners, -body.noise);
      const heights = overlap.map(heightOf);
      if (Math.min(...heights) > sight || Math.max(...heights) < -sight) return;
      const fan = overlap.slice(2).map((point, k): Corners => [overlap[0], overlap[k + 1], point]);
      const area = fan.reduce((sum, piece) => sum + areaOf(piece), 0);
      if (!(area > 0)) return;
      const offset = fan.map((piece) => scale(subtract(centroidOf(piece), overlap[0]), areaOf(piece) / area));
      const centre = offset.reduce(add, overlap[0]);
      const gap = heightOf(centre);
      const place = add(centre, scale(normal, -gap / 2));
      facings.push({ triangles: [triangle, facing], area, gap, widest: Math.max(...heights), cosine, place });
    });
  }
  return facings;
}

function facesOf(body: Body): NonNullable<Body['faces']> {
  return (body.faces ??= {
    regions: withSmoothFaces(body.surface).faceIds,
    errors: chordErrors(body.surface),
  });
}

function byFaces(first: Body, second: Body, facings: Facing[]): Iterable<Facing[]> {
  const keyOf = ({ triangles: [s, t] }: Facing): string =>
    `${facesOf(first).regions[s]} ${facesOf(second).regions[t]}`;
  return Map.groupBy(facings, keyOf).values();
}

const areaIn = (facings: Facing[]): number => facings.reduce((sum, { area }) => sum + area, 0);
const meanOf = (facings: Facing[], value: (facing: Facing) => number): number =>
  facings.reduce((sum, facing) => sum + facing.area * value(facing), 0) / areaIn(facings);

function medianOf(facings: Facing[]): Facing {
  const sorted = facings.toSorted((a, b) => a.gap - b.gap);
  let left = areaIn(facings) / 2;
  return sorted.find(({ area }) => (left -= area) <= 0) ?? sorted[0];
}

/** Decides for two whole faces, so that a pin that lies against one side of its bore is bonded all round. */
function judge(
  facings: Facing[],
  pair: [Body, Body],
  others: Body[],
  limit: number,
): Omit<Play, 'bodies'> | undefined {
  const noise = pair[0].noise + pair[1].noise;
  const errors = pair.map((body, side) =>
    Math.min(
      limit,
      meanOf(facings, ({ triangles }) => facesOf(body).errors[body.surface.faceIds[triangles[side]]]),
    ),
  );
  // Chords lie inside their arc by 4/9 of the chord error on average, which passes for a gap.
  const blur = noise + Math.max(...errors) / 2;
  if (medianOf(facings).gap <= blur || meanOf(facings, ({ gap }) => gap) > limit + blur) return undefined;
  if (meanOf(facings, ({ cosine }) => cosine) < FOLLOWING_COSINE) return undefined;
  const narrow = facings.filter(({ widest }) => widest <= 2 * (limit + errors[0] + errors[1]) + noise);
  const open = narrow.filter(({ place }) => !others.some((body) => holds(body, place)));
  if (open.length === 0) return undefined;
  const { gap, place } = medianOf(open);
  if (gap <= blur) return undefined;
  return {
    triangles: [
      new Set(narrow.map(({ triangles }) => triangles[0])),
      new Set(narrow.map(({ triangles }) => triangles[1])),
    ],
    gap,
    widest: narrow.reduce((most, { widest }) => Math.max(most, widest), 0),
    area: areaIn(open),
    place,
  };
}

const holds = (body: Body, point: Vec3): boolean =>
  boundsMeet(body.bounds, { min: point, max: point }) && windingNumber(queryIn(body), point) > 0;
