/** Three doubles in memory: a vertex of a mesh, or one of the workspace's vectors. */
import { at, space } from '../../runtime/kernels/memory';

@unmanaged
export class Point {
  x: f64;
  y: f64;
  z: f64;

  set(x: f64, y: f64, z: f64): Point {
    this.x = x;
    this.y = y;
    this.z = z;
    return this;
  }

  copy(other: Point): Point {
    return this.set(other.x, other.y, other.z);
  }

  /** Becomes a + factor · b. */
  step(a: Point, factor: f64, b: Point): Point {
    return this.set(a.x + factor * b.x, a.y + factor * b.y, a.z + factor * b.z);
  }

  /** Becomes b − a. */
  span(a: Point, b: Point): Point {
    return this.set(b.x - a.x, b.y - a.y, b.z - a.z);
  }

  /** Becomes the point at this share of the way from a to b. */
  between(a: Point, b: Point, share: f64): Point {
    return this.set(a.x + share * (b.x - a.x), a.y + share * (b.y - a.y), a.z + share * (b.z - a.z));
  }

  middle(a: Point, b: Point): Point {
    return this.set((a.x + b.x) / 2, (a.y + b.y) / 2, (a.z + b.z) / 2);
  }

  /** Becomes a × b. */
  cross(a: Point, b: Point): Point {
    return this.set(a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x);
  }

  divide(by: f64): Point {
    return this.set(this.x / by, this.y / by, this.z / by);
  }

  /** Scales it to length 1, unless it is zero, and returns the length that it had. */
  normalize(): f64 {
    const length = sqrt(this.dot(this));
    if (length > 0) this.divide(length);
    return length;
  }

  dot(other: Point): f64 {
    return this.x * other.x + this.y * other.y + this.z * other.z;
  }

  /** Its offset from `origin` along a direction. */
  along(origin: Point, direction: Point): f64 {
    return (
      (this.x - origin.x) * direction.x +
      (this.y - origin.y) * direction.y +
      (this.z - origin.z) * direction.z
    );
  }

  squaredDistance(other: Point): f64 {
    const x = this.x - other.x,
      y = this.y - other.y,
      z = this.z - other.z;
    return x * x + y * y + z * z;
  }

  distance(other: Point): f64 {
    return sqrt(this.squaredDistance(other));
  }
}

export function pointAt(points: usize, index: i32): Point {
  return changetype<Point>(at(points, index, 24));
}

/** The first `vector` of each module that has some, of the kernel that calls those, and of those left for the mesher. */
export const CLOSEST_VECTORS = 0,
  RAY_VECTORS = CLOSEST_VECTORS + 3,
  CALLER_VECTORS = RAY_VECTORS + 7,
  FREE_VECTORS = CALLER_VECTORS + 2;

/** The thread's workspace starts with its vectors. */
export function vector(index: i32): Point {
  return pointAt(space, index);
}

/** Six times the signed volume of a tetrahedron. */
export function sixVolumes(a: Point, b: Point, c: Point, d: Point): f64 {
  const x = (b.y - a.y) * (c.z - a.z) - (b.z - a.z) * (c.y - a.y),
    y = (b.z - a.z) * (c.x - a.x) - (b.x - a.x) * (c.z - a.z),
    z = (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
  return x * (d.x - a.x) + y * (d.y - a.y) + z * (d.z - a.z);
}
