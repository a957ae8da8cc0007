/** The mesher's vectors, and after them its tables, as offsets into a thread's `space`. */
import { FREE_VECTORS } from '../../geometry/kernels/point';
import { WORKSPACE_BYTES } from '../../runtime/kernels/constants';
import { FAN_ROOM, MOST_VERTICES } from './constants';

/** The first `vector` of each module that has some. */
export const QUALITY_VECTORS = FREE_VECTORS,
  FIELD_VECTORS = QUALITY_VECTORS + 4,
  CREASE_VECTORS = FIELD_VECTORS + 3,
  CROSSING_VECTORS = CREASE_VECTORS + 2,
  RELAXATION_VECTORS = CROSSING_VECTORS + 1,
  FOLD_VECTORS = RELAXATION_VECTORS + 5,
  SURFACE_VECTORS = FOLD_VECTORS + 3,
  SKIN_VECTORS = SURFACE_VECTORS + 3,
  EDIT_VECTORS = SKIN_VECTORS + 4;

/** The number of packed nodes; see nodes.ts. */
const NODES = 32768;
const MOST_CUTS = 4 * MOST_VERTICES;

/** A byte for each packed node. */
export const CUBES = 64 * ((24 * (EDIT_VECTORS + 2) + 63) / 64);
export const SIGNS = CUBES + NODES;
export const WARPS = SIGNS + NODES;
/** 16 bits for each packed node and each of its seven forward edges. */
export const SLOTS = WARPS + NODES;
/** 16 bits for each node that has a sign. */
export const TOUCHED = SLOTS + 16 * NODES;
/** Four 16-bit nodes for each tetrahedron. Each of a block's 73 cubes gives at most 48. */
export const TETS = TOUCHED + 2 * NODES;
/** The boundary triangles at a vertex, and an integer for each of its corners. No block is being stuffed then. */
export const FAN = TETS;
export const CORNERS = FAN + 4 * FAN_ROOM;
/** 16 bytes for each cut. */
export const CUTS = TETS + 8 * 48 * 73;
/** The parts of the block's mesh. */
export const VALUE_CUTS = CUTS + 16 * MOST_CUTS;
export const POINTS = VALUE_CUTS + 4 * MOST_CUTS;
export const LABELS = POINTS + 24 * MOST_VERTICES;
export const ELEMENTS = LABELS + 8 * MOST_VERTICES;
export const LINKS = ELEMENTS + 8 * MOST_VERTICES;
export const HEADER = LINKS + 8 * MOST_VERTICES;
/** For use within one function. The header before it has 64 bytes. */
export const SPARE = HEADER + 64;

if (SPARE + 512 > WORKSPACE_BYTES) ERROR('WORKSPACE_BYTES is too small.');
