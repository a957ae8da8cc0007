import { ON_DOMAIN, ON_FREE } from './tet-mesh.ts';

/**
 * The mesh of one block, packed so that it crosses threads and enters the heap in few copies. In 32-bit words:
 *
 * - the numbers of vertices, of elements and of cuts;
 * - the lowest and highest i, j, k of the samples whose sign was read, and of those whose value was;
 * - from HEADER on, the shape: x, y, z of each vertex as doubles, and four 16-bit vertices for each element. From bit
 *   OPEN_SHIFT on, the first of the four also has a bit for the element's inner corner, if it has only one;
 * - each vertex's key and label: a byte of flags, a byte of marks, and the last of the corners that is this vertex;
 * - the cuts that read values, as cuts.ts packs them.
 *
 * Every part begins at an even word. Otherwise V8 would copy it to shared memory byte by byte.
 */
export type BlockMesh = Int32Array;

/** The mark of an inner vertex of an element that warping took out of the angle bounds. */
export const CRAMPED = 1;
/** The mark of a vertex from which an edge may lead across the seam of the free surface and the CAD surface. */
export const AT_SEAM = 2;
export const OPEN_SHIFT = 12;
export const [SIGN_BOX, VALUE_BOX, HEADER] = [3, 9, 16];

const labelsAt = (block: BlockMesh): number => HEADER + 6 * block[0] + 2 * block[1];
export const cutsAt = (block: BlockMesh): number => labelsAt(block) + 2 * block[0];
export const shapeOf = (block: BlockMesh): Int32Array => block.subarray(HEADER, labelsAt(block));
export const labelsOf = (block: BlockMesh): Int32Array => block.subarray(labelsAt(block), cutsAt(block));
export const vertexCountOf = (block: BlockMesh): number => block[0];
export const elementCountOf = (block: BlockMesh): number => block[1];
export const keyOf = (block: BlockMesh, vertex: number): number => block[labelsAt(block) + 2 * vertex];

export function isSameMesh(a: BlockMesh, b: BlockMesh): boolean {
  if (a[0] !== b[0] || a[1] !== b[1]) return false;
  for (let i = HEADER, end = cutsAt(a); i < end; i++) if (a[i] !== b[i]) return false;
  return true;
}

/** Whether a block's SIGN_BOX or VALUE_BOX meets another box of lowest and highest i, j, k. */
export function readsBox(block: BlockMesh, own: number, box: Int32Array): boolean {
  for (let axis = 0; axis < 3; axis++)
    if (block[own + axis] > box[axis + 3] || block[own + 3 + axis] < box[axis]) return false;
  return true;
}

/** Views of the blocks that lie in a row. */
export function splitBlocks(words: Int32Array): BlockMesh[] {
  const blocks: BlockMesh[] = [];
  for (let at = 0; at < words.length;)
    blocks.push(
      words.subarray(
        at,
        (at += HEADER + 8 * words[at] + 2 * words[at + 1] + words[at + 2] + (words[at + 2] & 1)),
      ),
    );
  return blocks;
}

/** Adds to the vertices' labels what follows from the elements, and to the elements their inner corner. */
export function completeLabels(vertices: Int32Array, elements: Uint16Array, elementCount: number): void {
  for (let e = 0; e < 4 * elementCount; e += 4) {
    let inside = 0,
      surfaces = 0;
    for (let corner = 0; corner < 4; corner++) {
      const at = 2 * elements[e + corner] + 1;
      vertices[at] = (vertices[at] & 0xffff) | ((e + corner) << 16);
      surfaces |= vertices[at];
      inside |= +((vertices[at] & 255) === 0) << corner;
    }
    if (inside & (inside - 1)) continue;
    for (let c = e; surfaces & ON_DOMAIN && surfaces & ON_FREE && c < e + 4; c++)
      if (vertices[2 * elements[c] + 1] & ON_DOMAIN) vertices[2 * elements[c] + 1] |= AT_SEAM << 8;
    elements[e] |= inside << OPEN_SHIFT;
  }
}
