/** Finding a mesh size at which the mesh is the part. */
import { type InputError, studyError } from '../../src-shared/errors.ts';
import type { RunPlan } from '../../src-shared/results.ts';
import type { LevelSet } from '../levelset/level-set.ts';
import { type Defect, isFault } from '../mesh/audit/defects.ts';
import type { Model } from '../model/model.ts';
import type { Lattice } from '../records.ts';
import type { Pool } from '../runtime/pool.ts';
import { describeDefect, sizeThatWorks } from './defect-text.ts';
import { budgetOf, planMesh, type PlanOptions } from './plan.ts';
import type { Problem } from './problem.ts';

export interface Start {
  problem: Problem;
  start: LevelSet;
  /** Whether `start` fills the design space. */
  whole: boolean;
}

export interface Sized {
  plan: RunPlan;
  /** Why the size is finer than was asked or planned, if it is. It heads the plan's warnings. */
  refinement?: string;
}

/** A defect with the lattice that its figures are on. */
interface Fault {
  lattice: Lattice;
  defect: Defect;
}

/** A wall or gap along the lattice's planes may be followed from this many cells on, which is worth a last try. */
const LUCKY_WIDTH = 0.7;

/** A lattice whose mesh will be graded goes finer this often for a minor fault or a closed hole, up to that many nodes. */
const GRADED = { tries: 3, nodes: 500_000 };

/**
 * Prepares the start design at the planned size and audits its mesh. For a grave fault it goes finer until there is
 * none, or refuses the study when that does not fit in memory. For a minor one it goes finer once, if that fits.
 */
export function sizeMesh<Setup extends Start>(
  pool: Pool,
  model: Model,
  options: PlanOptions & { graded?: boolean },
  prepare: (size: number) => Setup,
): Setup & Sized {
  const budget = budgetOf(model, options);
  // A lattice that is finer than planned for the sake of a wall or gap is coarsened before it gets quadratic elements.
  const linear = budgetOf(model, { ...options, order: 1 });
  let size = planMesh(model, options).size;
  let first: Fault | undefined;
  /** The size that had only minor faults, once a finer one is being tried for them. */
  let tolerable: number | undefined;
  let tries = options.graded ? GRADED.tries : 1;

  const finerFor = (fault: Fault): number | undefined => {
    const wanted = sizeThatWorks(fault.lattice, fault.defect);
    if (fault.defect.severity !== 'grave') {
      const isDear = options.graded && tolerable && budget.solidNodes(wanted) > GRADED.nodes;
      if (!tries || isDear || !budget.fits(wanted)) return undefined;
      tries--;
      tolerable = size;
      return wanted;
    }
    const fitting = linear.fitting(wanted);
    if (fitting < 0.97 * size && fault.defect.width * size > LUCKY_WIDTH * fitting) return fitting;
    if (linear.fits(wanted)) return wanted;
    tries = 0;
    if (tolerable && tolerable !== size) return tolerable;
    throw refusal(model, options, fault);
  };

  for (;;) {
    const setup = pool.heap.attempt(() => {
      const prepared = prepare(size);
      const { problem, start, whole } = prepared;
      const { lattice } = problem;
      const defect = problem
        .audit(start, whole)
        .find(
          ({ optimized, severity, feature }) =>
            !optimized && (isFault(severity) || (options.graded && feature === 'hole')),
        );
      const next = defect && finerFor({ lattice, defect });
      if (!next) return prepared;
      [first, size] = [first ?? { lattice, defect }, next];
      return undefined;
    });
    if (!setup) continue;
    const plan = planMesh(model, { ...options, size, coarsened: !budget.fits(size) });
    if (!first || size >= first.lattice.size) return { ...setup, plan };
    const refinement = `The mesh size is ${size} mm, as at ${first.lattice.size} mm the mesh ${describeDefect(first.lattice, first.defect)}.`;
    return { ...setup, plan: { ...plan, warnings: [refinement, ...plan.warnings] }, refinement };
  }
}

function refusal(model: Model, options: PlanOptions, { lattice, defect }: Fault): InputError {
  const size = sizeThatWorks(lattice, defect);
  const gigabytes = +(budgetOf(model, { ...options, order: 1 }).memoryBytes(size) / 1e9).toPrecision(2);
  const change = defect.kind === 'wall' ? 'thicken that wall' : 'widen or close that gap';
  return studyError(
    ['mesh', 'size'],
    `at a size of ${lattice.size} mm the mesh ${describeDefect(lattice, defect)}, so it is not the part. ` +
      `A size of ${size} mm works, but needs about ${gigabytes} GB, which does not fit. ` +
      `Take a smaller piece of the part, or ${change}.`,
  );
}
