/** The patches over a cage: one for a pair of facets, and three for a single one. Each is fitted only once. */
import { add, cross, normalize, scale, subtract, type Vec3 } from '../../src-shared/vector.ts';
import { type Curve, DEGREE, halvesOf, type Net } from './bezier.ts';
import { after, type Cage, type Corner, type Facet, leftOf } from './cage.ts';
import { type End, fitCurve, fitPatch } from './fit.ts';
import { type Pairs, quadOf } from './pairing.ts';

/** Where two patches meet. Its `ends` name its vertices. */
export interface Seam {
  curve: Curve;
  ends: [string, string];
}

/** A stretch of a patch's border. `from` and `to` are the (u, v) of the seam's own ends. */
export interface Border {
  seam: Seam;
  forward: boolean;
  from: number[];
  to: number[];
}

export interface Patch {
  net: Net;
  /** In order round it. A side that meets two patches has two. */
  borders: Border[];
  facets: Facet[];
}

/** A curve from one vertex to the next, with the vertex in its middle if it is a side of two patches. */
interface Side {
  curve: Curve;
  from: string;
  to: string;
  middle?: string;
}

const SQUARE = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 1],
];

export const keyOf = (corners: Corner[]): string =>
  corners
    .map(({ id }) => id)
    .sort((a, b) => a - b)
    .join();

const reversed = ({ curve, from, to }: Side): Side => ({ curve: curve.toReversed(), from: to, to: from });

export class Patchwork {
  private readonly cage: Cage;
  private readonly curves = new Map<string, Curve>();
  private readonly nets = new Map<string, Net>();
  private readonly seams = new Map<string, Seam>();

  constructor(cage: Cage) {
    this.cage = cage;
  }

  patches(pairs: Pairs): Patch[] {
    const isSingle = (a: Corner, b: Corner): boolean => !pairs.has(leftOf(a, b) as Facet);
    return [...this.cage.facets].flatMap((facet) => {
      const other = pairs.get(facet);
      if (!other) return this.kitesOf(facet);
      const quad = quadOf(facet, other);
      if (quad[0].id > quad[2].id) return [];
      const sides = quad.map((from, k) => {
        const to = quad[(k + 1) % 4];
        return { ...this.sideOf(from, to), middle: isSingle(to, from) ? keyOf([from, to]) : undefined };
      });
      return this.patchOf(sides, [facet, other]);
    });
  }

  private sideOf(from: Corner, to: Corner): Side {
    if (from.id > to.id) return reversed(this.sideOf(to, from));
    const curve = this.curves.getOrInsertComputed(keyOf([from, to]), () =>
      fitCurve(this.cage.field, from, to),
    );
    return { curve, from: `${from.id}`, to: `${to.id}` };
  }

  /** They meet in the facet's centre, and each has half of two of its sides. */
  private kitesOf(facet: Facet): Patch[] {
    const { field } = this.cage;
    const name = keyOf(facet.corners);
    const sides = facet.corners.map((from) => this.sideOf(from, after(facet, from)));
    const halves = sides.map(({ curve }) => halvesOf(curve));
    const middles = halves.map(([half]): End => {
      const [point, way] = [half[DEGREE], subtract(half[DEGREE], half[DEGREE - 1])];
      field.distance(point);
      return { point, normal: normalize(cross(cross(way, field.normal), way)) };
    });
    const mean = (points: Vec3[]): Vec3 => scale(points.reduce(add), 1 / 3);
    const point = field.project(mean(middles.map((middle) => middle.point)));
    const centre = { point, normal: field.normal };
    const spokes = facet.corners.map((corner, k): Side => {
      const from = keyOf([corner, after(facet, corner)]);
      const curve = this.curves.getOrInsertComputed(`${from} ${name}`, () =>
        fitCurve(field, middles[k], centre),
      );
      return { curve, from, to: name };
    });
    return sides.map(({ from }, k) => {
      const last = (k + 2) % 3;
      const [out, back] = [
        { curve: halves[k][0], from, to: spokes[k].from },
        { curve: halves[last][1], from, to: spokes[last].from },
      ];
      return this.patchOf([out, spokes[k], reversed(spokes[last]), reversed(back)], [facet]);
    });
  }

  private patchOf(sides: Side[], facets: Facet[]): Patch {
    const curves = sides.map(({ curve }) => curve);
    const key = sides.map(({ from }) => from).join(' ');
    const net = this.nets.getOrInsertComputed(key, () => fitPatch(this.cage.field, curves));
    const borders = sides.flatMap((side, k) => {
      const [start, end] = [SQUARE[k], SQUARE[(k + 1) % 4]];
      if (!side.middle) return this.borderOf(side, start, end);
      const [[first, second], halfway] = [halvesOf(side.curve), start.map((x, i) => (x + end[i]) / 2)];
      return [
        this.borderOf({ curve: first, from: side.from, to: side.middle }, start, halfway),
        this.borderOf(reversed({ curve: second, from: side.to, to: side.middle }), halfway, end),
      ];
    });
    return { net, borders, facets };
  }

  private borderOf(side: Side, start: number[], end: number[]): Border {
    const forward = side.from < side.to;
    const { curve, from, to } = forward ? side : reversed(side);
    const seam = this.seams.getOrInsertComputed(`${from} ${to}`, (): Seam => ({ curve, ends: [from, to] }));
    return forward ? { seam, forward, from: start, to: end } : { seam, forward, from: end, to: start };
  }
}
