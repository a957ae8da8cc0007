import {
  add,
  boundsOf,
  dot,
  pointAt,
  scale,
  subtract,
  type Bounds,
  type Vec3,
} from '../../src-shared/vector.ts';
import { combine } from './boolean.ts';
import { chordErrors } from './faces.ts';
import {
  boundsAround,
  boundsMeet,
  clipToPrism,
  cornersOf,
  grow,
  noiseOf,
  normalOf,
  PARALLEL_COSINE,
} from './measure.ts';
import type { Surface } from './surface.ts';
import { concatenate } from './topology.ts';
import { queryOf, type TreeQuery } from './triangle-tree.ts';

/**
 * Unites bodies, also those that only touch. Rounding, or two tessellations of one curved face, leave a hairline
 * gap in a contact, which a Boolean would keep as a crack. So one side is first pressed into the other.
 */
export async function uniteBodies(surfaces: readonly Surface[]): Promise<Surface> {
  if (surfaces.length === 1) return surfaces[0];
  const placed: Body[] = [];
  let meeting = false;
  for (const surface of surfaces) {
    const noise = noiseOf(surface.positions);
    const errors = chordErrors(surface);
    const reach = noise + errors.reduce((most, error) => Math.max(most, error));
    const body = { surface, noise, errors, reach, bounds: grow(boundsOf(surface.positions), reach) };
    const others = placed.filter((other) => boundsMeet(body.bounds, other.bounds));
    meeting ||= others.length > 0;
    placed.push({
      ...body,
      surface: pressed(
        surface,
        others.flatMap((other) => contactsOf(body, other)),
      ),
    });
  }
  return meeting
    ? combine(
        'union',
        placed.map(({ surface }) => surface),
      )
    : concatenate(surfaces);
}

interface Body {
  surface: Surface;
  noise: number;
  /** Chord error of each face. */
  errors: Float64Array;
  /** The largest gap that this body can explain. */
  reach: number;
  bounds: Bounds;
  query?: TreeQuery;
}

/** A triangle that lies against another body. */
export interface Contact {
  triangle: number;
  normal: Vec3;
  /** How far it must move along its normal to be safely inside the other. */
  depth: number;
  /** No gap at all, which the Boolean unites as it is. */
  exact: boolean;
}

function contactsOf(body: Body, other: Body): Contact[] {
  const query = (other.query ??= queryOf(other.surface));
  const noise = body.noise + other.noise;
  const contacts: Contact[] = [];
  body.surface.faceIds.forEach((face, triangle) => {
    const corners = cornersOf(body.surface, triangle);
    const normal = normalOf(corners);
    const { min, max } = grow(boundsAround(corners), body.reach + other.reach);
    const gaps: number[] = [];
    query.overlapping(min, max, (facing) => {
      if (dot(normal, query.normal(facing)) > -PARALLEL_COSINE) return;
      const overlap = clipToPrism(cornersOf(other.surface, facing), corners, -noise);
      const heights = overlap.map((point) => dot(subtract(point, corners[0]), normal));
      const tolerance = noise + body.errors[face] + other.errors[other.surface.faceIds[facing]];
      if (heights.every((height) => Math.abs(height) <= tolerance)) gaps.push(...heights);
    });
    if (gaps.length === 0) return;
    const depth = 1.5 * gaps.reduce((widest, gap) => Math.max(widest, gap), 0) + noise / 10;
    contacts.push({ triangle, normal, depth, exact: gaps.every((gap) => gap === 0) });
  });
  return contacts;
}

/** Moves each vertex just far enough for all its contacts. Any move can open an exact one, so it is all or none. */
export function pressed(surface: Surface, contacts: Contact[]): Surface {
  if (contacts.every(({ exact }) => exact)) return surface;
  const moves = new Map<number, Vec3>();
  for (let pass = 0; pass < 4; pass++) {
    for (const { triangle, normal, depth } of contacts) {
      for (const vertex of surface.triangles.subarray(3 * triangle, 3 * triangle + 3)) {
        const move = moves.get(vertex) ?? [0, 0, 0];
        moves.set(vertex, add(move, scale(normal, Math.max(depth - dot(move, normal), 0))));
      }
    }
  }
  const positions = surface.positions.slice();
  for (const [vertex, move] of moves) positions.set(add(pointAt(positions, vertex), move), 3 * vertex);
  return { ...surface, positions };
}
