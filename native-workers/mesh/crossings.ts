/** Where a boundary edge cuts across a crease, a patch border or the seam, and which points of that would mend it. */
import type { CreaseQuery } from './crease-query.ts';
import type { Draft } from './draft.ts';
import type { Target } from './editor.ts';
import type { Field } from './field.ts';
import { EXPOSED, ON_CORNER, ON_CREASE, ON_DOMAIN, ON_FREE } from './tet-mesh.ts';

/** A vertex this near a curve, in cells, is on it. Curves closer together than this share their vertices. */
export const ON_CURVE = 0.02;
/** An edge that crosses a crease has an end within this distance of it. */
const CREASE_REACH = 1.1;
const ON_SEAM = ON_DOMAIN | ON_FREE;

/** The places for an edge's first end, for its second end, and for a vertex between them. */
export interface Crossing {
  forA: Target | undefined;
  forB: Target | undefined;
  middle: Target;
}

export class Crossings {
  private readonly draft: Draft;
  private readonly field: Field;
  private readonly query: CreaseQuery;
  /** The flags of the vertices that a crease may be near. */
  private readonly creased: number;
  /** Answers of `nearest`: for each vertex 0, or where `answers` has its x, y, z and segment. */
  private readonly places: Int32Array;
  private readonly answers: number[] = [0.5];
  private readonly point = new Float64Array(3);
  private readonly tangent = new Float64Array(3);

  constructor(draft: Draft, field: Field, query: CreaseQuery, hasBodies: boolean) {
    this.draft = draft;
    this.field = field;
    this.query = query;
    this.creased = hasBodies ? ON_DOMAIN | ON_FREE : ON_DOMAIN;
    this.places = draft.zeros();
  }

  /** The segment of a crease that is near a vertex, or -1. */
  nearest(vertex: number): number {
    const { positions: p, flags } = this.draft;
    if (!(flags[vertex] & this.creased)) return -1;
    const { answers } = this;
    const x = p[3 * vertex],
      y = p[3 * vertex + 1],
      z = p[3 * vertex + 2];
    const at = this.places[vertex];
    if (at && answers[at] === x && answers[at + 1] === y && answers[at + 2] === z) return answers[at + 3] | 0;
    const segment = this.query.nearestSegment(x, y, z, CREASE_REACH);
    if (segment >= 0) this.places[vertex] = answers.push(x, y, z, segment) - 4;
    return segment;
  }

  /** The point of a crease that a vertex is already on. */
  creaseAt(vertex: number): Target | undefined {
    const segment = this.nearest(vertex);
    return segment >= 0 && this.follow(segment, vertex) <= ON_CURVE ? this.creaseTarget() : undefined;
  }

  ofCrease(a: number, b: number): Crossing | undefined {
    const { positions: p, flags } = this.draft;
    if ((flags[a] | flags[b]) & EXPOSED) return undefined;
    const { curveOf } = this.query.creases;
    const x = (p[3 * a] + p[3 * b]) / 2,
      y = (p[3 * a + 1] + p[3 * b + 1]) / 2,
      z = (p[3 * a + 2] + p[3 * b + 2]) / 2;
    // The curves that are nearest to the middle and to each end.
    for (let i = 0, first = -1, second = -1; i < 3; i++) {
      const segment = i ? this.nearest(i === 1 ? a : b) : this.query.nearestSegment(x, y, z, CREASE_REACH);
      if (segment < 0 || curveOf[segment] === first || curveOf[segment] === second) continue;
      const crossing = this.ofCurve(a, b, segment);
      if (crossing) return crossing;
      second = first;
      first = curveOf[segment];
    }
    return undefined;
  }

  ofSeam(a: number, b: number): Crossing | undefined {
    const { positions: p, flags } = this.draft;
    if (((flags[a] ^ flags[b]) & ON_SEAM) !== ON_SEAM || !(flags[a] & ON_SEAM) || !(flags[b] & ON_SEAM))
      return undefined;
    const free = flags[a] & ON_FREE ? a : b;
    for (let k = 0; k < 3; k++) this.point[k] = (p[3 * a + k] + p[3 * b + k]) / 2;
    let middle = this.seamTarget();
    if (!middle) for (let k = 0; k < 3; k++) this.point[k] = p[3 * free + k];
    middle ??= this.seamTarget();
    if (!middle) return undefined;
    this.field.seamTangent(this.tangent);
    return { forA: this.alongSeam(a, middle), forB: this.alongSeam(b, middle), middle };
  }

  /** The level set is no guide far from the seam, so each end's place is sought along the seam from the middle. */
  private alongSeam(v: number, middle: Target): Target | undefined {
    const { point, tangent: t } = this;
    const { positions: p, flags } = this.draft;
    if (flags[v] & ~ON_SEAM) return undefined;
    const along =
      t[0] * (p[3 * v] - middle.x) + t[1] * (p[3 * v + 1] - middle.y) + t[2] * (p[3 * v + 2] - middle.z);
    point[0] = middle.x + along * t[0];
    point[1] = middle.y + along * t[1];
    point[2] = middle.z + along * t[2];
    return this.seamTarget() ?? middle;
  }

  /** The seam near `point`. */
  private seamTarget(): Target | undefined {
    const { point } = this;
    if (!this.field.project(point, ON_SEAM)) return undefined;
    return { x: point[0], y: point[1], z: point[2], flags: ON_SEAM, segment: -1 };
  }

  /** An edge crosses a curve if its ends lie on either side of the bisecting plane, one of them in a face of the curve. */
  private ofCurve(a: number, b: number, segment: number): Crossing | undefined {
    const { query } = this;
    const p = this.draft.positions;
    const ax = p[3 * a],
      ay = p[3 * a + 1],
      az = p[3 * a + 2],
      bx = p[3 * b],
      by = p[3 * b + 1],
      bz = p[3 * b + 2];
    const fromA = query.follow(segment, ax, ay, az);
    if (fromA <= ON_CURVE) return undefined;
    const sideA = query.offset(0, ax, ay, az);
    const inFaceA = Math.abs(query.offset(sideA > 0 ? 1 : 2, ax, ay, az)) < 0.35 * fromA;
    const fromB = query.follow(segment, bx, by, bz);
    const sideB = query.offset(0, bx, by, bz);
    if (fromB <= ON_CURVE || sideA * sideB >= 0) return undefined;
    if (!inFaceA && Math.abs(query.offset(sideB > 0 ? 1 : 2, bx, by, bz)) >= 0.35 * fromB) return undefined;
    const t = sideA / (sideA - sideB);
    const gap = query.follow(segment, ax + t * (bx - ax), ay + t * (by - ay), az + t * (bz - az));
    const middle = gap < CREASE_REACH && query.overshoot <= ON_CURVE ? this.creaseTarget() : undefined;
    return (
      middle && {
        forA: this.alongCurve(a, segment, middle),
        forB: this.alongCurve(b, segment, middle),
        middle,
      }
    );
  }

  private alongCurve(vertex: number, segment: number, middle: Target): Target | undefined {
    if (this.draft.flags[vertex] & (ON_CREASE | ON_CORNER)) return undefined;
    this.follow(segment, vertex);
    return this.query.overshoot > 0 ? middle : this.creaseTarget();
  }

  private follow(segment: number, vertex: number): number {
    const p = this.draft.positions;
    return this.query.follow(segment, p[3 * vertex], p[3 * vertex + 1], p[3 * vertex + 2]);
  }

  /** The point that the crease query last found, if the part has that crease there. */
  private creaseTarget(): Target | undefined {
    const { point, segment, creases } = this.query;
    const { onDomain } = creases.curves[creases.curveOf[segment]];
    if (!this.field.shows(point[0], point[1], point[2], onDomain)) return undefined;
    const flags = ON_CREASE | (onDomain ? ON_DOMAIN : ON_FREE);
    return { x: point[0], y: point[1], z: point[2], flags, segment };
  }
}
