/** Adjoint sensitivities of an objective of the nodal stresses and displacements, on linear elements. */
import type { Kernels } from '#kernels';
import { systemOf } from '../analysis/solve-mounted.ts';
import { addWork, type AffineField } from '../fem/affine-field.ts';
import type { Assembly } from '../fem/assembly.ts';
import { topologicalGradient } from '../fem/elasticity.ts';
import type { InertiaRelief } from '../fem/inertia-relief.ts';
import { LinearSystem } from '../fem/linear-system.ts';
import type { Tolerance } from '../linalg/conjugate-gradients.ts';
import type { Problem } from '../problem/problem.ts';
import type { Doubles, Singles } from '../runtime/heap.ts';
import type { Pool } from '../runtime/pool.ts';
import { type Evaluation, nodalVolumes, type Partials } from './response.ts';

/** The arrays run over the nodes. */
export interface Derivatives {
  /** By x, y and z of each node: exact for fixed connectivity, patch forces and nodal eigenstrain. */
  position: Float64Array;
  /** The rise for each mm³ taken from a free surface. */
  surface: Float32Array;
  /** The rise for each mm³ of a small spherical hole, less the effect of the stress round the hole itself. */
  hole: Float32Array;
}

/** An elastic problem whose solution the objective depends on. */
interface State {
  displacement: Float64Array;
  stress: Float32Array;
  byStress: Float32Array;
  byDisplacement?: Float64Array;
  bodyForce?: AffineField;
  eigenstrain?: Float64Array;
}

const CHUNK = 2048;

export function derivativesOf(
  problem: Problem,
  evaluation: Evaluation,
  partials: Partials,
  tolerance: Tolerance,
): Derivatives {
  const { pool, loadCases, mountings } = problem;
  const { design, solved, residual } = evaluation;
  const volumes = nodalVolumes(evaluation);
  const nodes = volumes.length;
  const sums: Derivatives = {
    position: new Float64Array(3 * nodes),
    surface: new Float32Array(nodes),
    hole: new Float32Array(nodes),
  };
  const service = solved.cases.map(({ displacement, stress, bodyForce }, c) => ({
    displacement,
    stress,
    bodyForce,
    byStress: partials.stress[c],
    byDisplacement: partials.displacement[c],
    eigenstrain: loadCases[c].thermalStrain
      ? new Float64Array(nodes).fill(loadCases[c].thermalStrain)
      : undefined,
  }));
  mountings.forEach(({ cases }, m) =>
    pool.heap.scope(() => {
      const { system, relief } = systemOf(problem, design, m);
      const byVolume = m ? new Float64Array(nodes) : partials.volume;
      new Adjoint(pool, system, volumes, relief).add(
        cases.map((c) => service[c]),
        byVolume,
        tolerance,
        sums,
      );
    }),
  );
  if (residual) {
    // The residual stress is in every load case, and belongs to the part without its supports.
    const byStress = partials.stress.reduce((all, one) => all.map((value, i) => value + one[i]));
    pool.heap.scope(() =>
      new Adjoint(pool, new LinearSystem(pool, design.mesh, residual.constraints), volumes).add(
        [{ ...residual, byStress }],
        new Float64Array(nodes),
        tolerance,
        sums,
      ),
    );
  }
  return sums;
}

/** A high norm leaves a mild load case less than this share of the largest load, which would vanish in single precision. */
const NEGLIGIBLE = 1e-10;

/** The adjoint problems of one stiffness matrix. Allocates on the heap. See responses/kernels/adjoint.ts. */
class Adjoint {
  private readonly pool: Pool;
  private readonly system: LinearSystem;
  private readonly relief: InertiaRelief | undefined;
  private readonly assembly: Assembly;
  private readonly mesh: Omit<Kernels['tensorForces'], 'records' | 'out'>;
  private readonly volumes: Float32Array;
  private readonly records: Record<'primal' | 'adjoint' | 'loads' | 'eshelby', Singles>;
  private readonly vector: Doubles;
  private readonly slopes: Singles;

  constructor(pool: Pool, system: LinearSystem, volumes: Float32Array, relief?: InertiaRelief) {
    const { assembly } = system;
    this.relief = relief;
    this.system = system;
    this.pool = pool;
    this.assembly = assembly;
    const { positions, elements, stars } = assembly;
    this.mesh = { positions, elements: elements.columns, starStarts: stars.starts, stars: stars.columns };
    this.volumes = volumes;
    const [primal, adjoint, loads, eshelby] = [0, 1, 2, 3].map(() =>
      pool.heap.singles(12 * assembly.elements.rows),
    );
    this.records = { primal, adjoint, loads, eshelby: eshelby.fill(0) };
    this.vector = pool.heap.doubles(3 * volumes.length);
    this.slopes = pool.heap.singles(6 * volumes.length);
  }

  /** `byVolume` is the objective's own dependence on each node's share of the volume. */
  add(states: State[], byVolume: Float64Array, tolerance: Tolerance, sums: Derivatives): void {
    const { pool, assembly, records } = this;
    const { stars, lame } = assembly;
    const loads = states.map((state) => {
      this.load(state);
      return this.forces(records.loads).map((force, i) => force + (state.byDisplacement?.[i] ?? 0));
    });
    const sizes = loads.map((load) => load.reduce((most, force) => Math.max(most, Math.abs(force)), 0));
    loads.forEach((load, c) => sizes[c] < NEGLIGIBLE * Math.max(...sizes) && load.fill(0));
    // Material that is added to a free part also moves its centre of mass, from which the displacements are taken.
    const shifts = loads.map((load) => this.relief?.balance(load).field);
    const adjoints = this.system.solve(loads, tolerance, { homogeneous: true }).displacements;
    // What material adds to the objective by merely being there: by its volume, and by its weight.
    const burden = new Float64Array(stars.rows);
    states.forEach((state, c) => {
      const own = c ? new Float64Array(stars.rows) : byVolume.slice();
      this.addBodyWork(own, state.bodyForce, adjoints[c], sums.position);
      this.addBodyWork(own, shifts[c], state.displacement, sums.position);
      own.forEach((value, n) => (burden[n] += value));
      this.addEshelby(state, adjoints[c], own);
    });
    this.forces(records.eshelby).forEach((force, i) => (sums.position[i] += force));
    const means = pool.heap.singles(12 * stars.rows);
    pool.kernel('averageAtNodes', stars.rows, CHUNK, { ...this.mesh, records: records.eshelby, out: means });
    for (let n = 0; n < stars.rows; n++) {
      const mutual = means[12 * n + 9];
      sums.surface[n] += mutual - burden[n];
      sums.hole[n] +=
        topologicalGradient(lame, mutual, means[12 * n + 10] / (3 * lame.lambda + 2 * lame.mu)) - burden[n];
    }
  }

  /** Adds the work of a force on each mm³, and how that changes as the nodes move through its field. */
  private addBodyWork(
    work: Float64Array,
    field: AffineField | undefined,
    u: Float64Array,
    byPosition: Float64Array,
  ): void {
    if (!field) return;
    addWork(work, field, this.assembly.positions, u);
    field.slopes.forEach(([x, y, z], k) => {
      for (let n = 0; n < work.length; n++)
        byPosition[3 * n + k] += this.volumes[n] * (x * u[3 * n] + y * u[3 * n + 1] + z * u[3 * n + 2]);
    });
  }

  /** Fills the records `primal` and `loads`. */
  private load({ displacement, byStress }: State): void {
    const { slopes, volumes, records } = this;
    const { elements, lame } = this.assembly;
    for (let n = 0; n < volumes.length; n++)
      for (let i = 6 * n; i < 6 * n + 6; i++) slopes[i] = byStress[i] / (4 * volumes[n]);
    this.gradients(displacement, records.primal);
    const inputs = { ...this.mesh, ...lame, gradients: records.primal, slopes };
    this.pool.kernel('adjointStresses', elements.rows, CHUNK, { ...inputs, out: records.loads });
  }

  private addEshelby(state: State, adjoint: Float64Array, burden: Float64Array): void {
    const { pool, records, slopes } = this;
    const { elements, lame } = this.assembly;
    this.load(state);
    this.gradients(adjoint, records.adjoint);
    // A node's stress is a mean by volume, so an element that grows also dilutes the others.
    const densities = burden.map((value, n) => {
      let work = 0;
      for (let k = 0; k < 6; k++) work += (k < 3 ? 1 : 2) * slopes[6 * n + k] * state.stress[6 * n + k];
      return value / 4 - work;
    });
    pool.heap.scope(() => {
      const eigenstrain = state.eigenstrain ? pool.heap.copy(state.eigenstrain) : null;
      const inputs = { ...this.mesh, ...records, ...lame, densities: pool.heap.copy(densities), eigenstrain };
      pool.kernel('addEshelbyTensors', elements.rows, CHUNK, { ...inputs, out: records.eshelby });
    });
  }

  private gradients(displacement: Float64Array, out: Singles): void {
    const { elements } = this.assembly;
    this.vector.set(displacement);
    this.pool.kernel('linearGradients', elements.rows, CHUNK, {
      ...this.mesh,
      displacement: this.vector,
      out,
    });
  }

  /** Valid until the next call. */
  private forces(records: Singles): Float64Array {
    const { stars } = this.assembly;
    this.pool.kernel('tensorForces', stars.rows, CHUNK, { ...this.mesh, records, out: this.vector });
    return this.vector;
  }
}
