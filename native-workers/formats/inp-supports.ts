/**
 * Supports of every kind in a deck. A node that is held askew gets axes of its own. Springs and held means end at extra
 * nodes, which a step holds if they act in it, and whose reactions are theirs.
 */
import { InputError } from '../../src-shared/errors.ts';
import { add, AXES, cross, dot, pointAt, scale, subtract, type Vec3 } from '../../src-shared/vector.ts';
import { frameAround } from '../geometry/measure.ts';
import type { MeshMounting, PartMesh, Restraint } from '../records.ts';
import { lines } from './chunks.ts';
import { comment, nodeSet, real } from './inp-text.ts';

const isRigid = ({ stiffness, share }: Restraint): boolean => stiffness === undefined && share === undefined;

/** Extra nodes from `first` on, each with the directions in which it is always held, and those of the support. */
interface Ground {
  first: number;
  nodes: { at: number; loose: number[] }[];
  cards: string[];
}

export class DeckSupports {
  private readonly mesh: PartMesh;
  private readonly mountings: MeshMounting[];
  private readonly frames = new Map<number, Vec3[]>();
  /** For each mounting and support. */
  private readonly grounds: (Ground | undefined)[][];
  /** Nodes that an equation or a pin cannot take. */
  private readonly taken = new Set<number>();
  /** With those of the supports. */
  nodeCount: number;
  elementCount: number;

  constructor(mesh: PartMesh, mountings: MeshMounting[]) {
    this.mesh = mesh;
    this.mountings = mountings;
    this.nodeCount = mesh.positions.length / 3;
    this.elementCount = mesh.elements.length / (mesh.order === 1 ? 4 : 10);
    for (const node of mountings.flatMap(({ held }) => [...held.keys()])) this.taken.add(node);
    for (const node of this.taken) this.chooseFrame(node);
    this.grounds = mountings.map(({ supports }) =>
      supports.map(({ restraints }) => this.groundOf(restraints)),
    );
  }

  /** A vector at a node, along that node's own axes. */
  local(node: number, vector: Vec3): Vec3 {
    return (this.frames.get(node)?.map((axis) => dot(axis, vector)) as Vec3 | undefined) ?? vector;
  }

  /** What goes before the steps. */
  *model(): Generator<string> {
    const alike = Map.groupBy(this.frames, ([, [x, y]]) =>
      [...x, ...y].map((value) => real(+value.toFixed(12))).join(', '),
    );
    for (const [n, [axes, members]] of [...alike].entries()) {
      yield* nodeSet(
        `AXES_${n + 1}`,
        members.map(([node]) => node),
      );
      yield `*TRANSFORM, NSET=AXES_${n + 1}, TYPE=R\n${axes}\n`;
    }
    for (const [m, grounds] of this.grounds.entries()) {
      for (const [s, ground] of grounds.entries()) {
        if (!ground) continue;
        const { first, nodes, cards } = ground;
        yield `${comment(`Support on: ${this.mountings[m].supports[s].patch}`)}*NODE, NSET=GROUND_${m + 1}_${s + 1}\n`;
        yield* lines(
          nodes.length,
          (n) => `${first + n + 1}, ${pointAt(this.mesh.positions, nodes[n].at).map(real).join(', ')}`,
        );
        yield* lines(cards.length, (n) => cards[n]);
      }
    }
  }

  /** The boundary conditions of a load case. Free motions are stopped at nodes that get Fettle's own displacement, or with `free` are not. */
  *boundary(loadCase: number, free = false): Generator<string> {
    const own = this.mountingOf(loadCase);
    const rows: string[] = [];
    const hold = (node: number, k: number, value = 0): void =>
      void rows.push(`${node + 1}, ${k + 1}, ${k + 1}${value ? `, ${real(value)}` : ''}`);
    for (const [node, span] of this.mountings[own].held)
      for (const k of this.axesOf(node, span) ?? []) hold(node, k);
    this.grounds.forEach((grounds, m) => {
      for (const { first, nodes } of grounds.filter((ground) => ground !== undefined))
        nodes.forEach(({ loose }, n) =>
          AXES.forEach((_, k) => (m === own || !loose.includes(k)) && hold(first + n, k)),
        );
    });
    for (const [node, k] of free ? [] : this.pinsOf(this.mountings[own]))
      hold(node, k, this.mesh.loadCases[loadCase].displacement[3 * node + k]);
    yield '*BOUNDARY, OP=NEW\n';
    yield* lines(rows.length, (n) => rows[n]);
  }

  /** The sets whose forces are the reactions in a load case. */
  reactionSets(loadCase: number, setOf: (patch: string) => string): string[] {
    const m = this.mountingOf(loadCase);
    const sets = this.mountings[m].supports.flatMap(({ patch, restraints }, s) =>
      this.grounds[m][s] ? `GROUND_${m + 1}_${s + 1}` : restraints.length ? setOf(patch) : [],
    );
    return [...new Set(sets)];
  }

  private mountingOf(loadCase: number): number {
    return this.mountings.findIndex(({ cases }) => cases.includes(loadCase));
  }

  /** Those of a node's axes that make up a span, if some do. */
  private axesOf(node: number, span: Vec3[]): number[] | undefined {
    const within = (axis: Vec3): boolean => Math.hypot(...span.map((one) => dot(one, axis))) > 1 - 1e-12;
    const axes = [0, 1, 2].filter((k) => within((this.frames.get(node) ?? AXES)[k]));
    return axes.length === span.length ? axes : undefined;
  }

  private chooseFrame(node: number): void {
    const spans = this.mountings.map(({ held }) => held.get(node) ?? []);
    const fits = (): boolean => spans.every((span) => this.axesOf(node, span));
    if (fits()) return;
    // A plane is told by its normal.
    const ways = spans.flatMap((span) =>
      span.length === 2 ? [cross(span[0], span[1])] : span.length === 1 ? span : [],
    );
    const [x] = ways;
    const y = ways.find((way) => Math.abs(dot(way, x)) < 1e-9) ?? frameAround(x)[0];
    this.frames.set(node, [x, y, cross(x, y)]);
    if (!fits())
      throw new InputError(
        'One deck cannot hold this study: its load cases hold the same nodes along directions that are askew to each other. Export those cases from separate studies.',
      );
  }

  private groundOf(restraints: Restraint[]): Ground | undefined {
    if (!restraints.length || isRigid(restraints[0])) return undefined;
    const ground = restraints[0].share === undefined ? this.springs(restraints) : this.means(restraints);
    this.nodeCount += ground.nodes.length;
    return ground;
  }

  private springs(restraints: Restraint[]): Ground {
    const most = restraints.reduce((all, { stiffness = 0 }) => Math.max(all, stiffness), 0);
    // The corners of a flat six-node triangle have no share of its area.
    const byNode = [
      ...Map.groupBy(
        restraints.filter(({ stiffness = 0 }) => Math.abs(stiffness) > 1e-12 * most),
        ({ node }) => node,
      ),
    ];
    const first = this.nodeCount;
    const cards = byNode.flatMap(([node, own], n) =>
      own.map(({ direction, stiffness = 0 }) => {
        const [element, k] = [++this.elementCount, direction.indexOf(1) + 1];
        const set = `ELSET=SPRING_${element}`;
        return `*ELEMENT, TYPE=SPRING2, ${set}\n${element}, ${node + 1}, ${first + n + 1}\n*SPRING, ${set}\n${k}, ${k}\n${stiffness.toExponential(12)}`;
      }),
    );
    return {
      first,
      cards,
      nodes: byNode.map(([at, own]) => ({ at, loose: own.map(({ direction }) => direction.indexOf(1)) })),
    };
  }

  /** An equation's first term is taken out of the unknowns, so it is of a node that nothing else holds. */
  private means(restraints: Restraint[]): Ground {
    const first = this.nodeCount;
    const [lead] = restraints
      .filter(({ node }) => !this.taken.has(node))
      .sort((a, b) => (b.share ?? 0) - (a.share ?? 0));
    if (!lead)
      throw new InputError('A deck cannot hold a pivot on a patch that another support holds all over.');
    this.taken.add(lead.node);
    const rows = [...Map.groupBy(restraints, ({ direction }) => direction.indexOf(1))];
    const cards = rows.map(([axis, parts]) => {
      const terms = parts
        .toSorted((a, b) => +(b.node === lead.node) - +(a.node === lead.node))
        .flatMap(({ node, direction, share = 0 }) =>
          this.local(node, scale(direction, share)).flatMap((x, k) =>
            Math.abs(x) > 1e-14 ? `${node + 1}, ${k + 1}, ${real(x)}` : [],
          ),
        );
      return `*EQUATION\n${terms.length + 1}\n${terms.join('\n')}\n${first + 1}, ${axis + 1}, -1`;
    });
    return { first, cards, nodes: [{ at: lead.node, loose: rows.map(([axis]) => axis) }] };
  }

  /** A node and an axis for each free motion: the one that moves most in what the pins before it leave of that motion. */
  private pinsOf({ free }: MeshMounting): [number, number][] {
    const { positions, boundary } = this.mesh;
    const nodes = [...new Set(boundary)].filter((node) => !this.taken.has(node));
    const moves = free.map(({ point, shift, turn }) =>
      Float64Array.from(
        nodes.flatMap((node) => add(shift, cross(turn, subtract(pointAt(positions, node), point)))),
      ),
    );
    return moves.map((move, m) => {
      const most = move.reduce((best, x, i) => (Math.abs(x) > Math.abs(move[best]) ? i : best), 0);
      for (const later of moves.slice(m + 1)) {
        const amount = later[most] / move[most];
        move.forEach((x, i) => (later[i] -= amount * x));
      }
      return [nodes[Math.floor(most / 3)], most % 3];
    });
  }
}
