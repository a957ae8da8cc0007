/** Triangles with their corners on a smooth surface. No edit changes their topology. Lengths are in cells. */
import {
  add,
  cross,
  distance,
  dot,
  length,
  pointAt,
  scale,
  subtract,
  type Vec3,
} from '../../src-shared/vector.ts';
import { between, type Triangles } from '../geometry/measure.ts';
import type { SmoothField } from './smooth-field.ts';

export interface Corner {
  id: number;
  point: Vec3;
  normal: Vec3;
  facets: Facet[];
}

type Corners = [Corner, Corner, Corner];

export interface Facet {
  corners: Corners;
  /** Above 1 it is too far from the surface, too long or too thin to carry a patch. */
  strain: number;
  /** The sine of its least angle. */
  shape: number;
}

/** A facet is within this of the surface, which is under half of the thinnest wall, so the normals lead to the right side. */
const GAP = 0.25;
/** One minus the cosine of the most that the surface turns from a facet. */
const TURN = 1 - Math.cos((52 * Math.PI) / 180);
const LEAST_SHAPE = Math.sin((14 * Math.PI) / 180);
const [LONGEST, SAMPLE_PITCH] = [14, 1.3];

const worst = (facets: Facet[]): number => facets.reduce((most, { strain }) => Math.max(most, strain), 0);
const thinnest = (facets: Facet[]): number => facets.reduce((least, { shape }) => Math.min(least, shape), 1);

/** The corner that follows another in a facet. */
export const after = ({ corners }: Facet, corner: Corner): Corner =>
  corners[(corners.indexOf(corner) + 1) % 3];

/** The facet on the left of an edge. */
export const leftOf = (from: Corner, to: Corner): Facet | undefined =>
  from.facets.find((facet) => after(facet, from) === to);

export class Cage {
  readonly facets = new Set<Facet>();
  readonly field: SmoothField;
  private corners = 0;

  /** From a closed manifold near the surface. */
  constructor(field: SmoothField, { positions, triangles }: Triangles) {
    this.field = field;
    const corners = Array.from({ length: positions.length / 3 }, (_, v) =>
      this.cornerNear(pointAt(positions, v)),
    );
    const facets = Array.from({ length: triangles.length / 3 }, (_, t) =>
      this.facetOf(pointAt(triangles, t).map((v) => corners[v]) as Corners),
    );
    this.replace([], facets);
  }

  cornerNear(near: Vec3): Corner {
    const point = this.field.project(near);
    return { id: this.corners++, point, normal: this.field.normal, facets: [] };
  }

  /** Each once. Those that an edit has removed meanwhile are passed over. */
  *edges(): Generator<[Corner, Corner]> {
    for (const facet of [...this.facets])
      for (const from of facet.corners)
        if (this.facets.has(facet) && from.id < after(facet, from).id) yield [from, after(facet, from)];
  }

  collapse(a: Corner, b: Corner): boolean {
    const shared = a.facets.filter((facet) => leftOf(b, after(facet, a)));
    if (shared.length > 2 || a.facets.length + b.facets.length < 7) return false;
    if (shared.some((facet) => after(facet, a).facets.length < 4)) return false;
    const old = [...new Set([...a.facets, ...b.facets])];
    const staying = old.filter(({ corners }) => !corners.includes(a) || !corners.includes(b));
    const most = Math.max(1, worst(old));
    for (const share of [0.5, 0, 1]) {
      const merged = this.cornerNear(between(a.point, b.point, share));
      const facets = this.within(most, staying, (corner) => (corner === a || corner === b ? merged : corner));
      if (facets) return this.replace(old, facets);
    }
    return false;
  }

  /** Turns an edge, if that makes its facets better. */
  flip(a: Corner, b: Corner): boolean {
    const old = [leftOf(a, b), leftOf(b, a)] as Facet[];
    const [c, d] = [after(old[0], b), after(old[1], a)];
    if (c === d || leftOf(c, d) || Math.min(a.facets.length, b.facets.length) < 4) return false;
    const turned: Corners[] = [
      [a, d, c],
      [b, c, d],
    ];
    const most = Math.max(1, worst(old));
    if (most === 1 && Math.min(...turned.map(shapeOf)) <= thinnest(old)) return false;
    const facets = turned.map((corners) => this.facetOf(corners, most));
    return worst(facets) < most && this.replace(old, facets);
  }

  /** Moves a corner towards the middle of its neighbours, if that makes its facets better. */
  relax(corner: Corner): boolean {
    const old = [...corner.facets];
    const middle = scale(old.map((facet) => after(facet, corner).point).reduce(add), 1 / old.length);
    const moved = this.cornerNear(between(corner.point, middle, 0.6));
    const most = Math.max(1, worst(old));
    const facets = this.within(most, old, (one) => (one === corner ? moved : one));
    return !!facets && (most > 1 || thinnest(facets) > 0.9 * thinnest(old)) && this.replace(old, facets);
  }

  split(a: Corner, b: Corner): Corner {
    const old = [leftOf(a, b), leftOf(b, a)] as Facet[];
    const middle = this.cornerNear(between(a.point, b.point, 0.5));
    const halves = old.flatMap(({ corners }) =>
      [a, b].map((end) => this.facetOf(corners.map((one) => (one === end ? middle : one)) as Corners)),
    );
    this.replace(old, halves);
    return middle;
  }

  /** The facets with other corners, or undefined if one would be strained by `most` or more. */
  private within(most: number, old: Facet[], swap: (corner: Corner) => Corner): Facet[] | undefined {
    const facets: Facet[] = [];
    for (const { corners } of old) {
      const facet = this.facetOf([swap(corners[0]), swap(corners[1]), swap(corners[2])], most);
      if (facet.strain >= most) return undefined;
      facets.push(facet);
    }
    return facets;
  }

  private replace(old: Facet[], facets: Facet[]): true {
    for (const facet of old) {
      this.facets.delete(facet);
      for (const corner of facet.corners) corner.facets.splice(corner.facets.indexOf(facet), 1);
    }
    for (const facet of facets) {
      this.facets.add(facet);
      for (const corner of facet.corners) corner.facets.push(facet);
    }
    return true;
  }

  /** The strain is measured no further than to `enough`. */
  private facetOf(corners: Corners, enough = Infinity): Facet {
    const { field } = this;
    const [a, b, c] = [corners[0].point, corners[1].point, corners[2].point];
    const [u, v] = [subtract(b, a), subtract(c, a)];
    const area = cross(u, v);
    const normal = scale(area, 1 / (length(area) + 1e-30));
    const longest = Math.max(length(u), length(v), distance(b, c));
    const shape = shapeOf(corners);
    let strain = Math.max(longest / LONGEST, Math.min(4, LEAST_SHAPE / shape));
    for (const corner of corners) strain = Math.max(strain, (1 - dot(corner.normal, normal)) / TURN);
    const probe = (s: number, t: number): void => {
      const gap = field.distance([
        a[0] + s * u[0] + t * v[0],
        a[1] + s * u[1] + t * v[1],
        a[2] + s * u[2] + t * v[2],
      ]);
      strain = Math.max(strain, Math.abs(gap) / GAP, (1 - dot(field.normal, normal)) / TURN);
    };
    // The surface cannot turn within the pitch of its samples.
    if (longest > 0.8 && strain < enough) probe(1 / 3, 1 / 3);
    const steps = Math.ceil(longest / SAMPLE_PITCH);
    for (let i = 0; i < steps; i++)
      for (let j = +!i; i + j <= steps && j < steps && strain < enough; j++) probe(i / steps, j / steps);
    return { corners, strain, shape };
  }
}

function shapeOf([{ point: a }, { point: b }, { point: c }]: Corners): number {
  const [x, y, z] = [distance(a, b), distance(b, c), distance(c, a)];
  return (length(cross(subtract(b, a), subtract(c, a))) * Math.min(x, y, z)) / (x * y * z + 1e-30);
}

/** In each pass the edges that are collapsed may be this much longer. */
const GROWTH = 1.35;

/** Leaves as few facets as can follow the surface. */
export function coarsen(cage: Cage): void {
  for (let longest = 0.6; longest < 1.5 * LONGEST; longest *= GROWTH) {
    for (const [a, b] of cage.edges()) if (distance(a.point, b.point) < longest) cage.collapse(a, b);
    for (const [a, b] of cage.edges()) cage.flip(a, b);
    if (longest > 1)
      for (const corner of new Set([...cage.facets].flatMap(({ corners }) => corners))) cage.relax(corner);
  }
}
