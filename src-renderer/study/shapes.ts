/** Boxes, cylinders and spheres as the window draws and drags them. */
import type { Shape } from '../../src-shared/study.ts';
import { add, AXES, distance, normalize, scale, subtract } from '../../src-shared/vector.ts';
import type { Vec3 } from '../../src-shared/vector.ts';
import { centerOf } from '../viewer/camera.ts';
import type { Triangles } from '../viewer/geometry.ts';
import { lathe, perpendicularTo } from '../viewer/glyphs.ts';
import { tidy } from '../../src-shared/quantity.ts';

export type Primitive = Extract<Shape, { box: unknown } | { cylinder: unknown } | { sphere: unknown }>;
export const primitiveKinds = ['box', 'cylinder', 'sphere'] as const;

/** A point that slides along a line and changes a shape as it does. */
export interface Handle {
  name: string;
  position: Vec3;
  direction: Vec3;
  /** Set on the three handles that move the whole shape. */
  axis?: number;
  /** The shape after a slide of so many mm. */
  slide(by: number): Primitive;
}

export const isPrimitive = (shape: Shape): shape is Primitive => primitiveKinds.some((kind) => kind in shape);
export const kindOf = (shape: Shape): string => ('file' in shape ? 'file' : Object.keys(shape)[0]);

export const shifted = (point: Vec3, direction: Vec3, by: number): Vec3 =>
  add(point, scale(direction, by)).map(tidy) as Vec3;

export function extentOf(shape: Primitive): { center: Vec3; radius: number } {
  if ('sphere' in shape) return shape.sphere;
  if ('box' in shape)
    return { center: centerOf(shape.box), radius: distance(shape.box.min, shape.box.max) / 3.5 };
  const { from, to, radius } = shape.cylinder;
  return { center: centerOf({ min: from, max: to }), radius };
}

/** A shape about a point, with its numbers rounded to suit its size. */
export function primitiveAt(kind: (typeof primitiveKinds)[number], point: Vec3, size: number): Primitive {
  const radius = Number(size.toPrecision(2));
  const step = 10 ** Math.floor(Math.log10(radius) - 1);
  const center = point.map((value) => tidy(Math.round(value / step) * step)) as Vec3;
  if (kind === 'sphere') return { sphere: { center, radius } };
  if (kind === 'box')
    return { box: { min: shifted(center, [1, 1, 1], -radius), max: shifted(center, [1, 1, 1], radius) } };
  return {
    cylinder: { from: shifted(center, AXES[2], -radius), to: shifted(center, AXES[2], radius), radius },
  };
}

/** Corner i of a box is at the high end of axis k if bit k of i is set. */
const BOX_TRIANGLES = [
  0, 2, 3, 0, 3, 1, 4, 5, 7, 4, 7, 6, 0, 1, 5, 0, 5, 4, 2, 6, 7, 2, 7, 3, 0, 4, 6, 0, 6, 2, 1, 3, 7, 1, 7, 5,
];

export function primitiveSurface(shape: Primitive): Triangles {
  if ('box' in shape) {
    const size = subtract(shape.box.max, shape.box.min);
    const positions = new Float32Array(24).map((_, i) => size[i % 3] * ((Math.floor(i / 3) >> (i % 3)) & 1));
    return { origin: shape.box.min, positions, triangles: Uint32Array.from(BOX_TRIANGLES) };
  }
  if ('cylinder' in shape) {
    const { from, to, radius } = shape.cylinder;
    const height = distance(from, to);
    const profile = [0, 0, 0, radius, height, radius, height, 0];
    return lathe([{ from, direction: normalize(subtract(to, from)), profile }], from, 48);
  }
  const { center, radius } = shape.sphere;
  const angles = Array.from({ length: 25 }, (_, i) => Math.PI * (i / 24));
  const profile = angles.flatMap((angle) => [
    -radius * Math.cos(angle),
    angle < Math.PI ? radius * Math.sin(angle) : 0,
  ]);
  return lathe([{ from: center, direction: AXES[2], profile }], center, 48);
}

function moved(shape: Primitive, direction: Vec3, by: number): Primitive {
  const move = (point: Vec3): Vec3 => shifted(point, direction, by);
  if ('box' in shape) return { box: { min: move(shape.box.min), max: move(shape.box.max) } };
  if ('sphere' in shape) return { sphere: { ...shape.sphere, center: move(shape.sphere.center) } };
  return { cylinder: { ...shape.cylinder, from: move(shape.cylinder.from), to: move(shape.cylinder.to) } };
}

function sizeHandles(shape: Primitive): Handle[] {
  const { center, radius } = extentOf(shape);
  if ('box' in shape) {
    return (['min', 'max'] as const).flatMap((end) =>
      AXES.map((direction, k) => ({
        name: `${end} ${'xyz'[k]}`,
        position: center.with(k, shape.box[end][k]) as Vec3,
        direction,
        slide: (by) => ({ box: { ...shape.box, [end]: shifted(shape.box[end], direction, by) } }),
      })),
    );
  }
  const rim = (direction: Vec3, resize: (radius: number) => Primitive): Handle => ({
    name: 'radius',
    position: shifted(center, direction, radius),
    direction,
    slide: (by) => resize(tidy(radius + by)),
  });
  if ('sphere' in shape)
    return [rim(normalize([-1, -1, 0]), (size) => ({ sphere: { center, radius: size } }))];
  const { cylinder } = shape;
  const direction = normalize(subtract(cylinder.to, cylinder.from));
  const ends = (['from', 'to'] as const).map((end): Handle => ({
    name: end,
    position: cylinder[end],
    direction,
    slide: (by) => ({ cylinder: { ...cylinder, [end]: shifted(cylinder[end], direction, by) } }),
  }));
  return [...ends, rim(perpendicularTo(direction), (size) => ({ cylinder: { ...cylinder, radius: size } }))];
}

export const handlesOf = (shape: Primitive): Handle[] => [
  ...AXES.map((direction, axis): Handle => ({
    name: `move ${'xyz'[axis]}`,
    position: extentOf(shape).center,
    direction,
    axis,
    slide: (by) => moved(shape, direction, by),
  })),
  ...sizeHandles(shape),
];
