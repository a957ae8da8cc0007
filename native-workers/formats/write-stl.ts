import { boundsOf, distance } from '../../src-shared/vector.ts';
import { cornersOf, normalOf } from '../geometry/measure.ts';
import { edgeLength } from '../geometry/topology.ts';
import { boundaryOf, type Solid } from './boundary.ts';
import { type Chunks, oneLine } from './chunks.ts';

const FACET_BYTES = 50;

/** Binary STL in mm. */
export function* writeStl(mesh: Solid): Chunks {
  const { positions, triangles } = boundaryOf(mesh);
  const count = triangles.length / 3;
  const header = Buffer.alloc(84);
  // A header that began with "solid" would pass for a text file.
  header.write(oneLine(`Fettle, mm: ${mesh.name}`, 79));
  header.writeUInt32LE(count, 80);
  yield header;
  // Normals come from the rounded corners, which is what a reader checks them against.
  const rounded = new Float32Array(positions);
  const facets = Buffer.alloc(FACET_BYTES * count);
  for (let t = 0; t < count; t++) {
    const corners = cornersOf({ positions: rounded, triangles }, t);
    [...normalOf(corners), ...corners[0], ...corners[1], ...corners[2]].forEach((value, i) =>
      facets.writeFloatLE(value, FACET_BYTES * t + 4 * i),
    );
  }
  yield facets;
}

/** STL has single precision. That harms a part if it moves vertices by 10⁻⁵ of its size or 1% of an edge. */
export function stlWarnings(mesh: Solid): string[] {
  const { positions, triangles } = boundaryOf(mesh);
  const { min, max } = boundsOf(positions);
  const shift = positions.reduce((most, x) => Math.max(most, Math.abs(Math.fround(x) - x)), 0);
  let shortest = Infinity;
  for (let i = 0; i < triangles.length; i++)
    shortest = Math.min(shortest, edgeLength({ positions, triangles }, i));
  // No solver reads a mould, whose cut leaves tiny edges that need only stay apart.
  const share = 'triangles' in mesh ? 0.25 : 0.01;
  if (shift <= Math.min(1e-5 * distance(min, max), share * shortest)) return [];
  return [
    `The part is so far from the origin that STL's single precision moves its vertices by up to ${+shift.toPrecision(2)} mm. ` +
      '3MF and OBJ keep all digits.',
  ];
}
