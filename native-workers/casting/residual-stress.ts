/**
 * Residual stress from uneven cooling. The part is taken to be free of stress until its hottest point passes the
 * lock temperature, and elastic from then on. What is hotter at that moment has more left to shrink.
 */
import { resolveProcess } from '../../src-shared/casting.ts';
import type { Thermal } from '../../src-shared/materials.ts';
import type { Constraints } from '../fem/constraints.ts';
import { atEdgeNodes, parentsOf } from '../fem/edge-nodes.ts';
import { forEachGaussPoint } from '../fem/element-gradients.ts';
import { determinateSupports, freePieces, removeRigidMotion } from '../fem/free-body.ts';
import { LinearSystem } from '../fem/linear-system.ts';
import { eigenstrainForces, restrainedModulus } from '../fem/thermal-load.ts';
import type { Tolerance } from '../linalg/conjugate-gradients.ts';
import type { MeshedDesign, MeshedPart, Problem } from '../problem/problem.ts';
import type { PartMesh } from '../records.ts';
import { RESOLUTION, type Solidification, solidify, thermalOf } from './solidification/solidification.ts';

/** The arrays run over the nodes. */
export interface ResidualStress {
  /** At the corner nodes. */
  eigenstrain: Float64Array;
  /** Just enough to stop the rigid motions. */
  constraints: Constraints;
  /** Without any rigid motion. */
  displacement: Float64Array;
  /** xx, yy, zz, xy, yz, zx. */
  stress: Float32Array;
  vonMises: Float32Array;
}

/** The stress-free linear strain at each node, −α (T − mean T) at the moment of locking. Even shrinkage is left out. */
export function eigenstrainOf(
  { lockedTemperatures, volumes }: Solidification,
  { expansion }: Thermal,
): Float64Array {
  const mean =
    lockedTemperatures.reduce((sum, value, node) => sum + value * volumes[node], 0) /
    volumes.reduce((a, b) => a + b);
  return lockedTemperatures.map((value) => -1e-6 * expansion * (value - mean));
}

/** Casts the design by the study's process, in long time steps unless another resolution is given. */
export function castingEigenstrain(
  { pool, model }: Problem,
  { mesh }: MeshedDesign,
  resolution = RESOLUTION.coarse,
): Float64Array {
  const thermal = thermalOf(model.material);
  return eigenstrainOf(
    solidify(pool, mesh, resolveProcess(thermal, model.study.casting), resolution),
    thermal,
  );
}

/** The eigenstrain at all nodes, averaged as the stresses of the mesh's elements are. */
function recoveredEigenstrain(mesh: PartMesh, eigenstrain: Float64Array): Float64Array {
  if (mesh.order === 2) return atEdgeNodes(parentsOf(mesh), eigenstrain, 1);
  const { elements } = mesh;
  const values = new Float64Array(mesh.positions.length / 3);
  const weights = new Float64Array(values.length);
  forEachGaussPoint(mesh, (first, _, volume) => {
    let mean = 0;
    for (let n = 0; n < 4; n++) mean += eigenstrain[elements[first + n]] / 4;
    for (let n = 0; n < 4; n++) {
      values[elements[first + n]] += volume * mean;
      weights[elements[first + n]] += volume;
    }
  });
  return values.map((sum, node) => sum / weights[node]);
}

/** σ = C:(ε − ε*) in the unsupported part, of either order. `eigenstrain` runs over the corner nodes. */
export function residualStress(
  { pool }: Pick<Problem, 'pool'>,
  { mesh }: Pick<MeshedPart, 'mesh'>,
  eigenstrain: Float64Array,
  tolerance: Tolerance = { residual: 1e-6 },
): ResidualStress {
  const pieces = freePieces(mesh);
  const constraints = determinateSupports(mesh, pieces);
  return pool.heap.scope(() => {
    const system = new LinearSystem(pool, mesh, constraints);
    const [displacement] = system.solve([eigenstrainForces(mesh, eigenstrain)], tolerance).displacements;
    removeRigidMotion(displacement, pieces);
    const { stress, vonMises } = system.stresses(displacement);
    const modulus = restrainedModulus(mesh);
    // A pressure leaves the von Mises stress as it is.
    recoveredEigenstrain(mesh, eigenstrain).forEach((strain, node) => {
      for (let k = 0; k < 3; k++) stress[6 * node + k] -= modulus * strain;
    });
    return { eigenstrain, constraints, displacement, stress, vonMises };
  });
}
