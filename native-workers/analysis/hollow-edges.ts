/** The sharp hollow edges of a curved mesh. In the ideal model the stress along one is infinite. */
import { add, cross, dot, normalize, pointAt, scale, subtract, type Vec3 } from '../../src-shared/vector.ts';
import { TreeQuery } from '../geometry/triangle-tree.ts';
import type { CurvedMesh } from '../mesh/curving.ts';
import { ON_DOMAIN, ON_SEAM } from '../mesh/kernels/constants.ts';
import type { Scene } from '../mesh/scene.ts';
import { elementsAt } from './singular-edges.ts';

/** The sine of the least turn of a sharp edge, 20°, which is also the mesher's. */
const SHARP = 0.34;
/** In cells: an edge whose middle is this near a crease of the CAD model stands for it. */
const FOLLOWED = 0.25;

/** Where a node is: on such an edge or on one from it, or elsewhere in an element that touches one. */
export const [AT_HOLLOW, NEAR_HOLLOW] = [2, 1];

/** For each node `AT_HOLLOW`, `NEAR_HOLLOW` or 0. */
export function hollowEdges(
  { positions, boundary, flags, elements, ends }: CurvedMesh,
  scene: Scene,
): Uint8Array {
  const creases = new TreeQuery(scene.creases.tree);
  const marks = new Uint8Array(flags.length);
  /** For each edge node, its place in the first triangle that has it. */
  const places = new Int32Array(flags.length);
  for (let place = 0; place < boundary.length; place++) {
    if (place % 6 < 3) continue;
    const middle = boundary[place];
    const other = places[middle];
    places[middle] = place;
    if (!other) continue;
    const [a, b] = [boundary[place - 3], boundary[other - 3]];
    const [own, theirs] = [place, other].map((at) => frameAt(positions, boundary, at));
    if (dot(own.normal, theirs.inward) < SHARP) continue;
    // A kink within a smooth face of the CAD model is the mesh's, and refinement rounds it. One that is left on an
    // optimized surface has already withstood that, and smaller elements would only sharpen it.
    const onModel = (flags[middle] & ON_SEAM) === ON_DOMAIN;
    if (onModel && creases.closest(...pointAt(positions, middle), FOLLOWED) >= FOLLOWED) continue;
    marks[a] = marks[b] = marks[middle] = AT_HOLLOW;
  }
  // The mean over the elements round it evens out the stress on the edge itself, so its peak is as a rule beside it.
  const corners = flags.length - ends.length / 2;
  ends.forEach((vertex, end) => (marks[corners + (end >> 1)] |= marks[vertex]));
  return elementsAt(elements, marks).map((near, node) => marks[node] || near * NEAR_HOLLOW);
}

/** At an edge node of a six-node triangle: the outward normal, and the way into the triangle square to that edge. */
function frameAt(
  positions: Float64Array,
  boundary: Int32Array,
  place: number,
): { normal: Vec3; inward: Vec3 } {
  const [first, k] = [place - (place % 6), (place % 6) - 3];
  const at = (n: number, offset = 0): Vec3 => pointAt(positions, boundary[first + offset + ((k + n) % 3)]);
  const along = subtract(at(1), at(0));
  // The derivative of the quadratic map along the median.
  const ahead = scale(subtract(add(at(1, 3), at(2, 3)), at(0, 3)), 2);
  const median = subtract(ahead, add(scale(add(at(0), at(1)), 0.5), at(2)));
  const normal = normalize(cross(along, median));
  return { normal, inward: normalize(cross(normal, along)) };
}
