/**
 * All supports of a mesh, as u = Tq + g with added stiffness. At each node T spans the directions that are left
 * free, and g has the prescribed displacement along the others. A held mean ties many nodes, and is left to the solver.
 */
import { studyError } from '../../src-shared/errors.ts';
import {
  add,
  cross,
  dot,
  length,
  normalize,
  pointAt,
  scale,
  subtract,
  type Vec3,
} from '../../src-shared/vector.ts';
import { solveSymmetric } from '../linalg/eigen.ts';
import type { Oblique } from '../linalg/oblique.ts';
import type { PartMesh } from '../records.ts';
import type { Footprint } from './loads/load.ts';
import type { Restraint, Support } from './supports/support.ts';

const ZERO: Vec3 = [0, 0, 0];

/** A direction within this sine of those that a node is already held along adds nothing. Two smooth faces agree on their normal within it. */
const PARALLEL = 0.03;

export interface PlacedSupport extends Pick<Support, 'patch' | 'centre' | 'slack'> {
  restraints: Restraint[];
}

/** Forces on the part in N, and their moments about each support's centre in N·mm. A direction that two supports hold at one node counts for the first. */
export interface Reactions {
  reaction: Vec3;
  supports: { patch: string; force: Vec3; moment: Vec3 }[];
}

/** A support's mean displacement along a direction, which is zero. */
export interface HeldMean {
  support: number;
  direction: Vec3;
  /** By node. */
  shares: Map<number, number>;
}

/** A rigid restraint. `basis` is the unit vector along what is new in its direction, after the node's earlier ones. */
interface Hold {
  support: number;
  direction: Vec3;
  basis: Vec3;
}

export class Constraints {
  readonly supports: PlacedSupport[];
  /** The nodes that have a restraint, ascending. */
  readonly nodes: number[];
  /** T where it is made of axes: for each node a bit for each of x, y and z that is held. */
  readonly fixed: Uint8Array;
  /** T at the other nodes. */
  readonly oblique: Oblique = new Map();
  /** g, unless it is zero. */
  prescribed: Float64Array | undefined;
  readonly springs: (Restraint & { stiffness: number; support: number })[] = [];
  readonly means: HeldMean[] = [];
  /** Of each of `nodes`. */
  private readonly holds: Hold[][];

  constructor(nodeCount: number, supports: PlacedSupport[]) {
    this.supports = supports;
    this.fixed = new Uint8Array(nodeCount);
    const holdsAt = new Array<Hold[] | undefined>(nodeCount);
    const nodes: number[] = [];
    supports.forEach(({ restraints }, support) => {
      for (const restraint of restraints) {
        if (!holdsAt[restraint.node]) nodes.push(restraint.node);
        this.add(restraint, support, (holdsAt[restraint.node] ??= []));
      }
    });
    this.nodes = nodes.sort((a, b) => a - b);
    this.holds = nodes.map((node) => holdsAt[node] ?? []);
    this.holds.forEach((holds, place) => {
      const node = nodes[place];
      if (holds.length === 3) return void (this.fixed[node] = 0b111);
      const axes = holds.map(({ basis }) => basis.findIndex((x) => Math.abs(x) === 1));
      if (axes.includes(-1))
        this.oblique.set(
          node,
          holds.map(({ basis }) => basis),
        );
      else for (const axis of axes) this.fixed[node] |= 1 << axis;
    });
  }

  static on(mesh: PartMesh, supports: Support[], footprints?: Map<string, Footprint>): Constraints {
    const surface = { positions: mesh.positions, nodes: mesh.boundary, width: 3 * mesh.order };
    const placed = supports.map((support) => {
      const { nodes = [], triangles = [] } = mesh.patches.find(({ name }) => name === support.patch) ?? {};
      const footprint = footprints?.get(support.patch);
      const lumped = footprint && 'nodes' in footprint ? footprint.nodes : undefined;
      return { ...support, restraints: support.restraints([...nodes], { ...surface, triangles }, lumped) };
    });
    return new Constraints(mesh.positions.length / 3, placed);
  }

  /** By node, an orthonormal basis of the directions that are held rigidly. */
  get held(): Map<number, Vec3[]> {
    return new Map(
      this.nodes.flatMap((node, n) =>
        this.holds[n].length ? [[node, this.holds[n].map(({ basis }) => basis)]] : [],
      ),
    );
  }

  /** `unbalancedAt` gives K·u − f at a node, with the springs in K. */
  reactions(
    positions: Float64Array,
    displacement: Float64Array,
    unbalancedAt: (node: number) => Vec3,
  ): Reactions {
    const supports = this.supports.map(({ patch }) => ({
      patch,
      force: [...ZERO] as Vec3,
      moment: [...ZERO] as Vec3,
    }));
    const reaction: Vec3 = [...ZERO];
    const count = (support: number, node: number, force: Vec3): void => {
      const [own, arm] = [
        supports[support],
        subtract(pointAt(positions, node), this.supports[support].centre ?? ZERO),
      ];
      const moment = cross(arm, force);
      for (let k = 0; k < 3; k++) {
        own.force[k] += force[k];
        own.moment[k] += moment[k];
        reaction[k] += force[k];
      }
    };
    const meanForces = this.meanForces(unbalancedAt);
    this.nodes.forEach((node, place) => {
      if (!this.holds[place].length && !this.means.length) return;
      let unbalanced = unbalancedAt(node);
      this.means.forEach(({ support, direction, shares }, m) => {
        const force = scale(direction, meanForces[m] * (shares.get(node) ?? 0));
        count(support, node, force);
        unbalanced = subtract(unbalanced, force);
      });
      const holds = this.holds[place];
      if (holds.length === 3 && holds[0].support === holds[2].support)
        return count(holds[0].support, node, unbalanced);
      // Only the last hold has a part along its own basis, so the force is resolved from the last to the first.
      holds.reduceRight((rest, { support, direction, basis }) => {
        const force = scale(direction, dot(rest, basis) / dot(direction, basis));
        count(support, node, force);
        return subtract(rest, force);
      }, unbalanced);
    });
    for (const { node, direction, stiffness, support } of this.springs)
      count(support, node, scale(direction, -stiffness * dot(direction, pointAt(displacement, node))));
    return { reaction, supports };
  }

  /** Of each held mean: the force that, spread by its shares, best explains what is unbalanced along the free directions. */
  private meanForces(unbalancedAt: (node: number) => Vec3): number[] {
    const { means } = this;
    const [gram, works] = [means.map(() => means.map(() => 0)), means.map(() => 0)];
    this.nodes.forEach((node, place) => {
      if (!means.some(({ shares }) => shares.has(node))) return;
      const unbalanced = unbalancedAt(node);
      const pushes = means.map(({ direction, shares }) =>
        this.holds[place].reduce(
          (rest, { basis }) => subtract(rest, scale(basis, dot(rest, basis))),
          scale(direction, shares.get(node) ?? 0),
        ),
      );
      pushes.forEach((push, m) => {
        works[m] += dot(push, unbalanced);
        pushes.forEach((other, n) => (gram[m][n] += dot(push, other)));
      });
    });
    return solveSymmetric(gram, works);
  }

  private add(
    { node, direction, value = 0, stiffness, share }: Restraint,
    support: number,
    holds: Hold[],
  ): void {
    if (share !== undefined) {
      const mean = this.means.find((one) => one.support === support && one.direction === direction);
      return void (
        mean?.shares.set(node, share) ??
        this.means.push({ support, direction, shares: new Map([[node, share]]) })
      );
    }
    if (stiffness !== undefined) return void this.springs.push({ node, direction, stiffness, support });
    let fresh = direction;
    for (const { basis } of holds)
      if (dot(fresh, basis)) fresh = subtract(fresh, scale(basis, dot(fresh, basis)));
    const g = this.prescribed ? pointAt(this.prescribed, node) : ZERO;
    const missing = value - dot(direction, g);
    if (length(fresh) > PARALLEL) {
      const basis = fresh === direction ? direction : normalize(fresh);
      holds.push({ support, direction, basis });
      if (!missing) return;
      this.prescribed ??= new Float64Array(3 * this.fixed.length);
      this.prescribed.set(add(g, scale(basis, missing / length(fresh))), 3 * node);
    } else if (Math.abs(missing) > PARALLEL * length(g)) {
      const [own, other] = [support, holds[0].support].map((index) => this.supports[index].patch);
      throw studyError(
        ['supports', support],
        `"${own}" and "${other}" prescribe different displacements where they meet.`,
      );
    }
  }
}
