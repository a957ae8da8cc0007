import { TET_EDGES } from '../mesh/shape-functions.ts';
import type { PartMesh } from '../records.ts';

/** For each node of a quadratic mesh two corner nodes: the ends of its edge, or itself twice. */
export function parentsOf({ elements, positions }: PartMesh): Int32Array {
  const parents = new Int32Array((2 * positions.length) / 3);
  for (let first = 0; first < elements.length; first += 10)
    for (let n = 0; n < 10; n++)
      for (let end = 0; end < 2; end++)
        parents[2 * elements[first + n] + end] = elements[first + (n < 4 ? n : TET_EDGES[n - 4][end])];
  return parents;
}

/** A linear field of `width` values a corner node, at all nodes of the quadratic mesh. */
export function atEdgeNodes(parents: Int32Array, corners: Float64Array, width: number): Float64Array {
  const field = new Float64Array((width * parents.length) / 2);
  for (let i = 0, end = 0; end < parents.length; end += 2)
    for (let k = 0; k < width; k++)
      field[i++] = (corners[width * parents[end] + k] + corners[width * parents[end + 1] + k]) / 2;
  return field;
}
