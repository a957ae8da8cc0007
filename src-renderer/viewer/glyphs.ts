/** The solid symbols for supports, loads and marks. Each is a profile turned about an axis. */
import { add, cross, normalize, scale, subtract } from '../../src-shared/vector.ts';
import type { Vec3 } from '../../src-shared/vector.ts';
import { shade } from './geometry.ts';
import type { Geometry, Triangles } from './geometry.ts';

export interface Glyph {
  kind: keyof typeof profiles;
  /** Where the glyph starts; it reaches `length` along the unit `direction`. */
  from: Vec3;
  direction: Vec3;
  length: number;
  /** What its radii are measured in, if not in its length. */
  width?: number;
}

/** Pairs of distance along the axis and radius, in lengths. A moment is the double-headed arrow of statics. */
const profiles = {
  arrow: [0, 0, 0, 0.032, 0.72, 0.032, 0.72, 0.1, 1, 0],
  moment: [0, 0, 0, 0.032, 0.54, 0.032, 0.54, 0.1, 0.76, 0.02, 0.76, 0.1, 1, 0],
  cone: [0, 0, 0.8, 0.36, 0.8, 0.52, 1, 0.52, 1, 0],
  rod: [0, 0, 0, 1, 1, 1, 1, 0],
  stud: [0, 0, 0, 0.4, 0.22, 0.4, 0.22, 0.14, 1, 0.14, 1, 0],
  roller: [0, 0, 0.1, 0.25, 0.35, 0.35, 0.6, 0.25, 0.7, 0.05, 0.7, 0.52, 0.85, 0.52, 0.85, 0],
  coil: [
    0, 0, 0.1, 0.24, 0.2, 0.06, 0.3, 0.24, 0.4, 0.06, 0.5, 0.24, 0.6, 0.06, 0.7, 0.24, 0.8, 0.06, 0.9, 0.06,
    0.9, 0.33, 1, 0.33, 1, 0,
  ],
  ball: [0, 0, 0.04, 0.19, 0.15, 0.35, 0.31, 0.46, 0.5, 0.5, 0.69, 0.46, 0.85, 0.35, 0.96, 0.19, 1, 0],
};

export const perpendicularTo = (axis: Vec3): Vec3 =>
  normalize(cross(axis, Math.abs(axis[2]) < 0.9 ? [0, 0, 1] : [1, 0, 0]));

/** Turns each profile, pairs of distance along the axis and radius in mm, about its axis. */
export function lathe(
  bodies: { from: Vec3; direction: Vec3; profile: number[] }[],
  origin: Vec3,
  sides: number,
): Triangles {
  const positions: number[] = [];
  const triangles: number[] = [];
  for (const { from, direction, profile } of bodies) {
    const u = perpendicularTo(direction);
    const v = cross(direction, u);
    let previous: number[] = [];
    for (let i = 0; i < profile.length; i += 2) {
      const center = add(subtract(from, origin), scale(direction, profile[i]));
      const first = positions.length / 3;
      const count = profile[i + 1] > 0 ? sides : 1;
      for (let side = 0; side < count; side++) {
        const angle = (2 * Math.PI * side) / sides;
        const spoke = add(scale(u, Math.cos(angle)), scale(v, Math.sin(angle)));
        positions.push(...add(center, scale(spoke, profile[i + 1])));
      }
      const ring = Array.from({ length: sides }, (_, side) => first + (side % count));
      previous.forEach((a, side) => {
        const [b, c, d] = [previous[(side + 1) % sides], ring[(side + 1) % sides], ring[side]];
        if (a !== b) triangles.push(a, b, c);
        if (c !== d) triangles.push(a, c, d);
      });
      previous = ring;
    }
  }
  return { origin, positions: Float32Array.from(positions), triangles: Uint32Array.from(triangles) };
}

export function glyphGeometry(glyphs: Glyph[], origin: Vec3): Geometry {
  const bodies = glyphs.map((glyph) => ({
    ...glyph,
    profile: profiles[glyph.kind].map((value, i) => value * ((i % 2 && glyph.width) || glyph.length)),
  }));
  return shade(lathe(bodies, origin, 16));
}
