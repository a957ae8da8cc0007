/** Naming what has stopped a run short of its goal, and where. */
import { pointAt, type Vec3 } from '../../src-shared/vector.ts';
import { combine, interpolate, type LevelSet, volumeOf } from '../levelset/level-set.ts';
import { levelSetBoundary } from '../mesh/audit/boundary.ts';
import { ON_FREE } from '../mesh/kernels/constants.ts';
import { describeLength, describePoint } from '../problem/describe.ts';
import { keptDepth, layerUnder } from '../problem/kept.ts';
import type { MeshedDesign, Problem } from '../problem/problem.ts';
import type { Evaluation } from '../responses/response.ts';
import { isOwnWall } from './casting/casting-rules.ts';
import type { Verdict } from './control/verdict.ts';
import type { DesignRules } from './rules.ts';
import type { Proposal } from './update.ts';

/** What went wrong with the last steps. Places are on the lattice. */
export interface Setbacks {
  rejected?: { cause: 'parts' | 'weakens'; position: Vec3 } | { cause: 'breaks'; message: string };
  putBack?: Proposal['putBack'];
}

/** Shares of the part's volume: what the casting rules must put back of a step, and what must be kept, to be the cause. */
const [PUT_BACK, KEPT] = [0.005, 0.6];
/** In cells: a wall is at its least within this. */
const AT_LEAST = 0.4;

const percent = (share: number): string => `${+(100 * share).toPrecision(2)}%`;

/** The most strained place on the optimized surface. */
export function weakestPlace({ design, solved }: Evaluation): Vec3 {
  const { positions, flags } = design.tets;
  let [most, at] = [0, 0];
  for (const { energy } of solved.cases)
    for (let v = 0; v < flags.length; v++)
      if (flags[v] & ON_FREE && energy[v] > most) [most, at] = [energy[v], v];
  return pointAt(positions, at);
}

/** One or two sentences: the obstacle, its place and what to change. */
export function describeObstacle(
  problem: Problem,
  rules: DesignRules,
  design: MeshedDesign,
  blocked: NonNullable<Verdict['blocked']>,
  { rejected, putBack }: Setbacks,
): string {
  if (blocked === 'rising') return whatBoundsGrowth(problem, rules, design);
  if (blocked === 'steps' && rejected) {
    const what =
      rejected.cause === 'breaks'
        ? `The last one failed thus: ${rejected.message}`
        : `They ${rejected.cause === 'parts' ? 'cut the part' : 'weaken the member'} at ${describePoint(problem, rejected.position)}.`;
    const { rule, change } = leastWallOf(problem, rules);
    return `${what} Members are no thinner than ${rule}. ${change}.`;
  }
  if (putBack && putBack.volume > PUT_BACK * design.volume) {
    const rule = problem.model.study.casting?.draw
      ? 'would be an undercut or lack draft'
      : 'would be an enclosed void';
    return `What a step takes away at ${describePoint(problem, putBack.position)} ${rule}, and is filled again. Change the draw, or allow more volume.`;
  }
  return whatIsKept(problem, rules, design) ?? whatIsThin(problem, rules, design);
}

const shareOf = ({ scene, lattice }: Problem, region: LevelSet, design: MeshedDesign): number =>
  Math.min(
    1,
    (volumeOf(combine(region, scene.domain.distance, Math.max)) * lattice.size ** 3) / design.volume,
  );

/** The vertex that is deepest in a region. */
function placeIn(region: LevelSet, { tets: { positions, flags } }: MeshedDesign): Vec3 {
  const depths = Array.from(flags, (_, v) => interpolate(region, ...pointAt(positions, v)));
  return pointAt(
    positions,
    depths.reduce((best, depth, v) => (depth < depths[best] ? v : best), 0),
  );
}

function whatIsKept(problem: Problem, { ceiling }: DesignRules, design: MeshedDesign): string | undefined {
  const kept = shareOf(problem, ceiling, design);
  if (kept < KEPT) return undefined;
  const regions = [
    ...problem.scene.bodies.map(({ distance }) => ({ name: 'the "keep" shapes', region: distance })),
    ...problem.patches
      .filter(({ name }) => keptDepth(problem, name))
      .map((patch) => ({
        name: `the layer under patch "${patch.name}"`,
        region: layerUnder(problem, patch),
      })),
  ].map((one) => ({ ...one, share: shareOf(problem, one.region, design) }));
  const { name, region, share } = regions.reduce((a, b) => (b.share > a.share ? b : a));
  return `${percent(kept)} of the part is kept, ${percent(share)} by ${name} at ${describePoint(problem, placeIn(region, design))}. Keep less, or choose a smaller mesh size.`;
}

/** What sets the least thickness of a member, and how to lower it. */
function leastWallOf(problem: Problem, { minWall }: DesignRules): { rule: string; change: string } {
  const own = (problem.model.study.casting?.minWall ?? 0) / problem.lattice.size;
  const allows = (cells: number): string => `allows (${describeLength(problem, cells)})`;
  return isOwnWall(problem, minWall)
    ? { rule: `casting.minWall ${allows(own)}`, change: 'Lower that' }
    : { rule: `the mesh size ${allows(minWall)}`, change: 'Choose a smaller size' };
}

function whatIsThin(problem: Problem, rules: DesignRules, design: MeshedDesign): string {
  const boundary = levelSetBoundary(design.levelSet, problem.scene.domain.distance);
  const thin: Vec3[] = [];
  let samples = 0;
  boundary.forEachSample(({ point, normal }) => {
    const inward = normal.map((x) => -x) as Vec3;
    const from = point.map((x, k) => x + AT_LEAST * inward[k]) as Vec3;
    samples++;
    if (boundary.cast(from, inward, rules.minWall, 1)) thin.push(point);
  });
  const { rule, change } = leastWallOf(problem, rules);
  const place = thin[thin.length >> 1] ?? placeIn(design.levelSet, design);
  return (
    `${percent(thin.length / (samples || 1))} of the optimized surface is on members as thin as ${rule}, ` +
    `as at ${describePoint(problem, place)}. ${change}.`
  );
}

function whatBoundsGrowth(problem: Problem, { maxWall, floor }: DesignRules, design: MeshedDesign): string {
  if (maxWall) {
    return `Walls are as thick as casting.maxWall allows (${describeLength(problem, maxWall)}), as at ${describePoint(problem, placeIn(design.levelSet, design))}. Raise that, or ask for less volume.`;
  }
  const { distance } = problem.scene.domain;
  const room = shareOf(problem, floor, { ...design, volume: problem.model.designVolume });
  if (room > 1 - PUT_BACK) return 'The steps had become too short to add the rest. Choose another mesh size.';
  const rule = problem.model.study.casting?.draw
    ? 'The draw, its draft and the avoided shapes'
    : 'The avoided shapes';
  const lost = combine(distance, floor, (wall, least) => Math.max(wall, -least));
  return `${rule} leave ${percent(room)} of the design space; the rest begins at ${describePoint(problem, placeIn(lost, design))}. Ask for less volume.`;
}
