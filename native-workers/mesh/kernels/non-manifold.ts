/**
 * Where the stuffed surface touches itself; see mesh/pinches.ts. Every stuffed element has an inner vertex, so it has
 * at most one face that may be open.
 */
import { Bytes, int, setInt, space } from '../../runtime/kernels/memory';
import {
  cornerAfter,
  EditableTetMesh,
  flagsOf,
  following,
  headOf,
  listFan,
  listStuffedCorners,
  placeIn,
  preceding,
  useTets,
  vertexAt,
} from './features/editable-tet-mesh';
import { CORNERS, FAN } from './workspace';

/**
 * On a mesh that is not yet edited. Clears `suspects` for each vertex that has no open faces, or three or more
 * that go round it exactly once.
 */
export function findNonManifold(from: i32, to: i32, tets: EditableTetMesh, suspects: Bytes): void {
  useTets(tets);
  const fan = space + FAN,
    corners = space + CORNERS,
    openFaces = tets.openFaces;
  for (let vertex = from; vertex < to; vertex++) {
    if (!load<u8>(suspects + vertex)) continue;
    let count = 0;
    for (let i = 0, end = flagsOf(vertex) ? listStuffedCorners(vertex, corners) : 0; i < end; i++) {
      const c = int(corners, i);
      const open: i32 = load<u8>(openFaces + (c >> 2));
      setInt(fan, count, following(ctz(open | 8), c));
      setInt(fan, count + 1, preceding(ctz(open | 8), c));
      count += 2 * i32(open != 0);
    }
    store<u8>(suspects + vertex, i32(!isOneLoop(fan, count)));
  }
}

/** Follows `closeSharedFaces`. Whether the boundary triangles at a vertex, if any, go round it exactly once. */
export function isManifoldAt(tets: EditableTetMesh, vertex: i32): bool {
  return isOneLoop(space + FAN, listFan(tets, vertex, space + FAN));
}

/** Closes the faces of three surface vertices that two elements at a vertex share. */
export function closeSharedFaces(tets: EditableTetMesh, vertex: i32): void {
  const head = headOf(tets, vertex),
    around = space + CORNERS;
  let count = 0;
  for (let c = head; c >= 0; c = cornerAfter(c))
    if (load<u8>(tets.openFaces + (c >> 2))) setInt(around, count++, c >> 2);
  for (let i = 0; i < count; i++) {
    for (let j = 0; j < i; j++) {
      if (sharedSurfaceVertices(int(around, i), int(around, j)) != 3) continue;
      store<u8>(tets.openFaces + int(around, i), 0);
      store<u8>(tets.openFaces + int(around, j), 0);
    }
  }
}

function sharedSurfaceVertices(one: i32, other: i32): i32 {
  let count = 0;
  for (let c = 4 * one; c < 4 * one + 4; c++)
    count += i32(flagsOf(vertexAt(c)) != 0 && placeIn(other, vertexAt(c)) >= 0);
  return count;
}

function isOneLoop(fan: usize, count: i32): bool {
  let left = select<i32>(-1, count >> 1, count == 4);
  for (let here = 0; left > 0;) {
    const wanted = int(fan, here + 1);
    let matches = 0;
    for (let i = 0; i < count; i += 2) {
      const match = int(fan, i) == wanted;
      here = select<i32>(i, here, match);
      matches += i32(match);
    }
    if (matches != 1 || (--left == 0) != (here == 0)) left = -1;
  }
  return left == 0;
}
