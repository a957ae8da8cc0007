/** A plain bar through a random study's design space. What it achieves, a run can be asked for. */
import { cast } from '../native-workers/analysis/cast.ts';
import { checkLimits, type Measured } from '../native-workers/casting/castability/castability.ts';
import { castingSkin } from '../native-workers/casting/castability/skin.ts';
import type { Model } from '../native-workers/model/model.ts';
import { startOf } from '../native-workers/problem/chosen-design.ts';
import { withPool } from '../native-workers/runtime/pool.ts';
import type { Casting, Shape } from '../src-shared/study.ts';
import { dot, type Vec3 } from '../src-shared/vector.ts';
import type { Drawing } from './random-study.ts';

/** A witness that takes more of the design space leaves too little to optimize. */
const MOST_VOLUME = 0.85;
/** Of its sides: well above any draft that is asked for. */
const LEAN = Math.tan((5 * Math.PI) / 180);

/** `girth` is about the share of the design space's width and height that it takes. Its section suits a draw along y or z. */
export function witnessShape(
  { random, place, long, wide, high, cell }: Drawing,
  girth: number,
  casting?: Casting,
): Shape {
  const [alongY, alongZ] = [1, 2].map((axis) =>
    dot(casting?.draw?.direction ?? [0, 0, 0], place.vector([0, +(axis === 1), +(axis === 2)])),
  );
  const isSideways = Math.abs(alongY) > Math.abs(alongZ);
  const half = [wide * girth * random.between(0.7, 1), high * Math.min(0.97, girth * random.between(1, 1.6))];
  const [across, tall] = (isSideways ? half.toReversed() : half).map((one) => Math.max(one, 1.5 * cell));
  const bottom = (isSideways ? wide : high) + 1;
  const top = Math.max(
    across - LEAN * (casting?.draw?.mould === 'single' ? bottom + tall : tall),
    1.2 * cell,
  );
  // Across the draw and along it. Under a single mould it stands on the design space's underside.
  const side =
    casting?.draw?.mould === 'single'
      ? [
          [top + LEAN * (bottom + tall), -bottom],
          [top, tall],
        ]
      : [
          [top, -tall],
          [top + LEAN * tall, 0],
          [top, tall],
        ];
  const outline = [...side, ...side.map(([u, v]) => [-u, v]).reverse()];
  const sense = (isSideways ? alongY : alongZ) < 0 ? -1 : 1;
  const at = (x: number): Vec3[] =>
    outline.map(([u, v]) => (isSideways ? [x, sense * v, -sense * u] : [x, sense * u, sense * v]));
  return place.loft(at(-1), at(long + 1));
}

export interface Witnessed {
  /** Of the design space. */
  volumeFraction: number;
  /** The study's, less what the witness does not meet. */
  casting?: Casting;
  /** How many limits that has left out or eased. */
  eased: number;
}

/** Takes one limit of a `casting` back that a part does not meet. False if none of them is the cause. */
function ease(casting: Casting, { unmet, walls }: Measured): boolean {
  const [said] = unmet;
  if (said.includes('casting.maxWall')) casting.maxWall = 1.05 * walls.greatest.thickness;
  else if (said.includes('casting.minWall')) casting.minWall = casting.fillet = undefined;
  else if (said.includes('short of the draft')) casting.draftAngle = undefined;
  else if (!said.startsWith('Undercuts') || !casting.draw) return false;
  else if (casting.draw.mould === 'single' || casting.draw.parting)
    casting.draw = { direction: casting.draw.direction, mould: 'split' };
  else casting.draw = casting.draftAngle = casting.throughHoles = undefined;
  return true;
}

/** Judges the model's `start`, with the kept layers and shapes that every design has. Undefined if it is not one sound piece. */
export async function witnessed(model: Model, threads?: number): Promise<Witnessed | undefined> {
  const design = withPool(threads, (pool) => {
    const { problem, start } = startOf(pool, model, model.study.mesh?.size ?? 0);
    return problem.mesh(start);
  });
  const [volumeFraction, casting] = [
    design.volume / model.designVolume,
    structuredClone(model.study.casting),
  ];
  if (design.pieces > 1 || design.loose.length || volumeFraction > MOST_VOLUME) return undefined;
  if (!casting) return { volumeFraction, eased: 0 };
  const skin = castingSkin(model, design.mesh);
  let eased = 0;
  for (let report; (report = checkLimits(skin, casting)).unmet.length; eased++)
    if (!ease(casting, report)) return undefined;
  // The witness has none, and they would thicken its junctions.
  if (casting.maxWall && casting.fillet)
    casting.maxWall = Math.max(
      casting.maxWall,
      checkLimits(skin, casting).walls.greatest.thickness + casting.fillet,
    );
  const isFed =
    casting.feeders &&
    !(await cast({ ...model, study: { ...model.study, casting } }, { threads })).report.castability.unmet
      .length;
  if (!isFed) delete casting.feeders;
  return { volumeFraction, casting, eased };
}
