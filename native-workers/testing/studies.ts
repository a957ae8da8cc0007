import type { Shape, Study } from '../../src-shared/study.ts';
import type { Vec3 } from '../../src-shared/vector.ts';
import { optimize, type OptimizeOptions } from '../engine.ts';
import { box } from '../geometry/testing/solids.ts';
import { buildModel } from '../model/build-model.ts';
import type { Model } from '../model/model.ts';
import type { IterationRecord, Resumption } from '../records.ts';

export const material = { youngsModulus: 70000, poissonsRatio: 0.3, density: 2700 };

/** A cantilever, unless `more` says otherwise. */
export const beam = (more: Partial<Study> = {}): Promise<Model> =>
  buildModel(
    {
      version: 1,
      name: 'Beam',
      designSpace: box([0, 0, 0], [80, 32, 40]),
      material,
      patches: {
        wall: { facesWithin: box([-1, -99, -99], [0.1, 99, 99]), keep: 0 },
        tip: { within: box([79, 8, 12], [81, 24, 28]) },
      },
      supports: [{ patch: 'wall', fix: 'xyz' }],
      loadCases: [{ name: 'down', loads: [{ patch: 'tip', force: [0, 0, -1000] }] }],
      goal: { minimize: 'compliance', volumeFraction: 0.4 },
      mesh: { size: 4 },
      ...more,
    },
    new Map(),
  );

/** An eighth of a body, held on the three planes through the origin. */
export const octant = (designSpace: Shape, patches: Study['patches'], more: Partial<Study>): Promise<Model> =>
  beam({
    designSpace,
    patches: {
      ...Object.fromEntries(
        [...'xyz'].map((axis, k) => [
          axis,
          { facesWithin: box([-1, -1, -1], [0, 1, 2].map((i) => (i === k ? 0.01 : 999)) as Vec3), keep: 0 },
        ]),
      ),
      ...patches,
    },
    supports: [...'xyz'].map((axis) => ({ patch: axis, fix: axis })),
    ...more,
  });

export const sphere = (radius: number): Shape => ({ sphere: { center: [0, 0, 0], radius } });

export async function runToEnd(model: Model, options: Partial<OptimizeOptions> = {}) {
  const records: IterationRecord[] = [];
  const run = optimize(model, { verify: false, ...options });
  for (let next = await run.next(); ; next = await run.next()) {
    if (next.done) return { result: next.value, records, design: records.map((record) => record.design) };
    records.push(next.value);
  }
}

/** Without what depends on the machine's speed. */
export const untimed = (value: unknown) =>
  JSON.parse(JSON.stringify(value, (key, x) => (key === 'seconds' ? 0 : x)));

/** What a project would give to go on after that iteration. */
export function resumption(records: IterationRecord[], iteration: number): Resumption {
  const { checkpoint, arrays, figures } = records[iteration];
  const designOf = (last: number) => records.slice(0, last + 1).map(({ design }) => design);
  const best = figures.bestIteration === undefined ? undefined : designOf(figures.bestIteration);
  return {
    design: designOf(iteration),
    checkpoint,
    arrays,
    before: iteration ? designOf(iteration - 1) : undefined,
    best,
  };
}

/** True if each directed edge occurs once, and its reverse too. */
export function isClosedManifold(triangles: ArrayLike<number>): boolean {
  const edges = new Set<number>();
  const key = (i: number, j: number) => triangles[i] * 2 ** 26 + triangles[j];
  const next = (i: number) => (i % 3 === 2 ? i - 2 : i + 1);
  for (let i = 0; i < triangles.length; i++) edges.add(key(i, next(i)));
  return edges.size === triangles.length && Array.from(triangles).every((_, i) => edges.has(key(next(i), i)));
}

/** Uniform numbers in [0, 1) from a seed. */
export function randomFrom(seed: number): () => number {
  let state = Math.imul(seed, 0x9e3779b1);
  return () => {
    state = (state + 0x6d2b79f5) | 0;
    const mixed = Math.imul(state ^ (state >>> 15), 0x85ebca6b);
    return ((mixed ^ (mixed >>> 13)) >>> 0) / 2 ** 32;
  };
}

/** A random turn, about z alone if it is `upright`, and a far shift. */
export function randomMotion(random: () => number, upright = false) {
  const q = [0, 1, 2, 3].map((k) => (random() - 0.5) * +(!upright || k % 3 === 0));
  const [w, x, y, z] = q.map((value) => value / Math.hypot(...q));
  const rows = [
    [1 - 2 * (y * y + z * z), 2 * (x * y - w * z), 2 * (x * z + w * y)],
    [2 * (x * y + w * z), 1 - 2 * (x * x + z * z), 2 * (y * z - w * x)],
    [2 * (x * z - w * y), 2 * (y * z + w * x), 1 - 2 * (x * x + y * y)],
  ];
  const shift = rows.map(() => 1e5 * (random() - 0.5));
  const turn = (v: ArrayLike<number>) =>
    rows.map((row) => row[0] * v[0] + row[1] * v[1] + row[2] * v[2]) as Vec3;
  const move = (points: Float64Array) =>
    points.map((_, i) => turn(points.subarray(i - (i % 3), i - (i % 3) + 3))[i % 3] + shift[i % 3]);
  return { turn, move };
}

/** The model after a rigid motion. Its supports must mean the same after that, and its fluids name their gravity. */
export function moved(model: Model, seed: number, upright = false): Model {
  const { turn, move } = randomMotion(randomFrom(seed), upright);
  const carry = (key: string, value: Vec3) => {
    if (['force', 'moment', 'bearing', 'acceleration', 'axis', 'gravity'].includes(key)) return turn(value);
    return ['at', 'point', 'level'].includes(key) ? [...move(Float64Array.from(value))] : value;
  };
  const { loadCases, masses } = model.study;
  return {
    ...model,
    study: { ...model.study, ...JSON.parse(JSON.stringify({ loadCases, masses }), carry) },
    domain: { ...model.domain, positions: move(model.domain.positions) },
  };
}
