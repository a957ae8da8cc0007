/**
 * The quality of the elements at a vertex of a draft, as `angleQuality` in mesh/quality.ts but in single precision.
 * `corner` is the head of the vertex's list. `bounds` has the singles ACUTE and OBTUSE.
 */
import { dot, turn } from './angles';
import { at, int, sumThree } from './memory';
import { nextCorner } from './stitching';

export function leastQuality(
  corner: i32,
  links: usize,
  elements: usize,
  positions: usize,
  bounds: usize,
): f32 {
  let least: f32 = Infinity;
  for (let c = corner; c >= 0; c = int(links, c))
    least = min(least, quality(at(elements, c >> 2, 16), positions, bounds));
  return least;
}

/** Σ 1 / quality², continued linearly through flat elements. Stops early above `limit`. */
export function starPenalty(
  corner: i32,
  links: usize,
  elements: usize,
  positions: usize,
  bounds: usize,
  limit: f32,
): f32 {
  let sum: f32 = 0;
  for (let c = corner; c >= 0 && sum < limit; c = int(links, c)) {
    const q = quality(at(elements, c >> 2, 16), positions, bounds);
    sum += q > 0.2 ? 1 / (q * q) : 75 - select<f32>(250, 2500, q > 0) * q;
  }
  return sum;
}

/** Whether the surface turns by more than 120° at an edge of a vertex's boundary triangles. */
export function turnsSharply(
  vertex: i32,
  heads: usize,
  links: usize,
  elements: usize,
  openFaces: usize,
  positions: usize,
): bool {
  for (let corner = int(heads, vertex); corner >= 0; corner = int(links, corner)) {
    for (let open = facesAt(openFaces, corner); open; open &= open - 1) {
      const next = nextCorner(ctz(open), corner & 3);
      const b = int(elements, (corner & ~3) + next),
        c = int(elements, (corner & ~3) + (ctz(open) ^ next ^ (corner & 3)));
      const normal = normalOf(positions, vertex, b, c);
      // The triangles across the edges b-c and c-vertex both have c, and go on from it to b and come to it from the vertex.
      for (let other = int(heads, c); other >= 0; other = int(links, other)) {
        for (let faces = facesAt(openFaces, other); faces; faces &= faces - 1) {
          const after = nextCorner(ctz(faces), other & 3);
          const x = int(elements, (other & ~3) + after),
            y = int(elements, (other & ~3) + (ctz(faces) ^ after ^ (other & 3)));
          if ((x == b || y == vertex) && sumThree(f32x4.mul(normal, normalOf(positions, c, x, y))) < -0.5)
            return true;
        }
      }
    }
  }
  return false;
}

/** A bit for each open face that has this corner. */
function facesAt(openFaces: usize, corner: i32): i32 {
  return i32(load<u8>(openFaces + (corner >> 2))) & ~(1 << (corner & 3));
}

function normalOf(positions: usize, a: i32, b: i32, c: i32): v128 {
  const origin = at(positions, a, 24);
  const normal = cross(edge(origin, at(positions, b, 24)), edge(origin, at(positions, c, 24)));
  return f32x4.div(normal, f32x4.splat(sqrt(sumThree(f32x4.mul(normal, normal)))));
}

function quality(element: usize, positions: usize, bounds: usize): f32 {
  const a = at(positions, int(element, 0), 24);
  const e = edge(a, at(positions, int(element, 1), 24)),
    f = edge(a, at(positions, int(element, 2), 24)),
    g = edge(a, at(positions, int(element, 3), 24));
  const b = cross(f, g),
    c = cross(g, e),
    d = cross(e, f);
  const volume = sumThree(f32x4.mul(e, b));
  if (volume <= 1e-7) return volume;
  // The four inward normals side by side.
  const first = f32x4.neg(f32x4.add(b, f32x4.add(c, d)));
  const low = v128.shuffle<f32>(first, b, 0, 4, 1, 5),
    high = v128.shuffle<f32>(c, d, 0, 4, 1, 5);
  const x = v128.shuffle<f32>(low, high, 0, 1, 4, 5),
    y = v128.shuffle<f32>(low, high, 2, 3, 6, 7),
    z = v128.shuffle<f32>(
      v128.shuffle<f32>(first, b, 2, 6, 3, 7),
      v128.shuffle<f32>(c, d, 2, 6, 3, 7),
      0,
      1,
      4,
      5,
    );
  const scale = f32x4.div(f32x4.splat(1), f32x4.sqrt(dot(x, y, z, x, y, z)));
  const next = f32x4.mul(dot(x, y, z, turn(x), turn(y), turn(z)), f32x4.mul(scale, turn(scale)));
  const across = f32x4.mul(
    dot(x, y, z, turn(turn(x)), turn(turn(y)), turn(turn(z))),
    f32x4.mul(scale, turn(turn(scale))),
  );
  let least = f32x4.pmin(
    f32x4.mul(v128.load32_splat(bounds), f32x4.add(f32x4.splat(1), f32x4.pmin(next, across))),
    f32x4.mul(v128.load32_splat(bounds, 4), f32x4.sub(f32x4.splat(1), f32x4.pmax(next, across))),
  );
  least = f32x4.pmin(least, turn(least));
  return f32x4.extract_lane(f32x4.pmin(least, turn(turn(least))), 0);
}

/** From one point of three doubles to another. */
function edge(from: usize, to: usize): v128 {
  const xy = f32x4.demote_f64x2_zero(f64x2.sub(v128.load(to), v128.load(from)));
  return f32x4.replace_lane(xy, 2, f32(load<f64>(to, 16) - load<f64>(from, 16)));
}

function cross(a: v128, b: v128): v128 {
  return roll(f32x4.sub(f32x4.mul(a, roll(b)), f32x4.mul(roll(a), b)));
}

function roll(v: v128): v128 {
  return v128.shuffle<f32>(v, v, 1, 2, 0, 3);
}
