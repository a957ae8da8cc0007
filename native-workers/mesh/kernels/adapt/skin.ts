/** The boundary of the mesh that is being edited, and what keeps an edit on the part's surface. Lengths are in cells. */
import { closest, nearestPoint, nearestTriangle } from '../../../geometry/kernels/closest';
import { Point, vector } from '../../../geometry/kernels/point';
import { int, setInt } from '../../../runtime/kernels/memory';
import { EXPOSED, MOST_BULGE, ON_CORNER, ON_CREASE, ON_DOMAIN, ON_FREE, ON_SEAM } from '../constants';
import { normal } from '../features/field';
import { List, NO_LIST } from '../list';
import { scene } from '../scene';
import { SKIN_VECTORS } from '../workspace';
import { flagsOf, lengthOf, meanOf, mesh, newList, placeOf, triangles } from './remesher';
import { gapAt, labelAt, normalAt, toModel, toPart } from './true-surface';

/** A flat triangle stays this near the surface: a tenth of the thinnest wall, whose elements can then be curved. */
const MOST_SAG = 0.15;
/** An edge sags by at most this share of its length, so it spans 20° of an arc. */
const SAG_SHARE = 0.045;
/** An edge is bent if it sags by more than this share of its length, so that it spans 40° of an arc, and by that much. */
const BENT_SHARE = 0.088,
  LEAST_BEND = 0.03;
/** The same share on an optimized surface, which is round nearly everywhere: 55°. */
const BENT_FREE_SHARE = 0.12;
/** A flip brings a bent edge this many times as near, or nearer. */
const NEARER = 0.7;
/** An edge cuts across a crease if its middle is less than this many times as far from that as from the surface. */
const ACROSS = 1.6;
/** Cosines of a triangle's turn: the most that a split makes, the most of another edit, and one that counts as none. */
const UNFOLDED = 0.3,
  FACING = 0.95,
  UNTURNED = 1 - 1e-10;
/** A split may turn a triangle by the first cosine in any case, and otherwise to within the second of the surface. */
const SLIGHT = 0.995,
  OUTWARD = 0.7;

let fan = NO_LIST,
  ring = NO_LIST,
  pair = NO_LIST;

export function useSkin(): void {
  fan = newList();
  ring = newList();
  pair = newList();
}

/** The vertices that one on the CAD surface may be merged into: along its crease if it is on one. */
export function targetsOf(vertex: i32, out: List): List {
  out.clear();
  if ((flagsOf(vertex) & ~ON_CREASE) != ON_DOMAIN) return out;
  triangles.cornersOf(triangles.star(vertex, fan), ring, vertex);
  if (!commonTo(ring)) return out;
  const inFace = flagsOf(vertex) == ON_DOMAIN;
  if (inFace && !isOnePatch(fan)) return out;
  for (let i = 0; i < ring.length; i++) if (inFace || isCrease(vertex, ring.get(i))) out.push(ring.get(i));
  return inFace || (out.length == 2 && isCrease(out.get(0), out.get(1), SAG_SHARE)) ? out : out.clear();
}

/** The neighbours that a vertex in a dent of an optimized surface may be merged into. */
export function exitsOf(vertex: i32, out: List): List {
  return flagsOf(vertex) & ~(ON_FREE | EXPOSED)
    ? out.clear()
    : triangles.cornersOf(triangles.star(vertex, fan), out, vertex);
}

/** Whether the boundary stays manifold if `from` is merged into `to`, and stays on the surface or comes out of a `dent`. */
export function mayCollapse(from: i32, to: i32, dent: bool): bool {
  const theirs = triangles.cornersOf(triangles.star(to, fan), pair, to);
  triangles.cornersOf(triangles.star(from, fan), ring, from);
  let shared = 0;
  for (let i = 0; i < theirs.length; i++) shared += i32(triangles.wasFound(theirs.get(i)));
  if (shared != 2 || (ring.length == 3 && theirs.length == 3)) return false;
  for (let i = 0; dent && i < fan.length; i++)
    if (!triangles.has(fan.get(i), to) && !isUnfolded(fan.get(i), from, placeOf(to))) return false;
  return dent || mayMove(from, placeOf(to), to);
}

/** Finds where a vertex inside a face would best be. */
export function relaxed(vertex: i32, out: Point): bool {
  const flags = flagsOf(vertex);
  if (flags != ON_DOMAIN && flags != ON_FREE) return false;
  triangles.cornersOf(triangles.star(vertex, fan), ring);
  if (!commonTo(ring) || !isOnePatch(fan)) return false;
  return toPart(meanOf(ring, out), flags, MOST_SAG) == flags && mayMove(vertex, out, -1);
}

/** Whether the edge of the last `middleOf` is too far from the surface to be curved onto it. */
export let isBent = false;

/** Finds the point of the surface that the middle of a boundary edge stands for. Returns its flags, or 0 if there is none. */
export function middleOf(a: i32, b: i32, out: Point): i32 {
  const common = flagsOf(a) & flagsOf(b) & ON_SEAM,
    length = lengthOf(a, b);
  const middle = vector(SKIN_VECTORS).middle(placeOf(a), placeOf(b));
  const least = max(LEAST_BEND, BENT_SHARE * length);
  let flags = toPart(out.copy(middle), common, length / 2);
  const sag = out.distance(middle);
  isBent = sag > (common == ON_DOMAIN ? least : max(least, BENT_FREE_SHARE * length));
  // What the mesh has left out of an optimized surface stays out.
  if (!flags && common != ON_DOMAIN) flags = ON_FREE;
  const sharp = isSharp(a, b) && isFold(a, b);
  if (!flags || !(sharp || (isBent && common == ON_DOMAIN))) return flags;
  const toCrease = closest(scene.creases.tree, middle, sharp ? 0.3 * length : ACROSS * sag);
  if (nearestTriangle < 0) return flags;
  out.copy(nearestPoint());
  if (common & ON_DOMAIN) toModel(out, MOST_BULGE);
  const isMiddle = min(out.distance(placeOf(a)), out.distance(placeOf(b))) > 0.25 * length;
  isBent = isMiddle && toCrease > least;
  return isMiddle ? (common ? common : ON_FREE) | ON_CREASE : 0;
}

/**
 * Whether a triangle still faces outwards with a corner at another point. One in the flank of a dent must turn far to
 * get out of it, and must not get any steeper, or the dent would close to a crack.
 */
export function isUnfolded(triangle: i32, vertex: i32, point: Point): bool {
  const flags = surfacesOf(triangle),
    turn = turnOf(triangle, vertex, point);
  if (turn > SLIGHT) return true;
  const facing = normalAt(centroidWith(triangle, vertex, point), flags).dot(movedNormal());
  if (facing > OUTWARD || turn <= UNFOLDED) return facing > OUTWARD;
  return facing > normalAt(centroidWith(triangle, -1, point), flags).dot(normalOf(triangle, movedNormal()));
}

/** Whether an edge may go: it is no crease, no seam and no border of a patch. */
export function isInFace(a: i32, b: i32): bool {
  return (
    (flagsOf(a) & flagsOf(b) & ON_SEAM) != ON_SEAM &&
    !isCrease(a, b) &&
    isOnePatch(triangles.shell(a, b, pair))
  );
}

/** Whether the triangles that join c to d follow the surface as well as the two on the edge a–b. */
export function mayFlip(a: i32, b: i32, c: i32, d: i32): bool {
  const common = flagsOf(a) & flagsOf(b) & ON_SEAM;
  if (!(common & flagsOf(c) & flagsOf(d)) || !isInFace(a, b)) return false;
  const withC = triangles.find(a, b, c),
    withD = triangles.find(a, b, d);
  for (let side = 0; side < 2; side++) {
    const end = side ? a : b;
    const own = turnOf(withC, end, placeOf(d));
    const turn = min(own, movedNormal().dot(normalOf(withD, vector(SKIN_VECTORS + 1))));
    if (turn <= UNTURNED && !(turn > FACING && follows(withC, end, placeOf(d), common))) return false;
  }
  return true;
}

/** Whether the edge c–d would be nearer to the surface than a–b. */
export function flipsNearer(a: i32, b: i32, c: i32, d: i32): bool {
  const flags = flagsOf(a) & flagsOf(b) & flagsOf(c) & flagsOf(d) & ON_SEAM;
  if (flags != ON_DOMAIN && flags != ON_FREE) return false;
  const point = vector(SKIN_VECTORS);
  const limit = NEARER * gapAt(point.middle(placeOf(a), placeOf(b)), flags, Infinity);
  if (gapAt(point.middle(placeOf(c), placeOf(d)), flags, limit) >= limit) return false;
  const withC = triangles.find(a, b, c);
  for (let side = 0; side < 2; side++) {
    const end = side ? a : b;
    turnOf(withC, end, placeOf(d));
    gapAt(centroidWith(withC, end, placeOf(d)), flags, Infinity);
    if (normal().dot(movedNormal()) <= UNFOLDED) return false;
  }
  return true;
}

/** Of the triangles in `fan`, those that have `skipped` are left out. */
function mayMove(vertex: i32, point: Point, skipped: i32): bool {
  for (let i = 0; i < fan.length; i++) {
    const triangle = fan.get(i);
    if (skipped >= 0 && triangles.has(triangle, skipped)) continue;
    const turn = turnOf(triangle, vertex, point);
    if (turn <= UNTURNED && !(turn > FACING && follows(triangle, vertex, point, flagsOf(vertex))))
      return false;
  }
  return true;
}

/** Follows `turnOf`. Judges that triangle on the surface that `flags` name, and its two edges at the moved corner. */
function follows(triangle: i32, vertex: i32, point: Point, flags: i32): bool {
  for (let k = 0; k < 3; k++) {
    const other = placeOf(triangles.corner(triangle, k));
    if (triangles.corner(triangle, k) == vertex) continue;
    const limit = min(MOST_SAG, SAG_SHARE * point.distance(other));
    if (gapAt(vector(SKIN_VECTORS).middle(point, other), flags, limit) >= limit) return false;
  }
  const gap = gapAt(centroidWith(triangle, vertex, point), flags, MOST_SAG);
  return gap < MOST_SAG && normal().dot(movedNormal()) > FACING;
}

/** The cosine by which a triangle turns if a corner moves to a point. Leaves the new normal in `movedNormal`. */
function turnOf(triangle: i32, vertex: i32, point: Point): f64 {
  const k = triangles.cornerOf(triangle, vertex);
  const next = placeOf(triangles.corner(triangle, (k + 1) % 3)),
    last = placeOf(triangles.corner(triangle, (k + 2) % 3));
  return normalThrough(point, next, last, movedNormal()).dot(normalOf(triangle, vector(SKIN_VECTORS + 1)));
}

function movedNormal(): Point {
  return vector(SKIN_VECTORS + 2);
}

function normalOf(triangle: i32, out: Point): Point {
  const a = placeOf(triangles.corner(triangle, 0));
  return normalThrough(
    a,
    placeOf(triangles.corner(triangle, 1)),
    placeOf(triangles.corner(triangle, 2)),
    out,
  );
}

function normalThrough(a: Point, b: Point, c: Point, out: Point): Point {
  out.cross(out.span(a, b), vector(SKIN_VECTORS + 3).span(a, c)).normalize();
  return out;
}

function centroidWith(triangle: i32, vertex: i32, point: Point): Point {
  const sum = vector(SKIN_VECTORS + 3).set(0, 0, 0);
  for (let k = 0; k < 3; k++) {
    const corner = triangles.corner(triangle, k);
    sum.step(sum, 1.0 / 3, corner == vertex ? point : placeOf(corner));
  }
  return sum;
}

/** The surfaces that all these vertices are on. */
function commonTo(vertices: List): i32 {
  let common = ON_SEAM;
  for (let i = 0; i < vertices.length; i++) common &= flagsOf(vertices.get(i));
  return common;
}

function isSharp(a: i32, b: i32): bool {
  return (flagsOf(a) & (ON_CREASE | ON_CORNER)) != 0 && (flagsOf(b) & (ON_CREASE | ON_CORNER)) != 0;
}

function isCrease(a: i32, b: i32, share: f64 = 0.2): bool {
  if (!isSharp(a, b)) return false;
  const limit = min(MOST_SAG, share * lengthOf(a, b));
  return closest(scene.creases.tree, vector(SKIN_VECTORS).middle(placeOf(a), placeOf(b)), limit) < limit;
}

/** Whether the triangles on an edge are in two planes, or in two patches. */
function isFold(a: i32, b: i32): bool {
  triangles.shell(a, b, pair);
  const one = normalOf(pair.get(0), vector(SKIN_VECTORS + 1));
  return one.dot(normalOf(pair.get(1), movedNormal())) < FACING || !isOnePatch(pair);
}

function isOnePatch(some: List): bool {
  for (let i = 1; i < some.length; i++) if (labelOf(some.get(i)) != labelOf(some.get(0))) return false;
  return true;
}

function surfacesOf(triangle: i32): i32 {
  let flags = ON_SEAM;
  for (let k = 0; k < 3; k++) flags &= flagsOf(triangles.corner(triangle, k));
  return flags;
}

function labelOf(triangle: i32): i32 {
  if (int(mesh.labels, triangle) < 0)
    setInt(mesh.labels, triangle, labelAt(centroidWith(triangle, -1, placeOf(0)), surfacesOf(triangle)));
  return int(mesh.labels, triangle);
}
