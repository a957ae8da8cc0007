import { expect, test } from 'vitest';
import type { Casting, Study } from '../../../src-shared/study.ts';
import { pointAt, type Vec3 } from '../../../src-shared/vector.ts';
import { checkCastability } from '../../casting/castability/castability.ts';
import { castingSkin } from '../../casting/castability/skin.ts';
import { meshDesign } from '../../engine.ts';
import { box, cylinder } from '../../geometry/testing/solids.ts';
import { fromDeltas } from '../../levelset/changes.ts';
import { toLattice } from '../../levelset/lattice.ts';
import { interpolate } from '../../levelset/level-set.ts';
import { beam, runToEnd } from '../../testing/studies.ts';

const across: Vec3 = [0, 1, 0];
const draw = { direction: across, mould: 'split' as const };

async function castBeam(casting: Casting, more: Partial<Study> = {}) {
  const model = await beam({ casting, ...more });
  const { result, design } = await runToEnd(model);
  expect(result).toMatchObject({ status: 'converged' });
  const mesh = await meshDesign(model, { order: 2, design });
  const skin = castingSkin(model, mesh);
  const holes = 1 - (skin.nodes.length - skin.triangles.length / 6) / 2;
  return { model, mesh, skin, result, holes };
}

test.each<Casting>([
  { draw: { direction: [0, 1, 0], mould: 'split' }, draftAngle: 2, minWall: 6 },
  { draw: { direction: [0, 0, 1], mould: 'single' } },
  { maxWall: 12 },
  {},
])('a run with casting %j meets it', async (casting) => {
  // A small patch amid a wall along the draw would leave a strip of that wall without draft.
  const patches = { ...(await beam()).study.patches, tip: { facesWithin: box([79, -1, -1], [81, 33, 41]) } };
  const cast = await beam({ casting, patches, mesh: { size: 2.5 } });
  const { result, design } = await runToEnd(cast);
  expect(result.status, result.reason).toBe('converged');
  expect(checkCastability(cast, await meshDesign(cast, { order: 1, design })).voids).toEqual([]);
});

test('a casting constraint that cannot be met is said so', async () => {
  const { result } = await runToEnd(
    await beam({
      casting: { maxWall: 12 },
      keep: [box([20, 0, 0], [50, 32, 30])],
      goal: { minimize: 'compliance', volumeFraction: 0.6 },
    }),
  );
  expect(result.status).toBe('infeasible');
  expect(result.reason).toMatch(/cannot be cast as asked/);
});

test('without through-holes a web closes the windows of a truss', async () => {
  const truss: Partial<Study> = {
    designSpace: box([0, 8, -20], [80, 24, 60]),
    goal: { minimize: 'compliance', volumeFraction: 0.3 },
    start: { difference: [box([0, 8, -20], [80, 24, 60]), cylinder([30, 0, 20], [30, 40, 20], 14)] },
    mesh: { size: 2.5 },
  };
  expect((await castBeam({ draw, throughHoles: false }, truss)).holes).toBe(0);
});

test('a flat parting holds where it is put, and the machined faces stay exact', async () => {
  const parting: Vec3 = [0, 10, 0];
  const { model, mesh, skin } = await castBeam({ draw: { ...draw, parting }, draftAngle: 2, fillet: 3 });
  expect(checkCastability(model, mesh)).toMatchObject({ draw: { parting }, unmet: [] });
  const elsewhere = {
    ...model,
    study: { ...model.study, casting: { draw: { ...draw, parting: [0, 31, 0] as Vec3 } } },
  };
  expect(checkCastability(elsewhere, mesh).undercut.share).toBeGreaterThan(0.02);
  const onWall = [...skin.triangles].filter(
    (_, i) => skin.machined[Math.floor(i / 3)] && skin.normals[i - (i % 3)] < -0.999,
  );
  expect(onWall.length).toBeGreaterThan(100);
  for (const vertex of onWall) expect(Math.abs(pointAt(skin.positions, vertex)[0])).toBeLessThan(0.01);
});

test('the rim of a pocket that is square to the draw leaves no undercut', async () => {
  const { model, mesh } = await castBeam(
    { draw },
    {
      avoid: [{ sphere: { center: [30, 16, 2], radius: 12 } }],
      goal: { minimize: 'compliance', volumeFraction: 0.7 },
    },
  );
  expect(checkCastability(model, mesh).undercut.share).toBeLessThan(0.0005);
});

test('the deep ribs of a single mould do not taper below the least wall', async () => {
  const casting: Casting = { draw: { direction: [0, 0, 1], mould: 'single' }, draftAngle: 3, minWall: 6 };
  const { model, mesh } = await castBeam(casting, {
    goal: { minimize: 'compliance', volumeFraction: 0.4 },
    mesh: { size: 2.5 },
  });
  expect(checkCastability(model, mesh).walls.least.thickness).toBeGreaterThan(4.5);
});

test('a single mould keeps an arm whose underside is a step higher', async () => {
  const designSpace = { union: [box([0, 0, 0], [24, 32, 40]), box([0, 6, 0], [80, 26, 40])] };
  const casting: Casting = { draw: { direction: across, mould: 'single' } };
  const { records } = await runToEnd(await beam({ designSpace, casting, optimizer: { maxIterations: 1 } }));
  expect(records[0].figures.volumeFraction).toBeGreaterThan(0.98);
});

test('draft cuts no slot above a step of the underside', async () => {
  const designSpace = { union: [box([0, 0, 0], [24, 32, 40]), box([0, 6, 0], [80, 32, 40])] };
  const casting: Casting = { draw: { direction: across, mould: 'single' }, draftAngle: 5 };
  const { design } = await runToEnd(await beam({ designSpace, casting, optimizer: { maxIterations: 1 } }));
  const { lattice, levelSet } = fromDeltas(design.slice(0, 1));
  for (const x of [21, 22, 23, 24, 25])
    expect(interpolate(levelSet, ...pointAt(toLattice(lattice, [x, 26, 20]), 0))).toBeLessThan(-1);
});

test('a wall that is too thick is thinned, though no hole may open and it carries the load', async () => {
  const { model, mesh } = await castBeam({ maxWall: 17 }, { optimizer: { holes: false } });
  expect(checkCastability(model, mesh).walls.thickShare).toBeLessThan(0.001);
});

test('a block that is too thick gets a pocket that the mesh shows, and not a crack', async () => {
  const { model, mesh } = await castBeam(
    { draw: { ...draw, mould: 'single' }, draftAngle: 1, maxWall: 27.13 },
    {
      designSpace: box([-76.2, -16, -20.7], [0, 16, 20.7]),
      material: 'AZ91D',
      patches: {
        wall: { faces: [1], keep: 0 },
        tip: { within: { sphere: { center: [-76.2, 0, 12.42], radius: 8.74 } }, keep: 3.6 },
      },
      loadCases: [
        { name: 'tip', weight: 0.62, loads: [{ patch: 'tip', force: [226, 0, -425] }] },
        { name: 'shock', loads: [{ acceleration: [502, -4434, -1741] }] },
      ],
      goal: { minimize: 'compliance', volumeFraction: 0.73 },
      mesh: { size: 3.6 },
    },
  );
  expect(checkCastability(model, mesh).walls.thickShare).toBeLessThan(0.005);
});

/** The undercut of the start design. */
async function firstUndercut(more: Partial<Study>) {
  const model = await beam({ ...more, optimizer: { maxIterations: 1 } });
  const design = (await runToEnd(model)).design.slice(0, 1);
  return checkCastability(model, await meshDesign(model, { order: 2, design })).undercut.share;
}

test('a kept ball stands on a column as wide as itself', async () => {
  const share = await firstUndercut({
    casting: { draw: { direction: [0, 0, 1], mould: 'single' } },
    start: box([0, 0, 0], [80, 32, 14]),
    keep: [{ sphere: { center: [40, 16, 29], radius: 9 } }],
  });
  expect(share).toBeLessThan(0.0005);
});

test('a wall that leans a little over a flat parting leaves no undercut', async () => {
  const casting: Casting = { draw: { direction: [0, 1, 0.03], mould: 'split', parting: [40, 16, 20] } };
  expect(await firstUndercut({ casting })).toBeLessThan(0.001);
});

test('a cavity in the design space gets a print for its core, and the run says where', async () => {
  const { model, mesh, result } = await castBeam(
    {},
    {
      avoid: [{ sphere: { center: [16, 16, 27], radius: 7 } }],
      goal: { minimize: 'compliance', volumeFraction: 0.85 },
    },
  );
  expect(result.warnings.join()).toMatch(/encloses a cavity.* 8 mm is kept open from .* to \([\d., ]+, 40\)/);
  expect(checkCastability(model, mesh).voids).toEqual([]);
});

test('fillets take the sharp edges off the cast faces', async () => {
  const sharpEdges = async (fillet?: number) => {
    const { skin } = await castBeam({ fillet }, { mesh: { size: 3 } });
    const sides = new Map<string, number>();
    let count = 0;
    skin.triangles.forEach((from, i) => {
      const [t, to] = [Math.floor(i / 3), skin.triangles[i % 3 === 2 ? i - 2 : i + 1]];
      const other = sides.get(`${to} ${from}`);
      sides.set(`${from} ${to}`, t);
      if (other === undefined || skin.machined[t] || skin.machined[other]) return;
      count += +(
        pointAt(skin.normals, t).reduce((sum, x, k) => sum + x * skin.normals[3 * other + k], 0) < 0.7
      );
    });
    return count;
  };
  expect(await sharpEdges(3)).toBeLessThan(0.2 * (await sharpEdges()));
});

test('a run says what doing without a core has cost, and machined faces keep the metal', async () => {
  const grooved: Partial<Study> = {
    designSpace: { difference: [box([0, 0, 0], [80, 32, 40]), box([-1, 8, 26], [70, 24, 41])] },
    goal: { minimize: 'compliance', volumeFraction: 0.45 },
    optimizer: { maxIterations: 1 },
  };
  const drawn = await runToEnd(await beam({ ...grooved, casting: { draw } }));
  expect(drawn.result.warnings.join()).toMatch(
    /undercuts along the draw.*compliance rises by.* 1[56]000 mm³ of core/,
  );
  const model = await beam(grooved);
  const machined = [...new Set(model.domain.faceIds)];
  const cored = await runToEnd(await beam({ ...grooved, casting: { draw, machined } }));
  expect(cored.result.warnings.join()).not.toMatch(/undercuts/);
  expect(cored.records[0].figures.volumeFraction).toBeCloseTo(1, 2);
  // One wall of the groove has to go.
  expect(drawn.records[0].figures.volumeFraction).toBeCloseTo(1 - (8 * 14 * 70) / model.designVolume, 1);
});

test.each<[Casting, RegExp]>([
  [{ draw: { ...draw, parting: [0, 50, 0] } }, /parting.*18 mm outside the design space/],
  [{ machined: [99] }, /machined.*no face 99/],
])('%j is refused', async (casting, cause) => {
  await expect(async () => runToEnd(await beam({ casting }))).rejects.toThrow(cause);
});
