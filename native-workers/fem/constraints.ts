/**
 * All supports of a mesh, as u = Tq + g with added stiffness. At each node T spans the directions that are left
 * free, and g has the prescribed displacement along the others.
 */
import { studyError } from '../../src-shared/errors.ts';
import { add, dot, length, normalize, pointAt, scale, subtract, type Vec3 } from '../../src-shared/vector.ts';
import type { Oblique } from '../linalg/oblique.ts';
import type { PartMesh } from '../records.ts';
import type { Restraint, Support } from './supports/support.ts';

export const AXES: Vec3[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

const ZERO: Vec3 = [0, 0, 0];

/** A direction within this sine of those that a node is already held along adds nothing. */
const PARALLEL = 1e-3;

export interface PlacedSupport {
  patch: string;
  restraints: Restraint[];
}

/** Forces on the part, in N. A direction that two supports hold at one node counts for the first. */
export interface Reactions {
  reaction: Vec3;
  supports: { patch: string; force: Vec3 }[];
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

  static on(mesh: PartMesh, supports: Support[]): Constraints {
    const surface = { positions: mesh.positions, nodes: mesh.boundary, width: 3 * mesh.order };
    const placed = supports.map((support) => {
      const { nodes = [], triangles = [] } = mesh.patches.find(({ name }) => name === support.patch) ?? {};
      return { patch: support.patch, restraints: support.restraints([...nodes], { ...surface, triangles }) };
    });
    return new Constraints(mesh.positions.length / 3, placed);
  }

  /** `unbalancedAt` gives K·u − f at a node, with the springs in K. */
  reactions(displacement: Float64Array, unbalancedAt: (node: number) => Vec3): Reactions {
    const supports = this.supports.map(({ patch }) => ({ patch, force: [0, 0, 0] as Vec3 }));
    const reaction: Vec3 = [0, 0, 0];
    const count = (support: number, force: Vec3): void => {
      for (let k = 0; k < 3; k++) {
        supports[support].force[k] += force[k];
        reaction[k] += force[k];
      }
    };
    this.nodes.forEach((node, place) => {
      // Only the last hold has a part along its own basis, so the force is resolved from the last to the first.
      this.holds[place].reduceRight((rest, { support, direction, basis }) => {
        const force = scale(direction, dot(rest, basis) / dot(direction, basis));
        count(support, force);
        return subtract(rest, force);
      }, unbalancedAt(node));
    });
    for (const { node, direction, stiffness, support } of this.springs)
      count(support, scale(direction, -stiffness * dot(direction, pointAt(displacement, node))));
    return { reaction, supports };
  }

  private add({ node, direction, value = 0, stiffness }: Restraint, support: number, holds: Hold[]): void {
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
