/** How points, edges and triangles lie against a surface. */
import { add, distance, dot, pointAt, scale, subtract, type Vec3 } from '../../src-shared/vector.ts';
import { between, centroidOf, type Corners, normalOf } from './measure.ts';
import type { TreeQuery } from './triangle-tree.ts';

/** Where an edge is measured. */
const SHARES = [0.25, 0.5, 0.75];
/** The cosine between two faces that meet in a sharp edge is below this. */
const SHARP = 0.97;

/** The nearest point of the surface. */
interface Foot {
  point: Vec3;
  normal: Vec3;
  gap: number;
}

export class Gauge {
  private readonly query: TreeQuery;

  constructor(query: TreeQuery) {
    this.query = query;
  }

  footOf(point: Vec3): Foot {
    const { query } = this;
    const gap = query.closest(...point);
    return { gap, point: pointAt(query.point, 0), normal: query.normal() };
  }

  edgeGap(a: Vec3, b: Vec3): number {
    return Math.max(...SHARES.map((share) => this.query.closest(...between(a, b, share))));
  }

  /** At its corners, along its edges and at its centre. */
  triangleGap(corners: Corners): number {
    return Math.max(
      ...[...corners, centroidOf(corners)].map((point) => this.query.closest(...point)),
      ...corners.map((a, k) => this.edgeGap(a, corners[(k + 1) % 3])),
    );
  }

  /** The best cosine between a triangle and the surface under it, or -1 if it lies upside down. */
  facing(corners: Corners): number {
    const [normal, centre] = [normalOf(corners), centroidOf(corners)];
    const cosines = [...corners, centre].map((one) =>
      dot(normal, this.footOf(between(one, centre, 0.2)).normal),
    );
    return Math.min(...cosines) < -SHARP ? -1 : Math.max(...cosines);
  }

  /** The points of the surface to split an edge at, best first: on the sharp edge that it spans, and under its middle. */
  splitsOf(a: Vec3, b: Vec3): Vec3[] {
    const middle = between(a, b, 0.5);
    const sharp = this.sharpBetween(between(a, b, 0.1), between(a, b, 0.9), middle);
    const isOver = sharp && Math.max(distance(sharp, a), distance(sharp, b)) < distance(a, b);
    return [...(isOver ? [sharp] : []), this.footOf(middle).point];
  }

  /** Where the faces under two points meet in a sharp edge, as `near` to a third as may be. */
  sharpBetween(a: Vec3, b: Vec3, near: Vec3): Vec3 | undefined {
    const [p, q] = [this.footOf(a), this.footOf(b)];
    const cosine = dot(p.normal, q.normal);
    if (Math.abs(cosine) > SHARP) return undefined;
    const [u, v] = [p, q].map(({ point, normal }) => dot(subtract(point, near), normal) / (1 - cosine ** 2));
    return this.footOf(add(near, add(scale(p.normal, u - cosine * v), scale(q.normal, v - cosine * u))))
      .point;
  }
}
