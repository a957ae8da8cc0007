/**
 * The graded background mesh of Labelle's isosurface stuffing. Each block is an octree of cubes 4, 2 and 1 cells
 * wide, in which a cube may have any of its children. Coordinates are in half cells from the block's corner.
 */
import { brickCoordinates, brickIndex } from '../levelset/level-set.ts';
import type { Field } from './field.ts';
import type { Scene } from './scene.ts';

export const BLOCK_CELLS = 64;

/** For each face of a cube, in the order -x, +x, -y, +y, -z, +z: a bit for each of its corners. */
const FACE_MASKS = [0x55, 0xaa, 0x33, 0xcc, 0x0f, 0xf0];
const cornerSigns = new Int8Array(343);
const marks = new Uint8Array(512);

/**
 * Writes 1 for each cell of a block that is a finest cube: one that the surface meets, or that lies behind a face
 * of such a cube with a corner of another sign than its centre. So only plain lattice tetrahedra are ever cut.
 */
export function findLeaves(scene: Scene, field: Field, block: number, out: Uint8Array): void {
  const [x, y, z] = brickCoordinates(scene.bricks, scene.blocks[block]).map((brick) => 8 * brick - 2);
  for (let k = 0, n = 0; k < 7; k++) {
    for (let j = 0; j < 7; j++)
      for (let i = 0; i < 7; i++) cornerSigns[n++] = field.sign(x + 2 * i, y + 2 * j, z + 2 * k);
  }
  marks.fill(0);
  for (let k = 0; k < 6; k++) {
    for (let j = 0; j < 6; j++) {
      for (let i = 0; i < 6; i++) {
        const centre = field.sign(x + 2 * i + 1, y + 2 * j + 1, z + 2 * k + 1);
        let opposing = 0;
        for (let c = 0; c < 8; c++) {
          if (centre * cornerSigns[i + (c & 1) + 7 * (j + ((c >> 1) & 1)) + 49 * (k + (c >> 2))] <= 0)
            opposing |= 1 << c;
        }
        if (!opposing) continue;
        const cell = i + 8 * j + 64 * k + 73;
        marks[cell] = 1;
        for (let face = 0; face < 6; face++) {
          if (opposing & FACE_MASKS[face]) marks[cell + ((face & 1 ? 1 : -1) << (3 * (face >> 1)))] = 1;
        }
      }
    }
  }
  for (let cell = 0; cell < BLOCK_CELLS; cell++)
    out[cell] = marks[(cell & 3) + 8 * ((cell >> 2) & 3) + 64 * (cell >> 4) + 146];
}

/** Points near a block are packed as x + 32·y + 1024·z + NODE_ORIGIN, so that steps can simply be added. */
export const NODE_ORIGIN = 12 * 1057;
const STEPS = [1, 32, 1024];
/** Cubes exist as far as this many cells from a block's border can change its tetrahedra. */
export const LEAF_REACH = 3;

/** At the packed lowest corner of each cube near the block: bit 0 for a cube of one cell, bit 1 for one of two. */
const cubes = new Uint8Array(32768);

/** Each of a block's 73 cubes gives at most 48 tetrahedra. */
const tets = new Int32Array(4 * 48 * 73);
let used = 0;

/** The background tetrahedra of a block as four packed points each, until the next call. `leaves` has all blocks'. */
export function backgroundTets(scene: Scene, leaves: Uint8Array, block: number): Int32Array {
  gatherCubes(scene, leaves, block);
  used = 0;
  emitCube(NODE_ORIGIN, 2);
  return tets.subarray(0, used);
}

function emit(a: number, b: number, c: number, d: number): void {
  tets[used] = a;
  tets[used + 1] = b;
  tets[used + 2] = c;
  tets[used + 3] = d;
  used += 4;
}

function gatherCubes(scene: Scene, leaves: Uint8Array, block: number): void {
  const [x, y, z] = brickCoordinates(scene.bricks, scene.blocks[block]);
  cubes.fill(0, NODE_ORIGIN - 8 * 1057, NODE_ORIGIN + 16 * 1057);
  for (let near = 0; near < 27; near++) {
    const bi = (near % 3) - 1,
      bj = (Math.floor(near / 3) % 3) - 1,
      bk = Math.floor(near / 9) - 1;
    const other = scene.blockOf[brickIndex(scene.bricks, 8 * (x + bi), 8 * (y + bj), 8 * (z + bk))];
    if (!(other >= 0)) continue;
    for (let k = bk < 0 ? 1 : 0; k < (bk > 0 ? LEAF_REACH : 4); k++) {
      for (let j = bj < 0 ? 1 : 0; j < (bj > 0 ? LEAF_REACH : 4); j++) {
        for (let i = bi < 0 ? 1 : 0; i < (bi > 0 ? LEAF_REACH : 4); i++) {
          if (!leaves[BLOCK_CELLS * other + i + 4 * j + 16 * k]) continue;
          const corner = NODE_ORIGIN + 2 * (i + 4 * bi) + 64 * (j + 4 * bj) + 2048 * (k + 4 * bk);
          cubes[corner] |= 1;
          // Balance: every cube of two cells that touches an edge of a finest cube exists.
          const parent = corner - 2 * (i & 1) - 64 * (j & 1) - 2048 * (k & 1);
          const u = i & 1 ? 4 : -4,
            v = j & 1 ? 128 : -128,
            w = k & 1 ? 4096 : -4096;
          for (let c = 0; c < 7; c++)
            cubes[parent + (c & 1 ? u : 0) + (c & 2 ? v : 0) + (c & 4 ? w : 0)] |= 2;
        }
      }
    }
  }
}

const exists = (corner: number, level: number): boolean =>
  level === 2 || (cubes[corner] & (1 << level)) !== 0;

/** Whether a point on a cube of this level is a corner of a cube of the level below. */
function isVertex(point: number, level: number): boolean {
  if (level === 0) return false;
  const x = 1 << level,
    y = 32 << level,
    z = 1024 << level;
  const near = cubes[point] | cubes[point - x] | cubes[point - y] | cubes[point - x - y];
  const far = cubes[point - z] | cubes[point - x - z] | cubes[point - y - z] | cubes[point - x - y - z];
  return ((near | far) & (1 << (level - 1))) !== 0;
}

/** The tetrahedra of Labelle's figure 3.23 for the cube at `corner`, then those of its children. */
function emitCube(corner: number, level: number): void {
  const half = 1 << level;
  const centre = corner + 1057 * half;
  for (let face = 0; face < 6; face++) {
    const axis = face >> 1;
    const out = (face & 1 ? half : -half) * STEPS[axis];
    const u = half * STEPS[(axis + 1) % 3];
    const v = half * STEPS[(axis + 2) % 3];
    const middle = centre + out;
    const split = isVertex(middle, level);
    if (!split && !exists(corner + 2 * out, level)) {
      // Two half pyramids, whose common diagonal runs through the centre of the parent's face.
      const odd = (((corner - NODE_ORIGIN) & (2 * u)) !== 0) !== (((corner - NODE_ORIGIN) & (2 * v)) !== 0);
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
    const at = corner + half * ((child & 1) + 32 * ((child >> 1) & 1) + 1024 * (child >> 2));
    if (exists(at, level - 1)) emitCube(at, level - 1);
  }
}
