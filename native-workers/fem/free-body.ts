/** Rigid motions of a part that nothing holds. Each of its pieces has six. */
import { AXES } from '../../src-shared/vector.ts';
import { DisjointSets, membersOf } from '../geometry/topology.ts';
import type { PartMesh } from '../records.ts';
import { cornerCount, nodesPerElement } from './assembly.ts';
import { Constraints } from './constraints.ts';
import type { Restraint } from './supports/support.ts';

export interface FreePiece {
  nodes: number[];
  /** Six orthonormal rigid motions, each with x, y, z for each of `nodes`. */
  motions: Float64Array[];
}

function removeAlong(vector: Float64Array, units: Float64Array[]): Float64Array {
  for (const unit of units) {
    const amount = inner(vector, unit);
    for (let i = 0; i < vector.length; i++) vector[i] -= amount * unit[i];
  }
  return vector;
}

function extendBasis(units: Float64Array[], vector: Float64Array): void {
  const size = Math.sqrt(inner(removeAlong(vector, units), vector));
  for (let i = 0; i < vector.length; i++) vector[i] /= size;
  units.push(vector);
}

export function freePieces(mesh: PartMesh): FreePiece[] {
  const { positions, elements } = mesh;
  const width = nodesPerElement(mesh);
  const sets = new DisjointSets(positions.length / 3);
  for (let i = 0; i < elements.length; i++) sets.join(elements[i], elements[i - (i % width)]);
  return membersOf(sets.labels()).map((nodes) => {
    const motions: Float64Array[] = [];
    for (let motion = 0; motion < 6; motion++) {
      const [axis, j, k] = [0, 1, 2].map((turn) => (motion + turn) % 3);
      const vector = new Float64Array(3 * nodes.length);
      nodes.forEach((node, n) => {
        if (motion < 3) return void (vector[3 * n + axis] = 1);
        vector[3 * n + j] = positions[3 * nodes[0] + k] - positions[3 * node + k];
        vector[3 * n + k] = positions[3 * node + j] - positions[3 * nodes[0] + j];
      });
      extendBasis(motions, vector);
    }
    return { nodes, motions };
  });
}

/**
 * Holds six directions at corner nodes of each piece, which stops its rigid motions and strains nothing. Each is
 * the one that moves most in the motions that are still free.
 */
export function determinateSupports(mesh: PartMesh, pieces: FreePiece[]): Constraints {
  const restraints: Restraint[] = [];
  const corners = cornerCount(mesh);
  for (const { nodes, motions } of pieces) {
    const freedom = new Float64Array(3 * nodes.filter((node) => node < corners).length);
    let freest = 0;
    for (const motion of motions) freest = addSquares(freedom, 1, [motion], Float64Array.of(1));
    const stopped: Float64Array[] = [];
    while (stopped.length < 6) {
      restraints.push({ node: nodes[Math.floor(freest / 3)], direction: AXES[freest % 3] });
      extendBasis(
        stopped,
        Float64Array.from(motions, (motion) => motion[freest]),
      );
      freest = addSquares(freedom, -1, motions, stopped[stopped.length - 1]);
    }
  }
  return new Constraints(mesh.positions.length / 3, [{ patch: '', restraints }]);
}

/** Adds the squares of a mix of motions to `freedom`, and returns where that is then greatest. */
function addSquares(freedom: Float64Array, sign: number, motions: Float64Array[], mix: Float64Array): number {
  let greatest = 0;
  for (let i = 0; i < freedom.length; i++) {
    let moved = 0;
    for (let m = 0; m < mix.length; m++) moved += mix[m] * motions[m][i];
    freedom[i] += sign * moved * moved;
    if (freedom[i] > freedom[greatest]) greatest = i;
  }
  return greatest;
}

/** Takes the best-fitting rigid motion out of a displacement, in place. */
export function removeRigidMotion(displacement: Float64Array, pieces: FreePiece[]): void {
  for (const { nodes, motions } of pieces) {
    const own = new Float64Array(3 * nodes.length);
    for (let i = 0; i < own.length; i++) own[i] = displacement[3 * nodes[(i / 3) | 0] + (i % 3)];
    removeAlong(own, motions);
    for (let i = 0; i < own.length; i++) displacement[3 * nodes[(i / 3) | 0] + (i % 3)] = own[i];
  }
}

function inner(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}
