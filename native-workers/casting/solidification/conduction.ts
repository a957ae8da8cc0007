/** Heat conduction between the nodes of a linear mesh. Units are mm, s, K and W. */
import { forEachGaussPoint, type SolidMesh } from '../../fem/element-gradients.ts';
import { ConvergenceError } from '../../linalg/conjugate-gradients.ts';
import { type Pattern, productPattern, transpose } from '../../linalg/sparse.ts';
import type { Doubles, Ints, Singles } from '../../runtime/heap.ts';
import type { Pool } from '../../runtime/pool.ts';

/** Slices of four nodes in a chunk. */
const CHUNK = 1024;
const MAX_ITERATIONS = 5000;

/** Solves (own + K)·x = b, where K conducts and `own` is diagonal. It lives on the heap, so it is made within a scope. */
export class Conduction {
  /** Each node's share of the volume. */
  readonly volumes: Float64Array;
  /** Each node's neighbours and itself. */
  readonly graph: Pattern;
  private readonly pool: Pool;
  private readonly slices: number;
  /** Laid out as casting/kernels/heat.ts says. */
  private readonly links: { starts: Ints; neighbours: Ints; conductances: Singles };
  private readonly diagonal: Float64Array;
  private readonly sums: Doubles;
  private readonly vectors: Record<'own' | 'inverse' | 'x' | 'r' | 'p' | 'q', Singles>;

  constructor(pool: Pool, mesh: SolidMesh, conductivity: number) {
    const { heap } = pool;
    const { elements } = mesh;
    const nodes = mesh.positions.length / 3;
    const table = { rows: elements.length / 4, width: 4, columns: heap.copy(elements) };
    const graph = (this.graph = productPattern(pool, transpose(pool, table, nodes), table, nodes));
    const slices = (this.slices = Math.ceil(nodes / 4));
    const starts = heap.ints(slices + 1).fill(0);
    for (let node = 0, slice = 0; node < nodes; slice = ++node >> 2)
      starts[slice + 1] = Math.max(
        starts[slice + 1],
        starts[slice] + graph.starts[node + 1] - graph.starts[node] - 1,
      );
    const neighbours = heap.ints(4 * starts[slices]).fill(0);
    const conductances = heap.singles(neighbours.length).fill(0);
    const firstLink = (node: number): number => 4 * starts[node >> 2] + (node & 3);
    for (let node = 0; node < nodes; node++) {
      for (let i = graph.starts[node], link = firstLink(node) - 4; i < graph.starts[node + 1]; i++)
        if (graph.columns[i] !== node) neighbours[(link += 4)] = graph.columns[i];
    }
    const [volumes, diagonal] = [new Float64Array(nodes), new Float64Array(nodes)];
    forEachGaussPoint(mesh, (first, g, volume) => {
      for (let a = 0; a < 4; a++) {
        const node = elements[first + a];
        volumes[node] += volume / 4;
        for (let b = 0; b < 4; b++) {
          const value =
            conductivity *
            volume *
            (g[3 * a] * g[3 * b] + g[3 * a + 1] * g[3 * b + 1] + g[3 * a + 2] * g[3 * b + 2]);
          if (a === b) {
            diagonal[node] += value;
            continue;
          }
          let link = firstLink(node);
          while (neighbours[link] !== elements[first + b]) link += 4;
          conductances[link] -= value;
        }
      }
    });
    this.pool = pool;
    this.links = { starts, neighbours, conductances };
    this.volumes = volumes;
    this.diagonal = diagonal;
    this.sums = heap.doubles(slices);
    const [own, inverse, x, r, p, q] = Array.from({ length: 6 }, () => heap.singles(4 * slices).fill(0));
    this.vectors = { own, inverse, x, r, p, q };
  }

  /**
   * Improves the guess `x` until the heat that is out of balance would change the nodes by about `tolerance` K,
   * and leaves the balance of the whole part exact.
   */
  solve(ownValues: Float64Array, b: Float64Array, solution: Float64Array, tolerance: number): void {
    const { pool, slices, sums, diagonal } = this;
    const { own, inverse, x, r, p, q } = this.vectors;
    own.set(ownValues);
    p.set(solution);
    this.multiply();
    let [ownSum, imbalance] = [0, 0];
    for (let node = 0; node < b.length; node++) {
      ownSum += own[node];
      imbalance += b[node] - own[node] * solution[node];
    }
    // An even change conducts nothing. It is what conjugate gradients would find last, so it is taken first.
    for (let node = 0; node < b.length; node++) {
      inverse[node] = 1 / (own[node] + diagonal[node]);
      x[node] = solution[node] + imbalance / ownSum;
      r[node] = b[node] - q[node] - (own[node] * imbalance) / ownSum;
    }
    const stiffness = ownSum / (ownSum + diagonal.reduce((sum, value) => sum + value));
    const enough = tolerance ** 2 * ownSum * Math.sqrt(stiffness);
    for (let iteration = 0, step = 0, previous = Infinity; ; iteration++) {
      pool.kernel('heatDescend', slices, CHUNK, { ...this.vectors, step, sums });
      const residual = this.sum();
      if (residual <= enough) break;
      if (iteration === MAX_ITERATIONS || !Number.isFinite(residual))
        throw new ConvergenceError(`The heat equations did not converge in ${iteration} iterations.`);
      pool.kernel('heatRedirect', slices, CHUNK, { ...this.vectors, kept: residual / previous });
      step = residual / this.multiply();
      previous = residual;
    }
    imbalance = 0;
    for (let node = 0; node < b.length; node++) imbalance += b[node] - ownValues[node] * x[node];
    for (let node = 0; node < b.length; node++) solution[node] = x[node] + imbalance / ownSum;
  }

  private multiply(): number {
    this.pool.kernel('heatMultiply', this.slices, CHUNK, { ...this.links, ...this.vectors, sums: this.sums });
    return this.sum();
  }

  private sum(): number {
    let total = 0;
    for (let from = 0; from < this.slices; from += CHUNK) total += this.sums[from];
    return total;
  }
}
