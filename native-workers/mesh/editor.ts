import type { CreaseQuery } from './crease-query.ts';
import type { Draft } from './draft.ts';
import type { Field } from './field.ts';
import { Folds } from './folds.ts';
import type { Journal } from './journal.ts';
import { ACUTE, angleQuality, OBTUSE } from './quality.ts';
import { EXPOSED, ON_CORNER, ON_CREASE, ON_DOMAIN, ON_FREE } from './tet-mesh.ts';

/** A point of a feature, with the flags of a vertex there and, on a crease, its segment. */
export interface Target {
  x: number;
  y: number;
  z: number;
  flags: number;
  segment: number;
}

/** An edit that leaves this quality (14°) needs no further work. */
const GOOD = 2.2;
const RELAX_ROUNDS = 4;
const BOUNDS = Float32Array.of(ACUTE, OBTUSE);

/**
 * Puts vertices on features. Every edit is a transaction that stands only if all the elements it touched keep to
 * the angle bounds and the surface does not fold over, so the bounds of stuffing hold for the result too.
 */
export class Editor {
  /** Collects the vertices that edits have changed. */
  readonly edited = new Set<number>();
  private readonly draft: Draft;
  private readonly journal: Journal;
  private readonly folds: Folds;
  private readonly field: Field;
  private readonly creases: CreaseQuery;
  /** The vertices that the open edit has moved, and where they were as x, y, z. */
  private readonly moved: number[] = [];
  private readonly origins: number[] = [];
  private readonly basis = new Float64Array(9);
  private readonly point = new Float64Array(3);
  private readonly normal = new Float64Array(3);
  private readonly leastQuality: (...values: number[]) => number;
  private readonly starPenalty: (...values: number[]) => number;
  /** Where the links, elements, positions and bounds are on the heap. */
  private readonly addresses: number[];

  constructor(draft: Draft, journal: Journal, field: Field, creases: CreaseQuery) {
    this.draft = draft;
    this.journal = journal;
    this.folds = new Folds(draft, journal);
    this.field = field;
    this.creases = creases;
    const { pool, links, elements, positions } = draft;
    this.leastQuality = pool.direct('leastQuality');
    this.starPenalty = pool.direct('starPenalty');
    const bounds = pool.heap.copy(BOUNDS);
    this.addresses = [links, elements, positions, bounds].map((array) => array.byteOffset | 0);
  }

  /** Moves a vertex to the target. With `relax`, its neighbours may make room. */
  move(vertex: number, target: Target, relax: boolean): boolean {
    const stands = this.attempt(vertex, target, relax);
    if (stands) this.keep();
    return stands;
  }

  /** Splits the boundary edge a-b with a new vertex at the target. */
  split(a: number, b: number, target: Target, relax: boolean): boolean {
    const { journal } = this;
    const vertex = journal.split(a, b);
    if (vertex < 0) return false;
    // It starts from an end of its edge.
    this.draft.positions.copyWithin(3 * vertex, 3 * a, 3 * a + 3);
    if (!this.attempt(vertex, target, relax)) {
      journal.undoSplit();
      return false;
    }
    journal.keepSplit(a, b, vertex);
    this.keep();
    return true;
  }

  private attempt(vertex: number, target: Target, relax: boolean): boolean {
    const { moved, origins } = this;
    const { flags, segments, positions } = this.draft;
    const flagsBefore = flags[vertex],
      segmentBefore = segments[vertex];
    moved.length = origins.length = 0;
    this.journal.readVertex(vertex);
    this.place(vertex, target.x, target.y, target.z);
    flags[vertex] = target.flags;
    segments[vertex] = target.segment;
    if ((relax ? this.relax() : this.isGood(vertex)) && !this.hasFolded()) return true;
    flags[vertex] = flagsBefore;
    segments[vertex] = segmentBefore;
    for (let i = 0; i < moved.length; i++)
      setPoint(positions, moved[i], origins[3 * i], origins[3 * i + 1], origins[3 * i + 2]);
    return false;
  }

  private hasFolded(): boolean {
    const { moved, origins } = this;
    const p = this.draft.positions;
    for (let i = 0; i < moved.length; i++) {
      let way = 0;
      for (let k = 0; k < 3; k++) way += Math.abs(p[3 * moved[i] + k] - origins[3 * i + k]);
      if (way > 1e-6 && this.folds.at(moved[i])) return true;
    }
    return false;
  }

  private keep(): void {
    const { flags, segments } = this.draft;
    for (const vertex of this.moved) {
      this.edited.add(vertex);
      this.journal.keepVertex(vertex, flags[vertex] & ON_CREASE ? segments[vertex] : -1);
    }
  }

  private place(vertex: number, x: number, y: number, z: number): void {
    const p = this.draft.positions;
    if (!this.moved.includes(vertex)) {
      this.moved.push(vertex);
      this.origins.push(p[3 * vertex], p[3 * vertex + 1], p[3 * vertex + 2]);
    }
    setPoint(p, vertex, x, y, z);
  }

  /** Improves the corners of the poor elements among those touched, and tells whether all are then within bounds. */
  private relax(): boolean {
    const { positions, elements, heads, links, flags } = this.draft;
    for (let round = 0, last = -Infinity; ; round++) {
      const corners: number[] = [];
      let worst = Infinity;
      for (const vertex of this.moved) {
        for (let c = heads[vertex]; c >= 0; c = links[c]) {
          const quality = angleQuality(positions, elements, c >> 2);
          worst = Math.min(worst, quality);
          if (quality >= (round === 0 ? GOOD : 1)) continue;
          for (let i = c & ~3; i <= (c | 3); i++)
            if (!corners.includes(elements[i])) corners.push(elements[i]);
        }
      }
      if (!corners.length || round === RELAX_ROUNDS || worst < last + 0.02 * Math.abs(last))
        return worst >= 1;
      last = worst;
      // Inner vertices first: they have the most freedom, and their moves cost the surface nothing.
      for (const vertex of corners.sort((a, b) => flags[a] - flags[b])) {
        this.journal.readVertex(vertex);
        if (!this.isGood(vertex)) this.improve(vertex);
      }
    }
  }

  /** A pattern search for a vertex's best place within the surface or curve that it is on. */
  private improve(vertex: number): void {
    const p = this.draft.positions;
    const { basis, point } = this;
    const directions = this.freedom(vertex);
    if (directions === 0) return;
    const x0 = p[3 * vertex],
      y0 = p[3 * vertex + 1],
      z0 = p[3 * vertex + 2];
    const start = this.penalty(vertex, Infinity);
    let best = start,
      x = x0,
      y = y0,
      z = z0;
    for (let step = 0.16, tries = 0; step > 0.03 && tries < 6; tries++) {
      const before = best;
      for (let d = 0; d < 2 * directions; d++) {
        const s = d & 1 ? -step : step;
        const b = 3 * (d >> 1);
        setPoint(p, vertex, x + s * basis[b], y + s * basis[b + 1], z + s * basis[b + 2]);
        const penalty = this.penalty(vertex, best);
        if (penalty >= best) continue;
        best = penalty;
        x = p[3 * vertex];
        y = p[3 * vertex + 1];
        z = p[3 * vertex + 2];
        d |= 1;
      }
      if (best === before) step /= 2;
    }
    setPoint(point, 0, x, y, z);
    let better = best < start && this.settle(vertex);
    if (better && directions < 3) {
      setPoint(p, vertex, point[0], point[1], point[2]);
      better = this.penalty(vertex, start) < start;
    }
    setPoint(p, vertex, x0, y0, z0);
    if (better) this.place(vertex, point[0], point[1], point[2]);
  }

  /** Fills `basis` with the directions in which a vertex may move, and returns their number. */
  private freedom(vertex: number): number {
    const { basis, point, field, normal: n } = this;
    const flags = this.draft.flags[vertex];
    if (flags === 0) {
      basis.fill(0);
      basis[0] = basis[4] = basis[8] = 1;
      return 3;
    }
    if (flags & (ON_CORNER | EXPOSED)) return 0;
    if (flags & ON_CREASE) {
      this.creases.tangent(this.draft.segments[vertex], basis);
      return 1;
    }
    for (let k = 0; k < 3; k++) point[k] = this.draft.positions[3 * vertex + k];
    if (!field.project(point, flags)) return 0;
    n.set(field.normal);
    if (flags === (ON_DOMAIN | ON_FREE)) {
      field.seamTangent(basis);
      return 1;
    }
    // Two tangents, by the branchless frame of Duff and others.
    const sign = n[2] < 0 ? -1 : 1;
    const a = -1 / (sign + n[2]);
    setPoint(basis, 0, 1 + sign * n[0] * n[0] * a, sign * n[0] * n[1] * a, -sign * n[0]);
    setPoint(basis, 1, n[0] * n[1] * a, sign + n[1] * n[1] * a, -n[1]);
    return 2;
  }

  /** Takes `point` back to the vertex's surface or curve. False if it has slid off that. */
  private settle(vertex: number): boolean {
    const { point, field, creases, normal } = this;
    const flags = this.draft.flags[vertex];
    if (flags === 0) return true;
    if (flags & ON_CREASE) {
      creases.follow(this.draft.segments[vertex], point[0], point[1], point[2]);
      point.set(creases.point);
      return creases.overshoot === 0;
    }
    return (
      field.project(point, flags) &&
      normal[0] * field.normal[0] + normal[1] * field.normal[1] + normal[2] * field.normal[2] > 0.8
    );
  }

  private isGood(vertex: number): boolean {
    const at = this.addresses;
    return this.leastQuality(this.draft.heads[vertex], at[0], at[1], at[2], at[3]) >= GOOD;
  }

  /** Grows as the elements at a vertex get worse. Above `limit` it may be too low. */
  private penalty(vertex: number, limit: number): number {
    const at = this.addresses;
    return this.starPenalty(this.draft.heads[vertex], at[0], at[1], at[2], at[3], limit);
  }
}

function setPoint(points: Float64Array, index: number, x: number, y: number, z: number): void {
  points[3 * index] = x;
  points[3 * index + 1] = y;
  points[3 * index + 2] = z;
}
