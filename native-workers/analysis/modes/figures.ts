/** What an analysis says of its modes. */
import type { AnalysisReport, LoadCaseReport, ModeShape } from '../../../src-shared/results.ts';
import { pointAt } from '../../../src-shared/vector.ts';
import { ConvergenceError } from '../../linalg/conjugate-gradients.ts';
import { describePlace } from '../../problem/describe.ts';
import type { MeshedPart, Problem } from '../../problem/problem.ts';
import { OutOfMemoryError } from '../../runtime/heap.ts';
import type { Solved } from '../solve.ts';
import { crestOf, factorOf, hertzOf, type Modal, modalOf, type Mode } from './modes.ts';
import { suspectCases } from './screen.ts';

/** A lower factor is warned of, whatever the goal's safety factor. */
const LEAST_FACTOR = 2;

const neededFactor = ({ model }: Problem): number =>
  Math.max(LEAST_FACTOR, model.study.goal?.safetyFactor ?? 0);

/** Adds the buckling of the cases that the screen suspects. A screen that fails leaves the rest of the analysis standing. */
export function screened(
  problem: Problem,
  linear: { part: MeshedPart; solved: Solved },
  { part, solved }: typeof linear,
  modal: Modal,
): { modal: Modal; warnings: string[] } {
  if (modal.buckling || problem.model.hasStandIn) return { modal, warnings: [] };
  try {
    const cases = suspectCases(problem, linear.part, linear.solved, solved, neededFactor(problem));
    return {
      modal: { ...modal, ...modalOf(problem, part, solved, { buckling: 1, cases, tolerance: 1e-4 }) },
      warnings: [],
    };
  } catch (error) {
    if (!(error instanceof ConvergenceError || error instanceof OutOfMemoryError)) throw error;
    return { modal, warnings: [`The part could not be screened for buckling. ${error.message}`] };
  }
}

export function vibrationFigures(
  { mesh }: MeshedPart,
  { vibration }: Modal,
): Pick<AnalysisReport, 'frequencies' | 'modes'> {
  if (!vibration) return {};
  const modes = vibration.effectiveMasses.map((effectiveMass, n) => ({
    frequency: hertzOf(vibration.modes[n]),
    effectiveMass,
    position: pointAt(mesh.positions, crestOf(vibration.modes[n])),
  }));
  return { frequencies: modes.map(({ frequency }) => frequency), modes };
}

/** Unless `all` were looked at, a case without modes has passed the screen. */
export function bucklingFigures(
  { mesh }: MeshedPart,
  { buckling }: Modal,
  loadCase: number,
  all: boolean,
): Pick<LoadCaseReport, 'bucklingFactor' | 'bucklesAt'> {
  const own = buckling?.[loadCase];
  if (!own) return all ? { bucklingFactor: null } : {};
  const bucklingFactor = factorOf(own);
  return {
    bucklingFactor,
    ...(bucklingFactor && { bucklesAt: pointAt(mesh.positions, crestOf(own.modes[0])) }),
  };
}

export function bucklingWarnings(problem: Problem, loadCases: LoadCaseReport[]): string[] {
  // A goal that names its factor is told by its limit.
  const needed = problem.model.study.goal?.bucklingFactor ? 1 : neededFactor(problem);
  return loadCases.flatMap(({ name, bucklingFactor, bucklesAt }) =>
    bucklingFactor && bucklesAt && bucklingFactor < needed
      ? `In load case "${name}" the part buckles at ${+bucklingFactor.toPrecision(3)} times the load, most of all at ${describePlace(bucklesAt)}. ` +
        'A real part buckles sooner. Give the goal a "bucklingFactor", or more volume.'
      : [],
  );
}

/** Each moves by 1 at most. */
export function shapesOf({ loadCases }: Problem, { vibration, buckling = [] }: Modal): ModeShape[] {
  const scaled = (mode: Mode): Float32Array => {
    const most = Math.hypot(...pointAt(mode.vector, crestOf(mode)));
    return Float32Array.from(mode.vector, (x) => x / most);
  };
  return [
    ...(vibration?.modes.slice(0, vibration.count) ?? []).map((mode, n) => ({
      name: `Mode ${n + 1}`,
      frequency: hertzOf(mode),
      displacement: scaled(mode),
    })),
    ...buckling.flatMap((own, loadCase) => {
      const factor = factorOf(own);
      const name = `Buckling: ${loadCases[loadCase].name}`;
      return own && factor
        ? { name, buckling: { loadCase, factor }, displacement: scaled(own.modes[0]) }
        : [];
    }),
  ];
}
