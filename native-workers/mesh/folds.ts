/**
 * Elements within the angle bounds can still overlap, where an edit closes a notch of the surface and goes on. The
 * dihedral angles round the notch's edge then add up to more than a full turn.
 */
import { cross, dot, normalize, pointAt, subtract, type Vec3 } from '../../src-shared/vector.ts';
import type { Draft } from './draft.ts';
import type { Journal } from './journal.ts';

/** A notch stays at least 15° wide. */
const MOST_ROUND_EDGE = (345 * Math.PI) / 180;
const fan = new Int32Array(512);

export class Folds {
  private readonly draft: Draft;
  private readonly journal: Journal;
  private readonly turnsSharply: (...values: number[]) => number;
  /** Where the heads, links, elements, open faces and positions are on the heap. */
  private readonly addresses: number[];

  constructor(draft: Draft, journal: Journal) {
    const { pool, heads, links, elements, openFaces, positions } = draft;
    this.draft = draft;
    this.journal = journal;
    this.turnsSharply = pool.direct('turnsSharply');
    this.addresses = [heads, links, elements, openFaces, positions].map((array) => array.byteOffset | 0);
  }

  /** Whether the surface is folded at an edge of a vertex's triangles. */
  at(vertex: number): boolean {
    const { draft, addresses: at } = this;
    const count = draft.fan(vertex, fan);
    for (let i = 0; i < count; i += 2) this.journal.readVertex(fan[i]);
    if (!count || !this.turnsSharply(vertex, at[0], at[1], at[2], at[3], at[4])) return false;
    for (let i = 0; i < count; i += 2) {
      if (
        Math.max(angleRound(draft, vertex, fan[i]), angleRound(draft, fan[i], fan[i + 1])) > MOST_ROUND_EDGE
      )
        return true;
    }
    return false;
  }
}

function angleRound(draft: Draft, a: number, b: number): number {
  const { positions, elements } = draft;
  const arm = (vertex: number): Vec3 => subtract(pointAt(positions, vertex), pointAt(positions, a));
  let sum = 0;
  for (const element of draft.star(a)) {
    if (draft.cornerOf(element, b) < 0) continue;
    const others = [...elements.subarray(4 * element, 4 * element + 4)].filter((v) => v !== a && v !== b);
    const [one, two] = others.map((other) => normalize(cross(arm(b), arm(other))));
    sum += Math.acos(dot(one, two));
  }
  return sum;
}
