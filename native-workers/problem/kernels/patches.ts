/** Finding a patch on a mesh; see problem/patches.ts. */
import { closest, nearestTriangle, triangleNormal } from '../../geometry/kernels/closest';
import { CALLER_VECTORS, pointAt, vector } from '../../geometry/kernels/point';
import { Tree } from '../../geometry/kernels/tree';
import { NEAR_PATCH, ON_DOMAIN, ON_PATCH } from '../../mesh/kernels/constants';
import { at, Bytes, double, Doubles, int, Ints, setDouble, setInt } from '../../runtime/kernels/memory';

/** A node this near a patch, in cells, is on it. */
const TOUCHING = 0.025;

/** Gives each node ON_PATCH, NEAR_PATCH if it is on the domain within a cell of the patch, or 0. */
export function markPatchNodes(
  from: i32,
  to: i32,
  patch: Tree,
  positions: Doubles,
  flags: Bytes,
  near: Bytes,
): void {
  for (let n = from; n < to; n++) {
    const distance = load<u8>(flags + n) & ON_DOMAIN ? closest(patch, pointAt(positions, n), 1) : 1;
    store<u8>(near + n, distance < TOUCHING ? ON_PATCH : distance < 1 ? NEAR_PATCH : 0);
  }
}

/**
 * Follows `markPatchNodes`. A boundary triangle, of `width` nodes, is in the patch if its middle lies on one of the
 * domain's triangles that are `members`, and it faces the same way. Gives those their area, and the others -1.
 */
export function sizePatchTriangles(
  from: i32,
  to: i32,
  boundary: Ints,
  width: i32,
  near: Bytes,
  sizes: Doubles,
  domain: Tree,
  members: Bytes,
  positions: Doubles,
): void {
  for (let t = from; t < to; t++) {
    const nodes = at(boundary, width * t, 4);
    const isNear = nearness(near, nodes, 0) && nearness(near, nodes, 1) && nearness(near, nodes, 2);
    setDouble(sizes, t, isNear ? sizeOnMembers(domain, members, positions, nodes) : -1);
  }
}

/** Runs as one chunk. Lists the triangles that have a size. `result` receives their number and their area. */
export function listPatchTriangles(
  _from: i32,
  count: i32,
  boundary: Ints,
  width: i32,
  near: Bytes,
  sizes: Doubles,
  triangles: Ints,
  result: Doubles,
): void {
  let found = 0,
    area = 0.0;
  for (let t = 0; t < count; t++) {
    if (double(sizes, t) < 0) continue;
    setInt(triangles, found++, t);
    area += double(sizes, t);
    const nodes = at(boundary, width * t, 4);
    // An edge node belongs with its ends, even where its edge had to stay straight.
    for (let n = 3; n < width; n++)
      if (nearness(near, nodes, n - 3) == ON_PATCH && nearness(near, nodes, (n - 2) % 3) == ON_PATCH)
        store<u8>(near + int(nodes, n), ON_PATCH);
  }
  setDouble(result, 0, found);
  setDouble(result, 1, area);
}

function nearness(near: usize, nodes: usize, index: i32): i32 {
  return load<u8>(near + int(nodes, index));
}

function sizeOnMembers(domain: Tree, members: usize, positions: usize, nodes: usize): f64 {
  const a = pointAt(positions, int(nodes, 0)),
    b = pointAt(positions, int(nodes, 1)),
    c = pointAt(positions, int(nodes, 2));
  const own = vector(CALLER_VECTORS),
    other = vector(CALLER_VECTORS + 1);
  closest(domain, own.set(a.x + b.x + c.x, a.y + b.y + c.y, a.z + b.z + c.z).divide(3), 0.6);
  if (nearestTriangle < 0 || !load<u8>(members + nearestTriangle)) return -1;
  own.cross(own.span(a, b), other.span(a, c));
  triangleNormal(domain, nearestTriangle, other);
  const length = sqrt(own.dot(own));
  return own.dot(other) < 0.5 * length ? -1 : length / 2;
}
