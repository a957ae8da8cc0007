/**
 * Curves and patches on a smooth surface. Each inner pole moves along one normal, by least squares of the distance and
 * of the slope at the border. Neighbours so take the same slope, without being solved together. Lengths are in cells.
 */
import {
  add,
  cross,
  distance,
  dot,
  length,
  normalize,
  scale,
  subtract,
  type Vec3,
} from '../../src-shared/vector.ts';
import { basisAt, coons, type Curve, DEGREE, elevated, lineAt, type Net, ORDER, weighted } from './bezier.ts';
import type { SmoothField } from './smooth-field.ts';

export interface End {
  point: Vec3;
  normal: Vec3;
}

/** Points along a curve or a side of a patch. */
export const STATIONS = Array.from({ length: 11 }, (_, n) => n / 10);
const ROUNDS = 2;
/** A radian of slope at a border counts like so many widths of the patch in distance. */
const SLOPE_WEIGHT = { curve: 0.1, patch: 0.5 };
/** Holds back a pole that the points hardly see, which would let the patch wave between them. */
const DAMPING = 2e-4;
const MOST_GAP = 0.6;

/** The moves of some poles, each along its own direction. */
class Moves {
  private readonly poles: Vec3[];
  private readonly free: number[];
  private readonly directions: Vec3[];
  /** The normal equations, by rows, with the right side as their last column. */
  private readonly sums: Float64Array;
  private readonly row: Float64Array;

  constructor(poles: Vec3[], free: number[], directions: Vec3[]) {
    [this.poles, this.free, this.directions] = [poles, free, directions];
    this.row = new Float64Array(free.length + 1);
    this.sums = new Float64Array(free.length * this.row.length);
  }

  /** Asks that a sum of the poles change by so much along a normal. */
  ask(weightOf: (pole: number) => number, normal: Vec3, change: number): void {
    const { free, row, sums } = this;
    for (let i = 0; i < free.length; i++) row[i] = weightOf(free[i]) * dot(this.directions[i], normal);
    row[free.length] = change;
    for (let i = 0; i < free.length; i++)
      for (let j = i; row[i] && j < row.length; j++) sums[i * row.length + j] += row[i] * row[j];
  }

  apply(): void {
    const { poles, free, sums, row } = this;
    const width = row.length;
    for (let i = 0; i < free.length; i++) {
      sums[i * width + i] += DAMPING;
      for (let k = i + 1; k < free.length; k++) {
        const factor = sums[i * width + k] / sums[i * width + i];
        for (let j = k; j < width; j++) sums[k * width + j] -= factor * sums[i * width + j];
      }
    }
    for (let i = free.length - 1; i >= 0; i--) {
      row[i] = sums[i * width + free.length];
      for (let j = i + 1; j < free.length; j++) row[i] -= sums[i * width + j] * row[j];
      row[i] /= sums[i * width + i];
      poles[free[i]] = add(poles[free[i]], scale(this.directions[i], row[i]));
    }
    sums.fill(0);
  }
}

const gapAt = (field: SmoothField, point: Vec3): number =>
  Math.max(-MOST_GAP, Math.min(MOST_GAP, field.distance(point)));

function normalAt(field: SmoothField, point: Vec3): Vec3 {
  field.distance(point);
  return field.normal;
}

/** It leaves each end in the tangent plane there. */
export function fitCurve(field: SmoothField, from: End, to: End): Curve {
  const span = distance(from.point, to.point);
  const handle = ({ point, normal }: End, other: End): Vec3 => {
    const chord = normalize(subtract(other.point, point));
    const way = normalize(subtract(chord, scale(normal, dot(chord, normal))));
    // That of a circle's arc.
    return add(point, scale(way, (2 * span) / 3 / (1 + dot(way, chord))));
  };
  const curve = elevated([from.point, handle(from, to), handle(to, from), to.point]);
  const free = [...curve.keys()].slice(2, -2);
  const directions = free.map((i) => normalAt(field, weighted(curve, basisAt(i / DEGREE).values)));
  const moves = new Moves(curve, free, directions);
  for (let round = 0; round < ROUNDS; round++) {
    for (const { values, slopes } of STATIONS.slice(1, -1).map(basisAt)) {
      const gap = gapAt(field, weighted(curve, values));
      const { normal } = field;
      moves.ask((i) => values[i], normal, -gap);
      const rise = dot(weighted(curve, slopes), normal);
      moves.ask((i) => SLOPE_WEIGHT.curve * slopes[i], normal, -SLOPE_WEIGHT.curve * rise);
    }
    moves.apply();
  }
  return curve;
}

const INNER = Array.from({ length: ORDER * ORDER }, (_, n) => n).filter(
  (n) => Math.floor(n / ORDER) % DEGREE && (n % ORDER) % DEGREE,
);

/** See `coons` for the order of the `sides`. */
export function fitPatch(field: SmoothField, sides: Curve[]): Net {
  const net = coons(sides);
  const directions = INNER.map((n) =>
    normalAt(field, lineAt(net, (n % ORDER) / DEGREE)(Math.floor(n / ORDER) / DEGREE).point),
  );
  const moves = new Moves(net, INNER, directions);
  const ask = (along: number[], across: number[], weight: number, normal: Vec3, miss: number): void =>
    moves.ask((n) => weight * along[Math.floor(n / ORDER)] * across[n % ORDER], normal, -weight * miss);
  for (let round = 0; round < ROUNDS; round++) {
    for (const v of STATIONS) {
      const frameAt = lineAt(net, v);
      for (const u of STATIONS) {
        if (!(u % 1) && !(v % 1)) continue;
        const { point, du, dv } = frameAt(u);
        const [gap, along, across] = [gapAt(field, point), basisAt(u), basisAt(v)];
        if (u % 1 && v % 1) {
          ask(along.values, across.values, 1, field.normal, gap);
          continue;
        }
        // The border is fixed, so the normal that both sides can have is square to it.
        const [border, inward] = u % 1 ? [du, dv] : [dv, du];
        const normal = normalize(cross(cross(border, field.normal), border));
        const weight = SLOPE_WEIGHT.patch * Math.sqrt(length(border) / length(inward));
        if (u % 1) ask(along.values, across.slopes, weight, normal, dot(inward, normal));
        else ask(along.slopes, across.values, weight, normal, dot(inward, normal));
      }
    }
    moves.apply();
  }
  return net;
}
