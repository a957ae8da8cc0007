/** The elements and the boundary triangles at a vertex of the mesh, judged in single precision. */
import { at, int, sumThree } from '../../../runtime/kernels/memory';
import { dot, turn } from '../angles';
import { ACUTE, OBTUSE } from '../constants';
import {
  cornerAfter,
  EditableTetMesh,
  tets,
  facesAt,
  firstCorner,
  following,
  headOf,
  preceding,
} from './editable-tet-mesh';

/** The least `angleQuality` of the elements at a vertex. */
export function leastQuality(tets: EditableTetMesh, vertex: i32): f32 {
  let least: f32 = Infinity;
  for (let c = headOf(tets, vertex); c >= 0; c = cornerAfter(c))
    least = min(least, quality(at(tets.elements, c >> 2, 16), tets.positions));
  return least;
}

/** Σ 1 / quality², continued linearly through flat elements. Stops early above `limit`. */
export function starPenalty(tets: EditableTetMesh, vertex: i32, limit: f32): f32 {
  let sum: f32 = 0;
  for (let c = headOf(tets, vertex); c >= 0 && sum < limit; c = cornerAfter(c)) {
    const q = quality(at(tets.elements, c >> 2, 16), tets.positions);
    sum += q > 0.2 ? 1 / (q * q) : 75 - select<f32>(250, 2500, q > 0) * q;
  }
  return sum;
}

/** Whether the surface turns by more than 120° at an edge of a vertex's boundary triangles. */
export function turnsSharply(vertex: i32): bool {
  for (let corner = firstCorner(vertex); corner >= 0; corner = cornerAfter(corner)) {
    for (let open = facesAt(corner); open; open &= open - 1) {
      const b = following(ctz(open), corner),
        c = preceding(ctz(open), corner);
      const normal = normalOf(tets.positions, vertex, b, c);
      // The triangles across the edges b-c and c-vertex both have c, and go on from it to b and come to it from the vertex.
      for (let other = firstCorner(c); other >= 0; other = cornerAfter(other)) {
        for (let faces = facesAt(other); faces; faces &= faces - 1) {
          const x = following(ctz(faces), other),
            y = preceding(ctz(faces), other);
          if (
            (x == b || y == vertex) &&
            sumThree(f32x4.mul(normal, normalOf(tets.positions, c, x, y))) < -0.5
          )
            return true;
        }
      }
    }
  }
  return false;
}

function normalOf(positions: usize, a: i32, b: i32, c: i32): v128 {
  const origin = at(positions, a, 24);
  const normal = cross(edge(origin, at(positions, b, 24)), edge(origin, at(positions, c, 24)));
  return f32x4.div(normal, f32x4.splat(sqrt(sumThree(f32x4.mul(normal, normal)))));
}

function quality(element: usize, positions: usize): f32 {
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
    f32x4.mul(f32x4.splat(f32(ACUTE)), f32x4.add(f32x4.splat(1), f32x4.pmin(next, across))),
    f32x4.mul(f32x4.splat(f32(OBTUSE)), f32x4.sub(f32x4.splat(1), f32x4.pmax(next, across))),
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
