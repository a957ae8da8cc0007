import { expect, test } from 'vitest';
import type { Goal } from '../../responses/goal.ts';
import { Controller } from './controller.ts';
import { endOf, isBetter } from './ending.ts';
import { type ControlState, freshState, type Standing } from './state.ts';
import { PRICED } from './tuning.ts';

/** Its evaluation is just its pressure. */
const limit: object = { local: true, emphasize: () => {}, pressure: (pressure: number) => pressure };
const follow = (controller: Controller, design: Standing, pressure = 0) =>
  controller.multipliers.follow(design, pressure as never);
const controllerOf = (volume: number | undefined, limits: number, state: Partial<ControlState> = {}) =>
  new Controller({ volume, limits: Array.from({ length: limits }, () => limit) } as Goal, undefined, {
    ...freshState(),
    ...state,
  });
const standing = (objective: number, uses: number[], volume = 100) =>
  ({ objective, volume, limits: uses.map((use) => ({ use })) }) as Standing;

test.each([
  [15, 0.98, 1.04, 'settled'],
  [15, 0.9, 1.04, undefined],
  [30, 0.9, 1.04, 'settled'],
  [30, 0.78, 1.6, undefined],
  [60, 0.78, 1.6, 'restless'],
  [59, 1.01, 1, undefined],
  [60, 1.01, 1, 'restless'],
])(
  'after %i iterations at rest, a best design of use %f and %f times the mass ends as %s',
  (resting, use, mass, end) => {
    const controller = controllerOf(undefined, 1, { iteration: 90, resting });
    expect(endOf(controller, standing(1, [1.02]), standing(mass, [use]))).toBe(end);
  },
);

test('a design that misses its limits or its volume is worse than any that does not', () => {
  const controller = controllerOf(100, 1);
  const ranked = [standing(5, [1]), standing(6, [0.5]), standing(1, [0.9], 101), standing(1, [1.2])];
  ranked.forEach((one, i) =>
    ranked.forEach((other, j) => expect(isBetter(controller, one, other)).toBe(i < j)),
  );
});

test('at a given volume a limit gains weight while it is exceeded, and loses it while it has room', () => {
  const controller = controllerOf(100, 2);
  for (let i = 0; i < 40; i++) follow(controller, standing(1, [1.2, 0.7]));
  const [ofCompliance, exceeded, slack] = controller.multipliers.weights;
  expect(ofCompliance).toBeCloseTo(0.3, 9);
  expect([exceeded, slack]).toEqual([expect.closeTo(0.7, 9), 0]);
  for (let i = 0; i < 40; i++) follow(controller, standing(1, [0.7, 0.7]));
  expect(controller.multipliers.weights[0]).toBe(1);
});

test('under a local limit the price of the volume falls with the pressure, and not with the spike of one node', () => {
  const priceAt = (use: number, pressure: number) => {
    const controller = controllerOf(undefined, 1);
    follow(controller, standing(1, [use]), pressure / PRICED.caution);
    return controller.next(standing(1, [use])).price!.multiplier;
  };
  expect(priceAt(1.5, 0.7)).toBeCloseTo(1, 9);
  expect(priceAt(0.9, 0.7)).toBeCloseTo(1, 9);
  expect(priceAt(0.9, 1.7)).toBeCloseTo(0.5, 9);
});
