/** The bars of metal that are kept between the hot spots of a design and its feeders. Lengths are in cells. */
import { add, distance, pointAt, scale, type Vec3 } from '../../../src-shared/vector.ts';
import type { Solidification } from '../../casting/solidification/solidification.ts';
import { between } from '../../geometry/measure.ts';
import {
  BAND,
  BAND_CELLS,
  BRICK_CELLS,
  BRICK_SAMPLES,
  brickCoordinates,
  buildLevelSet,
  combine,
  EMPTY,
  QUANTA,
  simplify,
} from '../../levelset/level-set.ts';
import { withImages } from '../../levelset/symmetry.ts';
import type { DesignRules } from '../rules.ts';

export interface Ball {
  centre: Vec3;
  radius: number;
}

/** From a hot spot to a feeder, `PITCH` apart. */
export type FeedWay = Ball[];

const PITCH = 0.5;
/** Rounds of smoothing. A line is then straight over about the root of this many pitches. */
const STRAIGHTENING = 30;

/** For each node, the next on its best way to a feeder, or -1. Ways keep to deep metal that freezes late. */
export function waysToFeeders(
  { graph, freezeTimes }: Solidification,
  positions: Float64Array,
  depths: Float64Array,
  necks: Set<number>,
): Int32Array {
  const next = new Int32Array(depths.length).fill(-1);
  const costs = depths.map((_, node) => (necks.has(node) ? 0 : Infinity));
  const tolls = depths.map((depth, node) => 1 / (freezeTimes[node] * (depth + 0.5)) ** 2);
  // A set's iteration reaches a node again if it is added again.
  const waiting = new Set(necks);
  for (const node of waiting) {
    waiting.delete(node);
    for (const other of graph.columns.subarray(graph.starts[node], graph.starts[node + 1])) {
      const length = distance(pointAt(positions, node), pointAt(positions, other));
      const cost = costs[node] + length * (tolls[node] + tolls[other]);
      if (cost >= costs[other]) continue;
      [costs[other], next[other]] = [cost, node];
      waiting.add(other);
    }
  }
  return next;
}

/** The first and the last value stay. */
export function smoothed(values: number[], rounds = STRAIGHTENING): number[] {
  for (let round = 0; round < rounds; round++)
    values = values.map((x, n, all) => (n && n < all.length - 1 ? (all[n - 1] + 2 * x + all[n + 1]) / 4 : x));
  return values;
}

/** Evenly spaced points on a smooth line along the corners. */
export function lineAlong(corners: Vec3[]): Vec3[] {
  const points = corners.slice(1).flatMap((to, n) => {
    const count = Math.ceil(distance(corners[n], to) / PITCH);
    return Array.from({ length: count }, (_, i) => between(corners[n], to, i / count));
  });
  points.push(corners[corners.length - 1]);
  const axes = [0, 1, 2].map((k) => smoothed(points.map((point) => point[k])));
  return points.map((_, n) => axes.map((axis) => +axis[n].toFixed(2)) as Vec3);
}

export function withFeedWays(rules: DesignRules, ways: FeedWay[]): DesignRules {
  if (!ways.length) return rules;
  const [{ bricks }, balls] = [rules.floor, ways.flat()];
  const bars = buildLevelSet(bricks, (brick) => {
    const corner = scale(brickCoordinates(bricks, brick), BRICK_CELLS);
    const middle = add(corner, scale([1, 1, 1], BRICK_CELLS / 2));
    const near = balls.filter(
      (ball) => distance(ball.centre, middle) < ball.radius + BRICK_CELLS + BAND_CELLS,
    );
    if (!near.length) return EMPTY;
    const samples = new Int16Array(BRICK_SAMPLES).map((_, s) => {
      const point = add(corner, [(s & 7) / 2, ((s >> 3) & 7) / 2, (s >> 6) / 2]);
      const outside = near.reduce(
        (least, ball) => Math.min(least, distance(ball.centre, point) - ball.radius),
        BAND_CELLS,
      );
      return Math.max(-BAND, Math.round(QUANTA * outside));
    });
    return simplify(samples);
  });
  const kept = combine(withImages(bars, rules.symmetries), rules.floor, Math.max);
  return { ...rules, ceiling: combine(rules.ceiling, kept, Math.min) };
}
