/**
 * Puts a vertex in where halving an edge's elements would spoil one, as in a hollow, where the surface lies under them.
 * Their cavity grows until the vertex sees all its faces well, and is filled anew from there (Loseille and Menier 2014).
 */
import { setInt } from '../../../runtime/kernels/memory';
import { NO_LIST } from '../list';
import { forgetQuality, hasRoom, mesh, newList, placeOf, qualityWith, tets, triangles } from './remesher';
import { isInFace, isUnfolded } from './skin';

const MOST_TETS = 48;

/** The elements and boundary triangles that go, and four corners for each that comes. */
let cavity = NO_LIST,
  patch = NO_LIST,
  made = NO_LIST,
  spare = NO_LIST;

export function useCavity(): void {
  cavity = newList();
  patch = newList();
  made = newList();
  spare = newList();
}

/** Replaces the edge a–b and what is in the way by elements at `hub` of at least some quality. False if it cannot. */
export function insert(hub: i32, a: i32, b: i32, least: f64): bool {
  tets.shell(a, b, cavity);
  triangles.shell(a, b, patch);
  for (let face = 0; face < 4 * cavity.length; face++)
    if (isWall(face) && qualityWith(cavity.get(face >> 2), apexOf(face), hub) < least && !open(face))
      return false;
  if (!hasRoom(3 * cavity.length)) return false;

  made.clear();
  for (let side = 0; side < 3 * patch.length; side++) {
    const triangle = patch.get(side / 3),
      apex = triangles.corner(triangle, side % 3);
    if (patch.has(across(triangle, side % 3))) continue;
    if (!isUnfolded(triangle, apex, placeOf(hub))) return false;
    for (let k = 0; k < 4; k++) made.push(k == side % 3 ? hub : triangles.corner(triangle, k));
  }
  for (let face = 0; face < 4 * cavity.length; face++) {
    if (!isWall(face)) continue;
    for (let k = 0; k < 4; k++) made.push(k == (face & 3) ? hub : tets.corner(cavity.get(face >> 2), k));
  }
  for (let i = 0; i < patch.length; i++) triangles.remove(patch.get(i));
  for (let i = 0; i < cavity.length; i++) tets.remove(cavity.get(i));
  for (let i = 0; i < made.length; i += 4) {
    const isTet = made.get(i + 3) >= 0;
    const cell = (isTet ? tets : triangles).add(
      made.get(i),
      made.get(i + 1),
      made.get(i + 2),
      made.get(i + 3),
    );
    if (isTet) forgetQuality(cell);
    else setInt(mesh.labels, cell, -1);
  }
  return true;
}

/** Face 4i + k is the one across from corner k of the cavity's element i. */
function apexOf(face: i32, turn: i32 = 0): i32 {
  return tets.corner(cavity.get(face >> 2), (face & 3) ^ turn);
}

/** The element behind a face, or -1. */
function behind(face: i32): i32 {
  tets.shell(apexOf(face, 1), apexOf(face, 2), spare);
  for (let i = 0; i < spare.length; i++)
    if (spare.get(i) != cavity.get(face >> 2) && tets.has(spare.get(i), apexOf(face, 3))) return spare.get(i);
  return -1;
}

function triangleOf(face: i32): i32 {
  return triangles.find(apexOf(face, 1), apexOf(face, 2), apexOf(face, 3));
}

/** The triangle beyond the side that is across from corner k. */
function across(triangle: i32, k: i32): i32 {
  triangles.shell(triangles.corner(triangle, (k + 1) % 3), triangles.corner(triangle, (k + 2) % 3), spare);
  return spare.get(0) + spare.get(1) - triangle;
}

/** Whether a face stays. */
function isWall(face: i32): bool {
  const tet = behind(face);
  return tet < 0 ? !patch.has(triangleOf(face)) : !cavity.has(tet);
}

/** Takes in what is behind a face. The patch stays a disc within its faces, with all its vertices on its rim. */
function open(face: i32): bool {
  const tet = behind(face);
  if (tet >= 0) return cavity.length < MOST_TETS && cavity.add(tet);
  const triangle = triangleOf(face);
  for (let k = 0; k < 3; k++) {
    if (!patch.has(across(triangle, k))) continue;
    if (triangles.cornersOf(patch, spare).has(triangles.corner(triangle, k))) return false;
    return (
      isInFace(triangles.corner(triangle, (k + 1) % 3), triangles.corner(triangle, (k + 2) % 3)) &&
      patch.add(triangle)
    );
  }
  return false;
}
