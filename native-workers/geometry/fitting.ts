/** Brings some triangles of a closed mesh onto a surface that they are near to, by moving, flipping, splitting and collapsing. */
import { add, distance, dot, length, pointAt, scale, type Vec3 } from '../../src-shared/vector.ts';
import type { EditableMesh } from './editable-mesh.ts';
import type { Gauge } from './gauge.ts';
import { areaVector, between, centroidOf, type Corners, longestEdge, normalOf } from './measure.ts';

/** In mm: a vertex is on the surface within the first, and an edge under the second is not split. */
const [ON, SHORT] = [0.001, 0.05];
/** A triangle's height is at least this share of its length, unless it was thinner before. */
const LEAST_HEIGHT = 0.001;
/** Cosines to the surface: a triangle lies `flat` on it, or `leans` on it across a sharp edge. */
const FACING = { flat: 0.95, leans: 0.3 };
/** The least cosines by which one move turns a triangle that is `fitted`, and one that is `free`. */
const TURN = { fitted: -0.5, free: 0.8 };
const MOST_ROUNDS = 20;

const heightShare = (corners: Corners): number => length(areaVector(corners)) / longestEdge(corners) ** 2;

export class Fitting {
  /** How near each triangle is to come, in mm. It is infinite for a free one, which only follows its neighbours. */
  readonly tolerances: number[];
  private readonly mesh: EditableMesh;
  private readonly gauge: Gauge;

  constructor(mesh: EditableMesh, gauge: Gauge, tolerances: number[]) {
    [this.mesh, this.gauge, this.tolerances] = [mesh, gauge, tolerances];
  }

  /** Returns the triangles that may still be too far. */
  fit(): number[] {
    const { mesh } = this;
    const fitted = (triangles: Iterable<number>): number[] =>
      [...new Set(triangles)].filter((t) => !this.isFree(t) && mesh.isLive(t));
    let open = fitted(this.tolerances.keys());
    for (let round = 0; round < MOST_ROUNDS; round++) {
      for (const vertex of new Set(open.flatMap((t) => mesh.verticesOf(t)))) this.snap(vertex);
      open = fitted(open.flatMap((t) => (mesh.isLive(t) ? this.mend(t) : [])));
    }
    return open;
  }

  cornersOf(t: number): Corners {
    return this.mesh.verticesOf(t).map((vertex) => this.at(vertex)) as Corners;
  }

  /** Straight onto the surface, or else towards the middle of its neighbours, or between two of them. */
  private snap(vertex: number): void {
    const { mesh, gauge } = this;
    const own = this.at(vertex);
    if (gauge.footOf(own).gap < ON) return;
    const ring = mesh.ringOf(vertex).map((other) => this.at(other));
    const middle = scale(ring.reduce(add), 1 / ring.length);
    const feet = [0, 0.5, 1].map((share) => gauge.footOf(between(own, middle, share)).point);
    if (this.moveToFirst(vertex, feet)) return;
    this.moveToFirst(
      vertex,
      ring.flatMap((a, k) => ring.slice(0, k).flatMap((b) => gauge.splitsOf(a, b))),
    );
  }

  /** One change to a triangle that is too far. Returns those to look at again. */
  private mend(t: number): number[] {
    const { mesh, gauge } = this;
    const vertices = mesh.verticesOf(t);
    const edges = vertices.map((a, k) => {
      const b = vertices[(k + 1) % 3];
      return { a, b, gap: gauge.edgeGap(this.at(a), this.at(b)), size: distance(this.at(a), this.at(b)) };
    });
    const strays = edges.filter(({ gap }) => gap > this.tolerances[t]).sort((p, q) => q.gap - p.gap);
    if (!strays.length && gauge.footOf(centroidOf(this.cornersOf(t))).gap <= this.tolerances[t]) return [];
    const [longest] = edges.sort((p, q) => q.size - p.size);
    for (const { a, b, gap, size } of [...strays, longest]) {
      const sides = [t, ...mesh.alongEdge(a, b).filter((side) => side !== t)];
      if (this.flip(sides, a, b, gap / 2)) return sides;
      const changed = size < SHORT ? [] : this.split(sides, a, b);
      if (changed.length) return changed;
    }
    for (const vertex of vertices) {
      if (this.slide(vertex)) return [...mesh.fans[vertex]];
      const target = mesh.ringOf(vertex).find((other) => this.mayCollapse(vertex, other));
      if (target === undefined) continue;
      mesh.collapse(vertex, target);
      return [...mesh.fans[target]];
    }
    return [t];
  }

  /** Joins the far corners of the two `sides` of an edge instead, if that edge is within `most` of the surface. */
  private flip(sides: number[], a: number, b: number, most: number): boolean {
    const { mesh, gauge, tolerances } = this;
    const [c, d] = sides.flatMap((t) => mesh.verticesOf(t).filter((vertex) => vertex !== a && vertex !== b));
    if (c === d || mesh.alongEdge(c, d).length || gauge.edgeGap(this.at(c), this.at(d)) >= most) return false;
    const turned = [
      [a, d, c],
      [d, b, c],
    ];
    const isFit = (vertices: number[]): boolean => {
      const corners = vertices.map((vertex) => this.at(vertex)) as Corners;
      return gauge.facing(corners) > FACING.leans && heightShare(corners) > LEAST_HEIGHT;
    };
    if (!turned.every(isFit)) return false;
    sides.forEach((t, k) => {
      mesh.detach(t);
      mesh.attach(t, turned[k]);
      tolerances[t] = tolerances[sides[0]];
    });
    return true;
  }

  /** Returns the four triangles that an edge's `sides` have become, or none. */
  private split(sides: number[], a: number, b: number): number[] {
    const { mesh, gauge, tolerances } = this;
    const point = gauge
      .splitsOf(this.at(a), this.at(b))
      .find((one) => sides.every((t) => this.mayMove(t, a, one) && this.mayMove(t, b, one)));
    if (!point) return [];
    const vertex = mesh.fans.push([]) - 1;
    mesh.positions.push(...point);
    return sides.flatMap((t) => {
      const [vertices, added] = [mesh.detach(t), tolerances.push(tolerances[t]) - 1];
      mesh.attach(t, vertices.with(vertices.indexOf(a), vertex));
      mesh.attach(added, vertices.with(vertices.indexOf(b), vertex));
      return [t, added];
    });
  }

  /** Moves a vertex onto a sharp edge that it is too near to for a split, if its triangles gain by that. */
  private slide(vertex: number): boolean {
    const { mesh, gauge } = this;
    if (mesh.fans[vertex].some((t) => this.isFree(t))) return false;
    const own = this.at(vertex);
    const most = 0.9 * this.fanGap(vertex, own);
    const points = mesh
      .ringOf(vertex)
      .map((other) => gauge.sharpBetween(own, between(own, this.at(other), 0.5), own));
    return this.moveToFirst(
      vertex,
      points.filter((point): point is Vec3 => !!point && this.fanGap(vertex, point) < most),
    );
  }

  /** Whether the triangles round a vertex gain by its loss. */
  private mayCollapse(vertex: number, target: number): boolean {
    const { mesh, gauge } = this;
    const [ring, own, point] = [mesh.ringOf(target), this.at(vertex), this.at(target)];
    if (mesh.ringOf(vertex).filter((other) => ring.includes(other)).length !== 2) return false;
    const left = mesh.fans[vertex].filter((t) => !mesh.verticesOf(t).includes(target));
    if (left.some((t) => this.isFree(t))) return false;
    // A short edge leaves slivers that stand in the way of every split.
    const most = (distance(own, point) < SHORT ? 2 : 1) * this.fanGap(vertex, own);
    return left.every((t) => {
      const after = this.moved(t, vertex, point);
      const gap = gauge.triangleGap(after);
      // The walls of a nick face no way in particular, and the next round takes what is left of them.
      if (Math.min(gap, gauge.footOf(own).gap) > this.tolerances[t])
        return heightShare(after) > LEAST_HEIGHT && gauge.facing(after) > -1;
      return gap < most && this.mayMove(t, vertex, point);
    });
  }

  private moveToFirst(vertex: number, points: Vec3[]): boolean {
    const point = points.find((one) => this.mesh.fans[vertex].every((t) => this.mayMove(t, vertex, one)));
    if (point) this.mesh.positions.splice(3 * vertex, 3, ...point);
    return !!point;
  }

  /** Whether a triangle neither turns over nor becomes a sliver, with that vertex at that point. */
  private mayMove(t: number, vertex: number, point: Vec3): boolean {
    const [before, after] = [this.cornersOf(t), this.moved(t, vertex, point)];
    if (heightShare(after) < Math.min(LEAST_HEIGHT, heightShare(before))) return false;
    const [turn, facing] = [dot(normalOf(before), normalOf(after)), this.gauge.facing(after)];
    if (this.isFree(t)) return turn > (facing > FACING.flat ? 0 : TURN.free);
    return (
      facing > FACING.flat ||
      (turn > TURN.fitted && facing >= Math.min(FACING.leans, this.gauge.facing(before)))
    );
  }

  /** Of the triangles round a vertex, were it at that point. */
  private fanGap(vertex: number, point: Vec3): number {
    return Math.max(
      ...this.mesh.fans[vertex].map((t) => this.gauge.triangleGap(this.moved(t, vertex, point))),
    );
  }

  private moved(t: number, vertex: number, point: Vec3): Corners {
    return this.cornersOf(t).with(this.mesh.verticesOf(t).indexOf(vertex), point) as Corners;
  }

  private isFree(t: number): boolean {
    return this.tolerances[t] === Infinity;
  }

  private at(vertex: number): Vec3 {
    return pointAt(this.mesh.positions, vertex);
  }
}
