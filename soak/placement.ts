import { binaryStl, bytesOf, objText } from '../native-workers/geometry/testing/files.ts';
import { boxSurface } from '../native-workers/model/primitives.ts';
import type { Shape } from '../src-shared/study.ts';
import { add, boundsOf, cross, length, normalize, pointAt, scale, type Vec3 } from '../src-shared/vector.ts';
import type { Random } from './random.ts';

/** Puts a part that is drawn along x into space, at a random size, place and orientation. */
export class Placement {
  /** The tilted boxes and lofts, which a study can only give as files. */
  readonly files = new Map<string, Uint8Array>();
  readonly scale: number;
  readonly #origin: Vec3;
  readonly #axes: Vec3[];
  readonly #tilted: boolean;
  readonly #format: 'obj' | 'stl';

  constructor(random: Random) {
    this.scale = random.pick([1, 1, 1, 0.05, 25.4]);
    this.#origin = scale(random.direction(), this.scale * random.pick([0, 0, 100, 10_000]));
    this.#tilted = random.chance(0.5);
    const first = random.below(3);
    const unit = (axis: number): Vec3 => [0, 1, 2].map((k) => +(k === axis % 3)) as Vec3;
    const x = this.#tilted ? random.direction() : scale(unit(first), random.pick([1, -1]));
    const y = this.#tilted ? normalize(cross(x, random.direction())) : unit(first + 1);
    this.#axes = [x, y, cross(x, y)];
    this.#format = length(this.#origin) < 1000 * this.scale && random.chance(0.5) ? 'stl' : 'obj';
  }

  vector(local: Vec3): Vec3 {
    return this.#axes.map((axis, k) => scale(axis, local[k])).reduce(add);
  }

  point(local: Vec3): Vec3 {
    return add(this.#origin, this.vector(scale(local, this.scale)));
  }

  box(min: Vec3, max: Vec3): Shape {
    const { positions: corners, triangles } = boxSurface(min, max);
    const points = [0, 1, 2, 3, 4, 5, 6, 7].map((i) => pointAt(corners, i));
    return this.#tilted
      ? this.#file(points, triangles)
      : { box: boundsOf(points.flatMap((one) => this.point(one))) };
  }

  /** The solid between two convex polygons of as many corners, which run anticlockwise as seen from beyond the second. */
  loft(first: Vec3[], second: Vec3[]): Shape {
    const n = first.length;
    const sides = first.flatMap((_, i) => [i, (i + 1) % n, n + i, (i + 1) % n, n + ((i + 1) % n), n + i]);
    const ends = first.slice(2).flatMap((_, i) => [0, i + 2, i + 1, n, n + i + 1, n + i + 2]);
    return this.#file([...first, ...second], Uint32Array.from([...sides, ...ends]));
  }

  #file(points: Vec3[], triangles: Uint32Array): Shape {
    const mesh = { positions: Float64Array.from(points.flatMap((one) => this.point(one))), triangles };
    const file = `shape-${this.files.size}.${this.#format}`;
    this.files.set(file, this.#format === 'stl' ? binaryStl(mesh) : bytesOf(objText(mesh)));
    return { file };
  }

  cylinder(from: Vec3, to: Vec3, radius: number): Shape {
    return { cylinder: { from: this.point(from), to: this.point(to), radius: this.scale * radius } };
  }

  sphere(center: Vec3, radius: number): Shape {
    return { sphere: { center: this.point(center), radius: this.scale * radius } };
  }
}
