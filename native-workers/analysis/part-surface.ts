import type { PartSurface } from '../../src-shared/results.ts';
import type { Vec3 } from '../../src-shared/vector.ts';
import { flatBoundary } from '../formats/boundary.ts';
import type { PartMesh } from '../records.ts';
import type { SolvedCase } from './solve.ts';

/** The boundary of a mesh, for viewing, and the node of each of its vertices. */
export interface Outline extends Omit<PartSurface, 'loadCases'> {
  nodes: Int32Array;
}

/** A six-node triangle becomes four. `remeshed` runs over the corner nodes. */
export function outlineOf(mesh: PartMesh, origin: Vec3, remeshed: Uint8Array): Outline {
  const { triangles, nodes } = flatBoundary(mesh);
  return {
    origin,
    positions: vectorsAt(nodes, mesh.positions, new Float64Array(origin)),
    triangles: new Uint32Array(triangles.buffer),
    remeshed: marksAt(nodes, remeshed),
    nodes,
  };
}

/** An outline with the results of its mesh. */
export function withResults({ nodes, ...shape }: Outline, cases: SolvedCase[]): PartSurface {
  return {
    ...shape,
    loadCases: cases.map((one) => ({
      displacement: vectorsAt(nodes, one.displacement, new Float64Array(3)),
      vonMises: scalarsAt(nodes, one.vonMises),
      topologicalGradient: scalarsAt(nodes, one.topologicalGradient),
      ...(one.error && { stressError: scalarsAt(nodes, one.error.nodal) }),
    })),
  };
}

function vectorsAt(nodes: Int32Array, source: Float64Array, from: Float64Array): Float32Array {
  const out = new Float32Array(3 * nodes.length);
  for (let v = 0; v < nodes.length; v++)
    for (let k = 0; k < 3; k++) out[3 * v + k] = source[3 * nodes[v] + k] - from[k];
  return out;
}

function scalarsAt(nodes: Int32Array, source: Float32Array): Float32Array {
  const out = new Float32Array(nodes.length);
  for (let v = 0; v < nodes.length; v++) out[v] = source[nodes[v]];
  return out;
}

function marksAt(nodes: Int32Array, remeshed: Uint8Array): Uint8Array {
  const marks = new Uint8Array(nodes.length);
  for (let v = 0; v < nodes.length; v++) marks[v] = nodes[v] < remeshed.length ? remeshed[nodes[v]] : 1;
  return marks;
}
