/** Setting a run up: its rules, its goal, its start design, and the last checks. */
import { studyError } from '../../src-shared/errors.ts';
import { fromDeltas } from '../levelset/changes.ts';
import { combine, type LevelSet, volumeOf } from '../levelset/level-set.ts';
import { resampled } from '../levelset/resampling.ts';
import { symmetriesOn, symmetrized, withImages } from '../levelset/symmetry.ts';
import { sampleSurface } from '../mesh/scene.ts';
import type { Model } from '../model/model.ts';
import { keptRegion, supportLayers } from '../problem/kept.ts';
import { keptBodies, latticeFor } from '../problem/placement.ts';
import { Problem } from '../problem/problem.ts';
import type { Start } from '../problem/sizing.ts';
import type { DesignDelta } from '../records.ts';
import { type Goal, goalOf } from '../responses/goal.ts';
import type { Pool } from '../runtime/pool.ts';
import { castingRules } from './casting/casting-rules.ts';
import { type DesignRules, onFloor, overhangingFloor, RESOLVED_WALL } from './rules.ts';
import { commit, workspace } from './update.ts';

export interface RunSetup extends Start {
  goal: Goal;
  rules: DesignRules;
  /** The study's own start design, whatever this run starts from. */
  studyStart(): LevelSet;
}

/** A stored `design` is taken as it is when a run resumes, and otherwise (`fresh`) made to obey this study's rules. */
export function prepareRun(
  pool: Pool,
  model: Model,
  size: number,
  design?: DesignDelta[],
  fresh = true,
): RunSetup {
  const stored = design && fromDeltas(design);
  const lattice = stored && !fresh ? stored.lattice : latticeFor(model, size);
  const problem = new Problem(pool, model, lattice, keptBodies(model, lattice.size));
  const goal = goalOf(problem);
  const domain = problem.scene.domain.distance;
  const symmetries = symmetriesOn(lattice, model.study.symmetry);
  const ceiling = withImages(keptRegion(problem), symmetries);
  const rules = castingRules(problem, {
    floor: overhangingFloor(domain),
    ceiling,
    symmetries,
    minWall: RESOLVED_WALL,
  });
  // Lifting off a support opens a crack, which is a new hole too.
  if (model.study.optimizer?.holes === false) {
    rules.supportLayers = supportLayers(problem);
    rules.floor = combine(rules.floor, rules.supportLayers, Math.min);
  }
  const studyStart = (): LevelSet =>
    startFrom(problem, rules, model.start ? sampleSurface(pool, lattice, model.start).distance : undefined);
  const setup = { problem, goal, rules, studyStart, whole: !stored && !model.start && !rules.shape };
  if (stored && !fresh) return { ...setup, start: stored.levelSet };

  checkTarget(problem, rules.ceiling);
  if (!stored) return { ...setup, start: studyStart() };
  const shape = resampled(stored, lattice);
  if (shape !== stored.levelSet || rules.shape) return { ...setup, start: startFrom(problem, rules, shape) };
  const withKept = combine(shape, ceiling, (own, kept) => (kept < 0 && own > 0 ? kept : own));
  return { ...setup, start: symmetrized(withKept, symmetries) };
}

/** A shape, or else the whole design space, made to obey the rules. */
function startFrom(problem: Problem, rules: DesignRules, shape: LevelSet | undefined): LevelSet {
  const { floor, ceiling, symmetries } = rules;
  if (!shape && !rules.shape) return symmetrized(floor, symmetries);
  const rough = shape
    ? onFloor(combine(shape, ceiling, Math.min), problem.scene.domain.distance, floor)
    : floor;
  return problem.pool.heap.scope(() => {
    // A shape may hang together by members that are too thin, which the steps will thicken.
    const space = { ...workspace(problem, rules, rough), isGentle: !!shape };
    const field = space.band.unpack(rough);
    if (shape) space.band.redistance(field);
    rules.shape?.enforce(space, field, true);
    return commit(space, rules, field);
  });
}

function checkTarget({ model, lattice, scene }: Problem, ceiling: LevelSet): void {
  const { goal, avoid } = model.study;
  if (!goal || !('volumeFraction' in goal)) return;
  const share = (levelSet: LevelSet): number => (volumeOf(levelSet) * lattice.size ** 3) / model.designVolume;
  const percent = (fraction: number): string => `${+(100 * fraction).toPrecision(3)}%`;
  const everything = scene.bodies.reduce((all, body) => combine(all, body.distance, Math.min), ceiling);
  const [kept, free] = [combine(everything, scene.domain.distance, Math.max), scene.domain.distance].map(
    share,
  );
  const refuse = (cause: string): Error =>
    studyError(['goal', 'volumeFraction'], `the target of ${percent(goal.volumeFraction)} is ${cause}`);
  if (goal.volumeFraction <= kept)
    throw refuse(
      `below what is kept: kept regions and the layers under patches take ${percent(kept)} of the design space.`,
    );
  if (avoid?.length && goal.volumeFraction > 1.005 * free)
    throw refuse(`above the ${percent(free)} that the avoided regions leave.`);
}
