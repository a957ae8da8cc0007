/** The edges of the lattice, and what a block remembers of its cuts on them. Nodes are packed as in octree.ts. */
import { brickCoordinates, type LevelSet, sampleAt } from '../levelset/level-set.ts';
import { type BlockMesh, cutsAt } from './block-mesh.ts';
import type { Field } from './field.ts';
import { NODE_ORIGIN } from './octree.ts';
import type { Scene } from './scene.ts';

const ALPHA_LONG = 0.24999;
const ALPHA_SHORT = 0.41189;
/** A node's 14 edges: three long and four short, then their opposites. */
const FORWARD = [
  [2, 0, 0],
  [0, 2, 0],
  [0, 0, 2],
  [1, 1, 1],
  [-1, 1, 1],
  [1, -1, 1],
  [-1, -1, 1],
];
export const EDGES = Int8Array.from([...FORWARD.flat(), ...FORWARD.flat().map((step) => -step)]);
export const EDGE_STEPS = Int32Array.from(
  { length: 14 },
  (_, e) => EDGES[3 * e] + 32 * EDGES[3 * e + 1] + 1024 * EDGES[3 * e + 2],
);
export const EDGE_OF_STEP = new Int8Array(4097);
EDGE_STEPS.forEach((step, edge) => (EDGE_OF_STEP[step + 2048] = edge));

export const isLong = (edge: number): boolean => edge % 7 < 3;

/** Whether a cut at this share of an edge is too close to its start, which must then be warped. */
export const isTooClose = (edge: number, share: number): boolean =>
  share < (isLong(edge) ? ALPHA_LONG : ALPHA_SHORT);

/**
 * A remembered cut is its inner node, its edge from bit 16, and these. Unless it is EXACT, the block's mesh depends
 * only on which end it is too close to.
 */
export const [NEAR_INNER, NEAR_OUTER, EXACT] = [1 << 20, 1 << 21, 1 << 22];

export const nearEnds = (edge: number, share: number): number =>
  (isTooClose(edge, share) ? NEAR_INNER : 0) | (isTooClose(edge, 1 - share) ? NEAR_OUTER : 0);

/** Whether a block's mesh, made for `before`, must be made again for the values of `after`, whose field is given. */
export function cutsDiffer(
  scene: Scene,
  block: number,
  mesh: BlockMesh,
  [before, after]: LevelSet[],
  field: Field,
): boolean {
  const brick = brickCoordinates(scene.bricks, scene.blocks[block]);
  for (let at = cutsAt(mesh), end = at + mesh[2]; at < end; at++) {
    const cut = mesh[at];
    const edge = (cut >> 16) & 15;
    const i = 8 * brick[0] + (cut & 31) - (NODE_ORIGIN & 31),
      j = 8 * brick[1] + ((cut >> 5) & 31) - (NODE_ORIGIN & 31),
      k = 8 * brick[2] + ((cut >> 10) & 31) - (NODE_ORIGIN & 31);
    const di = EDGES[3 * edge],
      dj = EDGES[3 * edge + 1],
      dk = EDGES[3 * edge + 2];
    // A cut reads the samples along its edge, and one beyond each end.
    const long = +isLong(edge);
    let same = true;
    for (let step = -1; same && step <= 2 + long; step++) {
      const x = i + step * (di >> long),
        y = j + step * (dj >> long),
        z = k + step * (dk >> long);
      same = sampleAt(before, x, y, z) === sampleAt(after, x, y, z);
    }
    if (same) continue;
    if (cut & EXACT || nearEnds(edge, field.cut(i, j, k, di, dj, dk)) !== (cut & (NEAR_INNER | NEAR_OUTER)))
      return true;
  }
  return false;
}
