/** Wall thickness, from rays across the walls and from inscribed balls. */
import type { WallFigures } from '../../../src-shared/casting-results.ts';
import { add, distance, normalize, pointAt, scale, subtract, type Vec3 } from '../../../src-shared/vector.ts';
import { centroidOf, cornersOf, grow, spread, surfaceArea } from '../../geometry/measure.ts';
import { axesAlong, castRays, forEachSpan, pointOnRay, rayGrid } from './rays.ts';
import { type CastingSkin, riseOf } from './skin.ts';
import { measureThinShare } from './thin-share.ts';

interface Ball {
  centre: Vec3;
  radius: number;
}

/** Faces within 30° of parallel bound a wall; others meet in an edge. */
const OPPOSITE = Math.cos(Math.PI / 6);
/** In widths of a triangle. No element is this flat, so a face as near as this only touches it from outside. */
const TOUCHING = 0.02;
/** A wall has so many `chords` within this `reach`, in widths of an element, that are at most `alike` times as long. */
const WALL = { chords: 16, reach: 3, alike: 1.25 };
const SAMPLES = 6000;
/** A ball stands for the wall within this many radii, so that the corner of a box is as thick as the box. */
const REACH = 1.8;

export function measureWalls(skin: CastingSkin, minWall?: number, maxWall?: number): WallFigures {
  const balls = sampleBalls(skin).sort((a, b) => b.radius - a.radius);
  const largest = balls
    .slice(0, 12)
    .map((ball) => inflate(skin, ball))
    .reduce((a, b) => (b.radius > a.radius ? b : a));
  const greatest = { position: largest.centre, thickness: 2 * largest.radius };
  return {
    least: leastWall(skin, greatest),
    greatest,
    ...(minWall && { thin: measureThinShare(skin, minWall) }),
    ...(maxWall && { thickShare: balls.filter(({ radius }) => 2 * radius > maxWall).length / balls.length }),
  };
}

/** The inscribed balls about points that fill the part evenly. */
function sampleBalls(skin: CastingSkin): Ball[] {
  const grid = rayGrid(skin.positions, axesAlong(normalize([0.31, 0.53, 0.79])), () => skin.diagonal / 200);
  const crossings = castRays(grid, skin);
  const spacing = skin.volume / grid.size ** 3 / SAMPLES;
  const balls: Ball[] = [];
  // The spans are laid end to end, and each stretch of `spacing` gets one point.
  let [passed, next] = [0, spacing / 2];
  for (let ray = 0; ray < crossings.starts.length - 1; ray++) {
    forEachSpan(crossings, ray, (from, to) => {
      for (passed += to - from; next < passed; next = spacing * (balls.length + spread(balls.length)[0])) {
        const centre = pointOnRay(grid, ray, to - (passed - next));
        balls.push({ centre, radius: skin.query.closest(...centre) });
      }
    });
  }
  return balls;
}

/** Moves a ball to where it can be larger. No step is as long as its radius, so it stays inside. */
function inflate({ query }: CastingSkin, start: Ball): Ball {
  let ball = start;
  for (let i = 1, step = start.radius / 4; i < 120; i++, step *= 0.96) {
    const centre = add(ball.centre, scale(normalize(subtract(spread(i), [0.5, 0.5, 0.5])), step));
    const radius = query.closest(...centre);
    if (radius > ball.radius) ball = { centre, radius };
  }
  return ball;
}

/**
 * How far a ray from the surface runs inward, against `normal`, before it leaves the metal; up to `limit`. It meets
 * nothing within `skip`.
 */
function chord(
  { query }: CastingSkin,
  point: Vec3,
  normal: Vec3,
  limit: number,
  skip = 1e-6 * limit,
): number {
  return skip + limit * query.cast(...add(point, scale(normal, -skip)), ...scale(normal, -limit), 1);
}

/** A few triangles that face each other closely are a ragged rim, so a wall needs others round it that are about as thin. */
function leastWall(skin: CastingSkin, bound: WallFigures['least']): WallFigures['least'] {
  const chords: WallFigures['least'][] = [];
  for (let t = 0; t < skin.areas.length; t++) {
    const [point, normal] = [centroidOf(cornersOf(skin, t)), pointAt(skin.normals, t)];
    const thickness = chord(skin, point, normal, bound.thickness, TOUCHING * Math.sqrt(skin.areas[t]));
    if (thickness < bound.thickness && riseOf(skin, skin.query.triangle, normal) < -OPPOSITE)
      chords.push({ position: add(point, scale(normal, -thickness / 2)), thickness });
  }
  chords.sort((a, b) => a.thickness - b.thickness);
  const needed = WALL.chords * skin.order ** 2;
  const reach = WALL.reach * skin.order * Math.sqrt(surfaceArea(skin) / skin.areas.length);
  const isWall = ({ position, thickness }: WallFigures['least']): boolean => {
    let found = 0;
    for (let n = 0; n < chords.length && found < needed; n++) {
      if (chords[n].thickness > WALL.alike * thickness) break;
      found += +(distance(chords[n].position, position) < reach);
    }
    return found === needed;
  };
  return chords.find(isWall) ?? bound;
}

/** At each vertex the diameter of the largest inscribed ball that reaches it. */
export function wallMap(skin: CastingSkin, normals: Float64Array, greatest: number): Float32Array {
  const { positions, triangles, query } = skin;
  const map = new Float32Array(skin.nodes.length);
  // Of the balls that are about alike in size and place, the largest is enough.
  const distinct = new Map<string, Ball>();
  for (let v = 0; v < map.length; v++) {
    const [point, normal] = [pointAt(positions, v), pointAt(normals, v)];
    const across = chord(skin, point, normal, skin.diagonal);
    if (across > skin.diagonal) continue;
    const centre = add(point, scale(normal, -Math.min(across, greatest) / 2));
    const radius = query.closest(...centre, across / 2);
    map[v] = 2 * radius;
    const level = Math.round(Math.log2(radius));
    const key = [level, ...centre.map((x) => Math.round((3 * x) / 2 ** level))].join();
    if (radius > (distinct.get(key)?.radius ?? 0)) distinct.set(key, { centre, radius });
  }
  for (const { centre, radius } of distinct.values()) {
    const { min, max } = grow({ min: centre, max: centre }, REACH * radius);
    query.overlapping(min, max, (t) => {
      for (let corner = 3 * t; corner < 3 * t + 3; corner++) {
        const v = triangles[corner];
        if (map[v] < 2 * radius && distance(pointAt(positions, v), centre) <= REACH * radius)
          map[v] = 2 * radius;
      }
    });
  }
  return map;
}
