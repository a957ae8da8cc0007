/** Random studies whose goal is known to be within reach: its volume and its limits are those of a witness. */
import { analyze } from '../native-workers/engine.ts';
import { buildModel } from '../native-workers/model/build-model.ts';
import type { Model } from '../native-workers/model/model.ts';
import { shapeSurface } from '../native-workers/model/shapes.ts';
import { prepareRun } from '../native-workers/optimize/start.ts';
import { BrokenDesignError } from '../native-workers/problem/problem.ts';
import { sizeMesh } from '../native-workers/problem/sizing.ts';
import { withPool } from '../native-workers/runtime/pool.ts';
import type { LoadedStudy } from '../src-main/load-study.ts';
import { InputError } from '../src-shared/errors.ts';
import { FILLET_PER_WALL } from '../src-shared/foundry.ts';
import { readStudy } from '../src-shared/study-text.ts';
import { aimOf, type Goal, type Shape, type Study } from '../src-shared/study.ts';
import { type Drawing, randomStudy } from './random-study.ts';
import { type Witnessed, witnessed, witnessShape } from './witness.ts';

/** Witnesses that are tried, each stouter than the last. */
const TRIES = 3;
/** A study whose slivers need a lattice over this many times as fine would take minutes. */
const FINEST = 2.5;

/** A small hole, a slit, or a pocket that leaves thin walls. */
function thinFeature({ random, place, long, wide, high, cell }: Drawing): Shape {
  const [x, wall] = [random.round(0.3, 0.6) * long, random.round(1.5, 2.5) * cell];
  return random.pick([
    () => place.cylinder([x, -wide - 9, 0], [x, wide + 9, 0], random.round(0.4, 0.9) * cell),
    () => place.box([x, -wide - 9, 0.3 * high], [x + random.round(0.5, 1) * cell, wide + 9, high + 9]),
    () =>
      place.box(
        [0.2 * long, Math.min(wall - wide, -cell), -0.2 * high],
        [x + cell, Math.max(wide - wall, cell), high + 9],
      ),
  ])();
}

function addFoundryKeys({ casting, mesh }: Study, { random }: Drawing): void {
  if (!casting) return;
  if (random.chance(0.4)) casting.fillet = FILLET_PER_WALL * (casting.minWall ?? 2 * (mesh?.size ?? 0));
  if (casting.draw?.mould === 'split' && random.chance(0.3)) casting.draw.parting = 'flat';
  if (casting.draw && random.chance(0.2)) casting.throughHoles = false;
  if (random.chance(0.2)) casting.feeders = ['wall'];
}

/** Sizes the mesh as a run does, which may go finer several times, and stops before a lattice that is too fine is built. */
function needsFineLattice(model: Model): boolean {
  const [given, tooFine] = [model.study.mesh?.size ?? 0, new Error('The lattice is too fine.')];
  try {
    withPool(1, (pool) =>
      sizeMesh(pool, model, { task: 'run', order: 1 }, (size) => {
        if (size < given / FINEST) throw tooFine;
        return prepareRun(pool, model, size);
      }),
    );
    return false;
  } catch (error) {
    if (error === tooFine) return true;
    throw error;
  }
}

/** Leaves out each optional key that the study is refused for before it has a goal to miss. */
async function vet({ study, files }: LoadedStudy): Promise<Model | undefined> {
  for (;;) {
    try {
      const model = await buildModel(readStudy('study.json', JSON.stringify(study)), files);
      const goal = { minimize: 'mass', maxDisplacement: 1 } as const;
      const asked = study.optimizer?.method ? study : { ...study, goal };
      return needsFineLattice({ ...model, study: asked }) ? undefined : model;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const key = (['symmetry', 'optimizer', 'keep', 'avoid'] as const).find(
        (one) => study[one] && error.message.includes(one),
      );
      if (!key) throw error;
      study[key] = undefined;
    }
  }
}

/** The witness meets each limit with a tenth to a half to spare. */
async function goalFrom(
  witness: Model,
  { random }: Drawing,
  volumeFraction: number,
  threads?: number,
): Promise<Goal> {
  const { study } = witness;
  const isLightest = aimOf(study.goal) === 'mass';
  if (!isLightest && (study.optimizer?.method === 'removal' || random.chance(0.85)))
    return { minimize: 'compliance', volumeFraction };
  const kind = random.pick([
    'safetyFactor',
    'maxDisplacement',
    'displacements',
    'minFrequency',
    'bucklingFactor',
  ] as const);
  const limitOf = (value: number): Partial<Goal> => ({
    [kind]: kind === 'displacements' ? [{ patch: 'tip', max: value }] : value,
  });
  const aim: Goal = isLightest ? { minimize: 'mass' } : { minimize: 'compliance', volumeFraction };
  const model = {
    ...witness,
    study: { ...study, goal: { ...aim, ...limitOf(1) } as Goal },
    vibrates: kind === 'minFrequency',
  };
  const [{ use }] = (await analyze(model, { order: 2, threads })).report.limits ?? [{ use: NaN }];
  const spare = random.round(1.1, 1.5);
  return { ...aim, ...limitOf(/isplacement/.test(kind) ? use * spare : 1 / (use * spare)) } as Goal;
}

/** Undefined if the seed gives no valid study, or no witness is found for it. */
export async function feasibleStudy(
  seed: number,
  isCast: boolean,
  threads?: number,
): Promise<LoadedStudy | undefined> {
  const { study, files, drawing } = randomStudy(seed);
  if (isCast && !study.casting) return undefined;
  const { random } = drawing;
  if (random.chance(0.25)) study.designSpace = { difference: [study.designSpace, thinFeature(drawing)] };
  addFoundryKeys(study, drawing);
  if (study.casting) delete study.casting.residualStress;
  try {
    const model = await vet({ study, files });
    if (!model) return undefined;
    let best: (Witnessed & Pick<Model, 'start'>) | undefined;
    for (
      let tries = 0, girth = random.between(0.35, 0.7);
      tries < TRIES && best?.eased !== 0;
      tries++, girth += 0.15
    ) {
      const start = await shapeSurface(witnessShape(drawing, girth, study.casting), files);
      const found = await witnessed({ ...model, start }, threads).catch(unlessRefused);
      if (found && found.eased < (best?.eased ?? Infinity)) best = { ...found, start };
    }
    if (!best) return undefined;
    study.casting = best.casting;
    study.goal = await goalFrom(
      { ...model, study, start: best.start },
      drawing,
      best.volumeFraction,
      threads,
    );
    return { study: readStudy('study.json', JSON.stringify(study)), files };
  } catch (error) {
    return unlessRefused(error);
  }
}

function unlessRefused(error: unknown): undefined {
  if (!(error instanceof InputError || error instanceof BrokenDesignError)) throw error;
}
