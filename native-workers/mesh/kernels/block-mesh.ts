/**
 * The mesh of one block, in one piece of memory. After this header come:
 *
 * - x, y, z of each vertex as doubles;
 * - four 16-bit vertices for each element. From bit VERTEX_BITS on, the first of the four also has a bit for the
 *   element's inner corner, if it has only one;
 * - each vertex's key and label: a byte of flags, a byte of marks, and the last of the corners that is this vertex;
 * - the cuts that read values, as cuts.ts packs them;
 * - for each vertex, its link in the lists of shared-vertices.ts;
 * - in 16 bits, for each corner the one before it at its vertex, or -1.
 */
import { at, Bytes, int, Ints } from '../../runtime/kernels/memory';
import { LevelSet, Scene } from './scene';

@unmanaged
export class BlockMesh {
  /** What `findCubes` returned. */
  coarseCubes: u64;
  vertexCount: i32;
  elementCount: i32;
  cutCount: i32;
  /** For each axis, a bit for each coordinate of the packed nodes whose sign was read. */
  signsI: i32;
  signsJ: i32;
  signsK: i32;
  /** The same for the ends of the cuts that read values. */
  valuesI: i32;
  valuesJ: i32;
  valuesK: i32;
}

/** The blocks of one level set, and of the one before. mesh/blocks.ts writes the record. */
@unmanaged
export class Blocks {
  scene: Scene;
  levelSet: LevelSet;
  oldLevelSet: LevelSet;
  /** The address of each block's mesh. */
  table: Ints;
  oldTable: Ints;
  /** The blocks that a kernel works on. */
  list: Ints;
  /** For each block, REBUILT and ALTERED. */
  states: Bytes;
  /** 64 bits for each block: its finest cubes, and those of them that have changed. */
  leaves: Ints;
  turned: Ints;
  /** For each brick the samples that differ, or not 0 if its block does; and the lattice nodes that differ in sign. */
  changedBricks: Ints;
  signs: Ints;
  /** For each key, the copy of its vertex in the last block that has one; see shared-vertices.ts. */
  copies: Ints;
  /** For each block how many joined vertices it owns; and the first of them, and then the number of all. */
  owned: Ints;
  firstVertices: Ints;
  /** For each block its first element and its first copy of a vertex, counted over the blocks; and then their ends. */
  places: Ints;
  /** One integer: the words that the meshes fill. */
  used: Ints;
}

/** The header, padded for the doubles after it. */
const HEADER_WORDS = 12;

export function meshOf(table: usize, block: i32): BlockMesh {
  return changetype<BlockMesh>(int(table, block));
}

export function pointsOf(mesh: BlockMesh): usize {
  return changetype<usize>(mesh) + 4 * HEADER_WORDS;
}

export function elementsOf(mesh: BlockMesh): usize {
  return at(pointsOf(mesh), mesh.vertexCount, 24);
}

export function labelsOf(mesh: BlockMesh): usize {
  return at(elementsOf(mesh), mesh.elementCount, 8);
}

export function cutsOf(mesh: BlockMesh): usize {
  return at(labelsOf(mesh), mesh.vertexCount, 8);
}

export function earlierOf(mesh: BlockMesh): usize {
  return at(cutsOf(mesh), mesh.cutCount, 4);
}

export function linksOf(mesh: BlockMesh): usize {
  return at(earlierOf(mesh), mesh.vertexCount, 4);
}

/** An even number, so that the doubles of the next one are aligned. */
export function wordsOf(mesh: BlockMesh): i32 {
  return i32((at(linksOf(mesh), mesh.elementCount, 8) - changetype<usize>(mesh) + 7) >> 3) << 1;
}

export function isSameMesh(a: BlockMesh, b: BlockMesh): bool {
  if (a.vertexCount != b.vertexCount || a.elementCount != b.elementCount) return false;
  for (let p = pointsOf(a), q = pointsOf(b), end = cutsOf(a); p < end; p += 8, q += 8)
    if (load<u64>(p) != load<u64>(q)) return false;
  return true;
}
