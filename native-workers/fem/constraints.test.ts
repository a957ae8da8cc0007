/** Supports that the study file does not have, against exact solutions on a mesh that lies askew. */
import { afterAll, describe, expect, test } from 'vitest';
import type { Study } from '../../src-shared/study.ts';
import {
  AXES,
  add,
  distance,
  dot,
  normalize,
  pointAt,
  scale,
  subtract,
  type Vec3,
} from '../../src-shared/vector.ts';
import { meshChosenDesign } from '../engine.ts';
import { box, cylinder } from '../geometry/testing/solids.ts';
import type { Model } from '../model/model.ts';
import { Pool } from '../runtime/pool.ts';
import { material, octant, randomFrom, randomMotion } from '../testing/studies.ts';
import { Constraints } from './constraints.ts';
import { LinearSystem } from './linear-system.ts';
import { forceLoad } from './loads/force.ts';
import type { Restraint, Support } from './supports/support.ts';
import { nodalAreas, patchSurface } from './surface-integral.ts';

const { youngsModulus: E, poissonsRatio: nu } = material;
const { turn } = randomMotion(randomFrom(1));
const pool = new Pool(1);
afterAll(() => pool.close());

const loading = (patch: string, pressure: number, size: number): Partial<Study> => ({
  loadCases: [{ name: 'load', loads: [{ patch, pressure }] }],
  mesh: { size },
});

/** Supports, loads and expected values are given in the part's own axes. */
function askew(model: Model, order: 1 | 2) {
  const { problem, design } = meshChosenDesign(pool, model, { order }, order);
  const part = order === 1 ? design : problem.curve(design);
  const pointOf = (node: number) => pointAt(part.mesh.positions, node);
  const nodes = Array.from({ length: part.mesh.positions.length / 3 }, (_, node) => node);
  const turned = (vectors: Float64Array) =>
    Float64Array.from(nodes.flatMap((node) => turn(pointAt(vectors, node))));
  const mesh = { ...part.mesh, positions: turned(part.mesh.positions) };
  const roller = (patch: string, along: (point: Vec3) => Vec3, field?: (point: Vec3) => Vec3): Support => ({
    patch,
    restraints: (own) =>
      own.map((node): Restraint => {
        const direction = along(pointOf(node));
        return { node, direction: turn(direction), value: field && dot(direction, field(pointOf(node))) };
      }),
  });
  const solve = (supports: Support[], forces: Float64Array, homogeneous = false) =>
    pool.heap.scope(() => {
      const system = new LinearSystem(pool, mesh, Constraints.on(mesh, supports));
      const {
        displacements: [u],
        compliances: [compliance],
        iterations,
      } = system.solve([turned(forces)], { residual: 1e-10 }, { homogeneous });
      const errorFrom = (field: (point: Vec3) => Vec3) =>
        Math.max(...nodes.map((node) => distance(pointAt(u, node), turn(field(pointOf(node))))));
      return {
        compliance,
        iterations,
        errorFrom,
        ...system.reactions(u, turned(forces)),
        ...system.stresses(u),
      };
    });
  const [forces] = problem.forces(part);
  const upright = pool.heap.scope(() =>
    new LinearSystem(pool, part.mesh, part.constraints[0]).solve([forces], { residual: 1e-10 }),
  );
  const planes = AXES.map((axis, k) => roller('xyz'[k], () => axis));
  return { part, forces, planes, roller, solve, uprightIterations: upright.iterations };
}

describe.each([1, 2] as const)('at order %i', async (order) => {
  const [long, area, stress] = [50, 13 * 17, 10];
  const pull = stress * area;
  const end = { facesWithin: box([49, -1, -1], [51, 99, 99]) };
  const model = await octant(box([0, 0, 0], [long, 13, 17]), { end }, loading('end', -stress, 1.5 * order));
  const { part, forces, planes, roller, solve, uprightIterations } = askew(model, order);
  const stretched = ([x, y, z]: Vec3): Vec3 => scale([x, -nu * y, -nu * z], stress / E);
  const work = (pull * long * stress) / E;
  const none: Vec3 = [0, 0, 0];

  function expectTension(
    solved: ReturnType<typeof solve>,
    reactions: Vec3[],
    field = stretched,
    compliance = work,
  ) {
    expect(solved.errorFrom(field)).toBeLessThan(1e-9);
    expect(solved.compliance / compliance).toBeCloseTo(1, 7);
    expect(Math.max(...solved.vonMises.map((value) => Math.abs(value - stress)))).toBeLessThan(1e-3);
    solved.supports.forEach(({ force }, s) => expect(distance(force, turn(reactions[s]))).toBeLessThan(1e-4));
    expect(distance(solved.reaction, turn(reactions.reduce(add)))).toBeLessThan(1e-4);
    expect(solved.iterations).toBeLessThan(1.3 * uprightIterations);
  }

  test('a bar between frictionless planes is in even tension', () => {
    expectTension(solve(planes, forces), [[-pull, 0, 0], none, none]);
  });

  test('a prescribed stretch takes its force, and a homogeneous solve leaves it out', () => {
    const supports = [...planes, roller('end', () => AXES[0], stretched)];
    const unloaded = forces.map(() => 0);
    expectTension(solve(supports, unloaded), [[-pull, 0, 0], none, none, [pull, 0, 0]]);
    expect(solve(supports, unloaded, true).errorFrom(() => none)).toBe(0);
  });

  test('an inclined roller turns a load across the bar into tension', () => {
    const normal = normalize([2, 1, -1]);
    const push = scale(normal, pull / normal[0]);
    const across = forces.map(() => 0);
    forceLoad(patchSurface(model, 'end'), subtract([pull, 0, 0], push), none).addForces(across, part);
    expectTension(solve([...planes, roller('end', () => normal, stretched)], across), [
      [-pull, 0, 0],
      none,
      none,
      push,
    ]);
  });

  test.each([1e3, 1e9])('a bar on springs of %d N/mm moves by F/k more', (total) => {
    const springs: Support = {
      patch: 'x',
      restraints: (_, surface) =>
        [...nodalAreas(surface)].map(([node, share]) => ({
          node,
          direction: turn(AXES[0]),
          stiffness: (total * share) / area,
        })),
    };
    const field = (point: Vec3) => add(stretched(point), [pull / total, 0, 0]);
    expectTension(
      solve([springs, ...planes.slice(1)], forces),
      [[-pull, 0, 0], none, none],
      field,
      work + pull ** 2 / total,
    );
  });

  test('two displacements for one direction are refused', () => {
    const shifted = roller(
      'end',
      () => AXES[1],
      () => [0, 1, 0],
    );
    expect(() => solve([...planes, shifted], forces)).toThrow(
      /"end" and "y" prescribe different displacements/,
    );
  });

  test('a ring under pressure in a frictionless housing is as Lamé says', async () => {
    const [a, b] = [10, 20];
    const rod = (radius: number) => cylinder([0, 0, -1], [0, 0, 7], radius);
    const ring = { intersection: [{ difference: [rod(b), rod(a)] }, box([0, 0, 0], [30, 30, 6])] };
    const patches = {
      bore: { facesWithin: rod(a + 0.1) },
      rim: { within: { difference: [rod(b + 1), rod(b - 0.05)] } },
    };
    const own = askew(await octant(ring, patches, loading('bore', 1, order)), order);
    const radial = ([x, y]: Vec3) => normalize([x, y, 0]);
    const solved = own.solve([...own.planes, own.roller('rim', radial)], own.forces);
    // In plane stress u = c (b²/r − r), and the rim presses with 2Ec / (1 − ν²).
    const c = (1 - nu ** 2) / E / (1 + nu + ((1 - nu) * b ** 2) / a ** 2);
    const rim = (-2 * E * c * b * 6) / (1 - nu ** 2);
    const exact = c * (b ** 2 - a ** 2) * 3 * Math.PI;
    expect(Math.abs(solved.compliance / exact - 1)).toBeLessThan(order === 1 ? 0.01 : 0.001);
    expect(distance(solved.supports[3].force, turn([rim, rim, 0]))).toBeLessThan(0.01 * Math.abs(rim));
    expect(solved.iterations).toBeLessThan(1.3 * own.uprightIterations);
  });
});
