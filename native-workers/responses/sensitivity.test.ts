import { expect, test } from 'vitest';
import { materials } from '../../src-shared/materials.ts';
import type { Load, Study } from '../../src-shared/study.ts';
import { add, cross, dot, length, pointAt, scale, subtract, type Vec3 } from '../../src-shared/vector.ts';
import { modalOf } from '../analysis/modes/modes.ts';
import { solvePart } from '../analysis/solve.ts';
import { residualStress } from '../casting/residual-stress.ts';
import { meshChosenDesign } from '../engine.ts';
import { brittleStress, principalStress } from '../fem/elasticity.ts';
import { box } from '../geometry/testing/solids.ts';
import { sixVolumes } from '../mesh/tet-mesh.ts';
import type { Problem } from '../problem/problem.ts';
import { withPool } from '../runtime/pool.ts';
import { beam, material, randomFrom } from '../testing/studies.ts';
import { compliance } from './compliance.ts';
import { limitsOf } from './goal.ts';
import { mass } from './mass.ts';
import type { Evaluation, Response } from './response.ts';
import { sensitivityOf } from './sensitivity.ts';

const EXACT = { residual: 1e-10 };
/** In mm. */
const STEP = 0.02;
const force: Load = { patch: 'tip', force: [-3000, 500, -1000] };
const { thermal } = materials[0];
const masses: Study['masses'] = [{ patch: 'tip', mass: 0.1, at: [100, 10, 30] }];
const spin: Load = { rotation: { point: [-20, 0, 0], axis: [0, 1, 2], rpm: 9000 } };
const wrung: Load[] = [
  { patch: 'tip', force: [-20_000, 0, 0] },
  { patch: 'tip', moment: [150_000, 0, 0] },
];

/** The share of the norm that comes from nodes where both principal stresses count. */
function mixedShare({ solved }: Evaluation): number {
  const { stress } = solved.cases[0];
  let [mixed, all] = [0, 0];
  for (let at = 0; at < stress.length; at += 6) {
    const [greatest, least] = [principalStress(stress, at, 0), principalStress(stress, at, 1)];
    const part = brittleStress(stress, at) ** 12;
    all += part;
    if (greatest > 0 && greatest < -least) mixed += part;
  }
  return mixed / all;
}

interface Case {
  name: string;
  cases: Load[][];
  brittle?: boolean;
  cooled?: boolean;
  more?: Partial<Study>;
  inertiaRelief?: boolean;
}

/** For each response, the relative error of its sensitivity along a rough motion of the surface. */
async function errorsOf(
  { cases, brittle, cooled, more, inertiaRelief }: Case,
  size: number,
  responsesOf: (problem: Problem) => Response[],
) {
  const model = await beam({
    designSpace: {
      difference: [box([0, 0, 0], [80, 32, 40]), { sphere: { center: [30, 10, 38], radius: 14 } }],
    },
    material: { ...material, yieldStrength: 200, brittle, thermal },
    goal: {
      minimize: 'mass',
      safetyFactor: 2,
      maxDisplacement: 1,
      displacements: [{ patch: 'tip', max: 1, direction: [1, 0, 1] }],
    },
    loadCases: cases.map((loads, i) => ({ name: `${i}`, weight: 1 + i, loads, inertiaRelief })),
    mesh: { size },
    ...more,
  });
  return withPool(2, (pool) => {
    const { problem, design } = meshChosenDesign(pool, model, { order: 1 }, 1);
    expect(problem.lattice.size).toBe(size);
    const { positions, elements, boundary, patches } = design.mesh;
    const nodes = Array.from({ length: positions.length / 3 }, (_, n) => pointAt(positions, n));
    const eigenstrain = Float64Array.from(
      nodes,
      ([x, y, z]) => 2e-4 * Math.sin(x / 9) * Math.cos(y / 11 + z / 7),
    );
    // The derivative of the part's volume by each node.
    const normals = nodes.map((): Vec3 => [0, 0, 0]);
    for (let t = 0; t < boundary.length; t += 3) {
      const [a, b, c] = [0, 1, 2].map((k) => nodes[boundary[t + k]]);
      const share = scale(cross(subtract(b, a), subtract(c, a)), 1 / 6);
      for (const n of boundary.subarray(t, t + 3)) normals[n] = add(normals[n], share);
    }
    // The patches stay, as they do in a run.
    for (const n of patches.flatMap((patch) => [...patch.nodes])) normals[n] = [0, 0, 0];
    const random = randomFrom(1);
    const motion = normals.map((normal) => scale(normal, random() / (length(normal) || 1)));

    const [behind, here, ahead] = [-STEP, 0, STEP].map((distance): Evaluation => {
      const moved = Float64Array.from(nodes.flatMap((point, n) => add(point, scale(motion[n], distance))));
      let volume = 0;
      for (let e = 0; e < elements.length; e += 4)
        volume += sixVolumes(moved, elements[e], elements[e + 1], elements[e + 2], elements[e + 3]) / 6;
      const part = { ...design, volume, mesh: { ...design.mesh, positions: moved } };
      const residual = cooled ? residualStress(problem, part, eigenstrain, EXACT) : undefined;
      const solved = solvePart(problem, part, EXACT);
      const { minFrequency, bucklingFactor } = model.study.goal!;
      const wanted = { modes: minFrequency && 3, buckling: bucklingFactor && 3, tolerance: 1e-10 };
      return { design: part, solved, residual, modal: modalOf(problem, part, solved, wanted) };
    });
    if (cases[0] === wrung) expect(mixedShare(here)).toBeGreaterThan(0.5);
    return responsesOf(problem).map((response) => {
      const { shape } = sensitivityOf(problem, here, [[response, 1]], EXACT);
      const fall =
        shape.reduce((sum, value, n) => sum + value * dot(normals[n], motion[n]), 0) / here.design.volume;
      return (2 * STEP * fall) / Math.log(response.value(behind) / response.value(ahead)) - 1;
    });
  });
}

test.each<Case>([
  { name: 'forces in two load cases', cases: [[force], [{ patch: 'tip', force: [0, 0, 1400] }]] },
  { name: 'a moment', cases: [[{ patch: 'tip', moment: [1e5, 5e4, 0] }]] },
  { name: 'a pressure', cases: [[{ patch: 'tip', pressure: 10 }]] },
  { name: 'a bearing load', cases: [[{ patch: 'tip', bearing: [-3000, 0, 0] }]] },
  { name: 'an acceleration', cases: [[{ acceleration: [0, 2000, 3000] }]] },
  { name: 'a remote force', cases: [[{ patch: 'tip', force: [0, 0, -1000], at: [120, 50, 20] }]] },
  { name: 'a fluid', cases: [[{ patch: 'tip', fluid: { density: 1e7, level: [0, 0, 22] } }]] },
  { name: 'a rotation, with a carried mass', cases: [[spin]], more: { masses } },
  { name: 'a force and a change of temperature', cases: [[force, { temperatureChange: 8 }]] },
  { name: 'inertia relief', cases: [[force]], inertiaRelief: true, more: { supports: [], masses } },
  {
    name: 'a force, on a pivot and springs',
    cases: [[force]],
    more: {
      supports: [
        { patch: 'wall', pivot: 'yz' },
        { patch: 'wall', spring: [3e6, 1e6, 1e6] },
      ],
    },
  },
  { name: 'a force, in a brittle part', cases: [[force]], brittle: true },
  { name: 'tension across a greater compression', cases: [wrung], brittle: true },
  { name: 'a force and an eigenstrain', cases: [[force]], cooled: true },
  { name: 'a force and an eigenstrain, in a brittle part', cases: [[force]], cooled: true, brittle: true },
])('the sensitivity of every response to $name agrees with finite differences', async (one) => {
  const [coarse, ...exact] = await errorsOf(one, 5, (problem) => {
    const limits = limitsOf(problem);
    for (const limit of limits)
      Object.assign(limit, { sharpness: 1, calibration: { base: 1.1, spots: [[6, 6, 9, 1.3]] } });
    return [compliance(problem), mass(problem), ...limits];
  });
  for (const error of exact) expect(Math.abs(error)).toBeLessThan(0.01);
  if (one.brittle || one.cooled) return;
  // That of compliance is the continuum's. Its error is mostly in proportion to the cell, so extrapolation removes it.
  const [fine] = await errorsOf(one, 2.5, (problem) => [compliance(problem)]);
  expect(Math.abs(2 * fine - coarse)).toBeLessThan(0.05);
});

const strut: Partial<Study> = {
  designSpace: box([0, 0, 0], [200, 16, 16]),
  patches: { wall: { faces: [0] }, tip: { faces: [1] } },
  goal: { minimize: 'mass', minFrequency: 100, bucklingFactor: 2 },
};
const thrust: Load = { patch: 'tip', force: [-3000, 0, 0] };

test.each<Case>([
  { name: 'repeated modes', cases: [[thrust]], more: strut },
  {
    name: 'a mass off its patch, in two load cases',
    cases: [[thrust, { acceleration: [-9000, 0, 100] }], [{ patch: 'tip', force: [-4000, 0, 30] }]],
    more: { ...strut, masses: [{ patch: 'tip', mass: 0.1, at: [220, 0, 8] }] },
  },
])('those of the frequency and the buckling factor do so with $name', async (one) => {
  const errors = await errorsOf(one, 4, limitsOf);
  expect(errors).toHaveLength(2);
  for (const error of errors) expect(Math.abs(error)).toBeLessThan(0.01);
});
