/** The modes of one design after another, each search starting from those of the design before. */
import { isAboutVibration } from '../../src-shared/study.ts';
import { type Modal, modalOf, type Mode } from '../analysis/modes/modes.ts';
import type { Solved } from '../analysis/solve.ts';
import type { MeshedDesign, Problem } from '../problem/problem.ts';

/** For vibration and for each load case's buckling: so many modes count, and one more may come to. */
const FOLLOWED = { count: 3, spare: 1, tolerance: 1e-3 };
const WIDTH = FOLLOWED.count + FOLLOWED.spare;

/** In the order in which their guesses are kept. A load case that strains nothing has zeros. */
export function listModes(
  { vibration, buckling = [] }: Modal,
  nodes: number,
): { displacement: Float64Array; means: Mode['means'] }[] {
  const none = (): Mode[] =>
    Array(WIDTH).fill({ vector: new Float64Array(3 * nodes), means: new Float32Array(12 * nodes) });
  return [...(vibration?.modes ?? []), ...buckling.flatMap((own) => own?.modes ?? none())].map(
    ({ vector, means }) => ({
      displacement: vector,
      means,
    }),
  );
}

/** Undefined unless the goal is about modes. `guesses` are those of `listModes`, on this mesh. */
export function followModes(
  problem: Problem,
  design: MeshedDesign,
  solved: Solved,
  guesses?: Float32Array,
): Modal | undefined {
  const { goal } = problem.model.study;
  const [vibrates, buckles] = [+isAboutVibration(goal), +!!goal?.bucklingFactor];
  if (!vibrates && !buckles) return undefined;
  const size = design.mesh.positions.length;
  const guessesFor = (loadCase?: number): Float32Array[] | undefined => {
    const first = loadCase === undefined ? 0 : WIDTH * (vibrates + loadCase);
    return (
      guesses &&
      Array.from({ length: WIDTH }, (_, n) => guesses.subarray((first + n) * size, (first + n + 1) * size))
    );
  };
  const { count, ...search } = FOLLOWED;
  return modalOf(problem, design, solved, {
    ...search,
    modes: vibrates * count,
    buckling: buckles * count,
    guesses: guessesFor,
  });
}
