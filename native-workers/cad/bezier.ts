/** Bézier curves and patches over 0 to 1. */
import { cross, normalize, type Vec3 } from '../../src-shared/vector.ts';
import { between } from '../geometry/measure.ts';

/** Of every curve, and of every patch both ways. A lower one needs more faces, and a higher one is slower in CAD. */
export const DEGREE = 6;
export const ORDER = DEGREE + 1;

export type Curve = Vec3[];
/** Pole (i, j), with i along u, is at i · ORDER + j. */
export type Net = Vec3[];

/** The weights of the poles in a point, and in its derivative. */
export interface Basis {
  values: number[];
  slopes: number[];
}

const bases = new Map<number, Basis>();

export function basisAt(t: number): Basis {
  const known = bases.get(t);
  if (known) return known;
  const raised = (lower: number[]): number[] =>
    [...lower, 0].map((weight, i) => (1 - t) * weight + t * (lower[i - 1] ?? 0));
  let lower = [1];
  while (lower.length < DEGREE) lower = raised(lower);
  const slopes = [...lower, 0].map((weight, i) => DEGREE * ((lower[i - 1] ?? 0) - weight));
  const basis = { values: raised(lower), slopes };
  bases.set(t, basis);
  return basis;
}

export function weighted(poles: Vec3[], weights: number[], first = 0): Vec3 {
  let [x, y, z] = [0, 0, 0];
  for (let i = 0; i < weights.length; i++) {
    const pole = poles[first + i];
    x += weights[i] * pole[0];
    y += weights[i] * pole[1];
    z += weights[i] * pole[2];
  }
  return [x, y, z];
}

/** The same curve with DEGREE. */
export function elevated(curve: Curve): Curve {
  const count = curve.length;
  if (count === ORDER) return curve;
  const inner = curve.slice(1).map((pole, i) => between(pole, curve[i], (i + 1) / count));
  return elevated([curve[0], ...inner, curve[count - 1]]);
}

/** Each starts at an end of the curve, and runs to its middle. */
export function halvesOf(curve: Curve): [Curve, Curve] {
  const halves: [Curve, Curve] = [[], []];
  for (let row = curve; row.length; row = row.slice(1).map((pole, i) => between(row[i], pole, 0.5))) {
    halves[0].push(row[0]);
    halves[1].push(row[row.length - 1]);
  }
  return halves;
}

/** A point of a patch, with its derivatives. */
export interface Frame {
  point: Vec3;
  du: Vec3;
  dv: Vec3;
}

/** The frames along the line of one v. */
export function lineAt(net: Net, v: number): (u: number) => Frame {
  const [points, slopes] = [basisAt(v).values, basisAt(v).slopes].map((weights) =>
    Array.from({ length: ORDER }, (_, i) => weighted(net, weights, i * ORDER)),
  );
  return (u) => {
    const basis = basisAt(u);
    return {
      point: weighted(points, basis.values),
      du: weighted(points, basis.slopes),
      dv: weighted(slopes, basis.values),
    };
  };
}

export const normalIn = ({ du, dv }: Frame): Vec3 => normalize(cross(du, dv));

/** Coons's patch in four curves, which follow each other round it from (0, 0) by way of (1, 0). */
export function coons([south, east, north, west]: Curve[]): Net {
  return Array.from({ length: ORDER * ORDER }, (_, n) => {
    const [i, j] = [Math.floor(n / ORDER), n % ORDER];
    const [u, v] = [i / DEGREE, j / DEGREE];
    const sides = [
      south[i],
      north[DEGREE - i],
      west[DEGREE - j],
      east[j],
      south[0],
      east[0],
      north[0],
      west[0],
    ];
    return weighted(sides, [1 - v, v, 1 - u, u, -(1 - u) * (1 - v), -u * (1 - v), -u * v, -(1 - u) * v]);
  });
}
