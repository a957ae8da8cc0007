/**
 * The graded background mesh of Labelle's isosurface stuffing. Each block is an octree of cubes 4, 2 and 1 cells
 * wide, in which a cube may have any of its children. A block's leaves are a bit for each of its 64 cells, x fastest.
 */
import { at, space } from '../../runtime/kernels/memory';
import { NODE_ORIGIN } from './nodes';
import { blockAt, i0, j0, k0, LevelSet } from './scene';
import { signAt } from './shape';
import { CUBES, SPARE, TETS } from './workspace';

/** Cubes exist as far as this many cells from a block's border can change its tetrahedra. */
export const LEAF_REACH = 3;

/** For each face of a cube, in the order -x, +x, -y, +y, -z, +z: a bit for each of its corners. */
const FACE_MASKS = memory.data<u8>([0x55, 0xaa, 0x33, 0xcc, 0x0f, 0xf0]);

/**
 * The cells of the block in hand that are finest cubes: those that the surface meets, or that lie behind a face of
 * such a cube with a corner of another sign than its centre. So only plain lattice tetrahedra are ever cut.
 */
export function findLeaves(levelSet: LevelSet): u64 {
  const corners = space + SPARE;
  for (let k = 0, n = 0; k < 7; k++) {
    for (let j = 0; j < 7; j++) {
      for (let i = 0; i < 7; i++, n++)
        store<i8>(corners + n, signAt(levelSet, i0 + 2 * i - 2, j0 + 2 * j - 2, k0 + 2 * k - 2));
    }
  }
  let leaves: u64 = 0;
  for (let k = -1; k < 5; k++) {
    for (let j = -1; j < 5; j++) {
      for (let i = -1; i < 5; i++) {
        if (i32(u32(i) > 3) + i32(u32(j) > 3) + i32(u32(k) > 3) > 1) continue;
        const centre = signAt(levelSet, i0 + 2 * i + 1, j0 + 2 * j + 1, k0 + 2 * k + 1);
        const first = corners + 57 + i + 7 * j + 49 * k;
        let opposing = 0;
        for (let c = 0; c < 8; c++)
          opposing |= i32(centre * load<i8>(first + (c & 1) + 7 * ((c >> 1) & 1) + 49 * (c >> 2)) <= 0) << c;
        if (opposing) leaves |= cellBit(i, j, k);
        for (let face = 0; opposing && face < 6; face++) {
          if (!(opposing & load<u8>(face, FACE_MASKS))) continue;
          const way = 2 * (face & 1) - 1,
            axis = face >> 1;
          leaves |= cellBit(i + way * i32(axis == 0), j + way * i32(axis == 1), k + way * i32(axis == 2));
        }
      }
    }
  }
  return leaves;
}

function cellBit(i: i32, j: i32, k: i32): u64 {
  return u64(u32(i | j | k) < 4) << u64(i + 4 * j + 16 * k);
}

/**
 * `cells` has 64 bits for each block. Gives those of one of the 27 blocks round the one in hand that are within
 * `reach` cells of it.
 */
export function cellsNear(cells: usize, bi: i32, bj: i32, bk: i32, reach: i32): u64 {
  const block = blockAt(i0 + 8 * bi, j0 + 8 * bj, k0 + 8 * bk);
  const all = block < 0 ? 0 : load<u64>(at(cells, block, 8));
  if (!all) return 0;
  const row = layersNear(bi, reach, 1),
    plane = layersNear(bj, reach, 4) & (row * 0x1111);
  return all & layersNear(bk, reach, 16) & (plane * 0x0001_0001_0001_0001);
}

/** Of four layers of `width` bits, those within reach of a block on this side. */
function layersNear(side: i32, reach: i32, width: i32): u64 {
  const count = side ? reach : 4;
  return (u64.MAX_VALUE >> u64(64 - width * count)) << u64(side < 0 ? width * (4 - count) : 0);
}

let tetCount = 0;

/** Follows `findCubes`. Writes the background tetrahedra of the block in hand to TETS, and returns their number. */
export function listBackgroundTets(): i32 {
  tetCount = 0;
  emitCube(NODE_ORIGIN, 2);
  return tetCount;
}

/**
 * Notes which cubes exist near the block in hand. Its tetrahedra depend on the leaves within one cell of it, and on
 * the 4 × 4 × 4 cubes of two cells in and round it, for which this returns a bit each.
 */
export function findCubes(leaves: usize): u64 {
  memory.fill(space + CUBES + NODE_ORIGIN - 8 * 1057, 0, 24 * 1057);
  for (let near = 0; near < 27; near++) {
    const bi = (near % 3) - 1,
      bj = ((near / 3) % 3) - 1,
      bk = near / 9 - 1;
    const origin = NODE_ORIGIN + 8 * (bi + 32 * bj + 1024 * bk);
    for (let left = cellsNear(leaves, bi, bj, bk, LEAF_REACH); left; left &= left - 1)
      addLeaf(origin, i32(ctz(left)));
  }
  let coarse: u64 = 0;
  for (let n = 0; n < 64; n++)
    coarse |= u64(exists(NODE_ORIGIN + 4 * ((n & 3) + 8 * (n & 12) + 64 * (n & 48) - 1057), 1)) << u64(n);
  return coarse;
}

/** At the lowest corner of each cube near the block: bit 0 for a cube of one cell, and bit 1 for one of two. */
function cubesAt(corner: i32): i32 {
  return load<u8>(space + corner, CUBES);
}

function addCube(corner: i32, level: i32): void {
  store<u8>(space + corner, cubesAt(corner) | (1 << level), CUBES);
}

/** For balance, every cube of two cells that touches an edge of a finest cube exists. */
function addLeaf(origin: i32, cell: i32): void {
  addCube(origin + 2 * (cell & 3) + 16 * (cell & 12) + 128 * (cell & 48), 0);
  const parent = origin + 2 * (cell & 2) + 16 * (cell & 8) + 128 * (cell & 32);
  const u = 8 * (cell & 1) - 4,
    v = 64 * (cell & 4) - 128,
    w = 512 * (cell & 16) - 4096;
  addCube(parent, 1);
  addCube(parent + u, 1);
  addCube(parent + v, 1);
  addCube(parent + w, 1);
  addCube(parent + u + v, 1);
  addCube(parent + u + w, 1);
  addCube(parent + v + w, 1);
}

function exists(corner: i32, level: i32): bool {
  return level == 2 || (cubesAt(corner) & (1 << level)) != 0;
}

/** Whether a point on a cube of this level is a corner of a cube of the level below. */
function isVertex(point: i32, level: i32): bool {
  if (level == 0) return false;
  const x = 1 << level,
    y = 32 << level,
    z = 1024 << level;
  const near = cubesAt(point) | cubesAt(point - x) | cubesAt(point - y) | cubesAt(point - x - y);
  const far =
    cubesAt(point - z) | cubesAt(point - x - z) | cubesAt(point - y - z) | cubesAt(point - x - y - z);
  return ((near | far) & (1 << (level - 1))) != 0;
}

function emit(a: i32, b: i32, c: i32, d: i32): void {
  const tet = at(space, tetCount++, 8);
  store<i32>(tet, a | (b << 16), TETS);
  store<i32>(tet, c | (d << 16), TETS + 4);
}

/** The tetrahedra of Labelle's figure 3.23 for the cube at `corner`, then those of its children. */
function emitCube(corner: i32, level: i32): void {
  const half = 1 << level;
  const centre = corner + 1057 * half;
  for (let face = 0; face < 6; face++) {
    const axis = face >> 1;
    const out = (face & 1 ? half : -half) << (5 * axis);
    const u = half << (axis == 2 ? 0 : 5 * axis + 5),
      v = half << (axis == 0 ? 10 : 5 * axis - 5);
    const middle = centre + out;
    const split = isVertex(middle, level);
    if (!split && !exists(corner + 2 * out, level)) {
      // Two half pyramids, whose common diagonal runs through the centre of the parent's face.
      const odd = (((corner - NODE_ORIGIN) & (2 * u)) != 0) != (((corner - NODE_ORIGIN) & (2 * v)) != 0);
      const w = odd ? -v : v;
      emit(middle - u - w, middle + u + w, middle + u - w, centre);
      emit(middle - u - w, middle + u + w, middle - u + w, centre);
      continue;
    }
    if (!split && !(face & 1)) continue;
    const apex = split ? middle : middle + out;
    for (let edge = 0; edge < 4; edge++) {
      const m = middle + (edge & 1 ? 1 : -1) * (edge & 2 ? u : v);
      const along = edge & 2 ? v : u;
      if (!isVertex(m, level)) {
        emit(m - along, m + along, apex, centre);
        continue;
      }
      for (let x = m - along; x <= m + along; x += 2 * along) {
        if (!split || !exists(corner + (x - corner) / 2, level - 1)) emit(x, m, apex, centre);
      }
    }
  }
  for (let child = 0; level > 0 && child < 8; child++) {
    const place = corner + half * ((child & 1) + 32 * ((child >> 1) & 1) + 1024 * (child >> 2));
    if (exists(place, level - 1)) emitCube(place, level - 1);
  }
}
