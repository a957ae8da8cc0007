import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { loadStudy } from '../../src-main/load-study.ts';
import { parseStudy, type PatchSelector, type Shape, type Study } from '../../src-shared/study.ts';
import { add, boundsOf, type Vec3 } from '../../src-shared/vector.ts';
import { describeFaces, smallestHoleRadius } from '../geometry/face-shapes.ts';
import { enclosedVolume, surfaceArea } from '../geometry/measure.ts';
import { binaryStl } from '../geometry/testing/files.ts';
import { box, cylinder, expectSolid, rotated, shellCount, sphere, tube } from '../geometry/testing/solids.ts';
import { labelCount, soupOf, subsetOf, type Soup } from '../geometry/topology.ts';
import { buildModel } from './build-model.ts';
import type { Model } from './model.ts';
import { boxSurface } from './primitives.ts';
import { shapeSurface } from './shapes.ts';

const block = box([0, 0, 0], [100, 40, 20]);
const bushing: Shape = {
  difference: [cylinder([0, 0, 0], [0, 0, 30], 20), cylinder([0, 0, -1], [0, 0, 31], 10)],
};
const surfaceOf = (shape: Shape) => shapeSurface(shape, new Map());

function build(
  designSpace: Shape,
  patches: Record<string, PatchSelector>,
  files: Record<string, Soup> = {},
  more: Partial<Study> = {},
) {
  const study = parseStudy({
    version: 1,
    name: 'Test',
    material: 'A356-T6',
    designSpace,
    patches,
    supports: [],
    loadCases: [],
    ...more,
  });
  return buildModel(study, new Map(Object.entries(files).map(([name, soup]) => [name, binaryStl(soup)])));
}

const patchOf = ({ domain, patches }: Model, index = 0) => subsetOf(domain, [...patches[index].triangles]);

/** Also checks that cutting left the solid as it was, and the patch in one piece. */
function expectArea(model: Model, area: number, tolerance: number): void {
  expectSolid(model.domain, model.designVolume);
  expect(Math.abs(surfaceArea(patchOf(model)) / area - 1)).toBeLessThan(tolerance);
  expect(shellCount(patchOf(model))).toBe(1);
}

describe('shapes', () => {
  test('have their exact volumes to within the chords', async () => {
    expectSolid(await surfaceOf(sphere([1, 2, 3], 5)), (500 * Math.PI) / 3, 1e-3);
    expectSolid(await surfaceOf(cylinder([1, 2, 3], [4, 6, 15], 2)), 52 * Math.PI, 2e-4);
    expectSolid(await surfaceOf({ intersection: [block, sphere([0, 0, 0], 6)] }), 36 * Math.PI, 1e-3);
  });

  test('keep double precision through a Boolean far from the origin', async () => {
    const far = (point: Vec3): Vec3 => add(point, [1e6 + 0.1, -2e6 + 0.3, 0.7]);
    const surface = await surfaceOf({
      difference: [box(far([0, 0, 0]), far([10, 10, 10])), box(far([3.3, -1e5, -1e5]), [1e7, 1e7, 1e7])],
    });
    expect(boundsOf(surface.positions)).toEqual({ min: far([0, 0, 0]), max: far([3.3, 10, 10]) });
  });

  test('number their faces by operand, split what is cut apart and merge what is flush', async () => {
    const slotted = await surfaceOf({ difference: [block, box([40, -1, 10], [50, 41, 21])] });
    expect(describeFaces(slotted).map(({ area }) => Math.round(area))).toEqual([
      800, 800, 1900, 1900, 4000, 1600, 2000, 400, 400, 400,
    ]);
    expect(labelCount((await surfaceOf({ union: [block, box([100, 0, 0], [120, 40, 20])] })).faceIds)).toBe(
      6,
    );
  });

  test('may not be empty', async () => {
    const apart: Shape = { intersection: [block, sphere([0, 0, 90], 1)] };
    await expect(build(apart, {})).rejects.toThrow('designSpace: the shape is empty');
    expectSolid(await surfaceOf({ union: [apart, block] }), 80_000);
  });
});

describe('within', () => {
  test('takes exactly the surface inside any box, and patches may overlap (seed 11)', async () => {
    const size = [100, 40, 20];
    const interval = fc
      .tuple(fc.integer({ min: -3, max: 9 }), fc.integer({ min: 1, max: 13 }))
      .filter(([a, b]) => a < b);
    const window = fc
      .tuple(interval, interval, interval)
      .filter((all) => all.some(([a, b]) => a <= 0 || b >= 10));
    const property = fc.property(fc.array(window, { minLength: 1, maxLength: 4 }), async (windows) => {
      const corner = (intervals: number[][], end: number) =>
        intervals.map((ends, k) => (ends[end] * size[k]) / 10) as Vec3;
      const model = await build(
        block,
        Object.fromEntries(windows.map((w, i) => [`p${i}`, { within: box(corner(w, 0), corner(w, 1)) }])),
      );
      expectSolid(model.domain, 80_000);
      windows.forEach((intervals, i) => {
        const spans = intervals.map(([a, b], k) => ((Math.min(b, 10) - Math.max(a, 0)) * size[k]) / 10);
        const sides = intervals.map(
          ([a, b], k) => (Number(a <= 0) + Number(b >= 10)) * spans[(k + 1) % 3] * spans[(k + 2) % 3],
        );
        expect(surfaceArea(patchOf(model, i))).toBeCloseTo(sides[0] + sides[1] + sides[2], 7);
      });
    });
    await fc.assert(property, { seed: 11, numRuns: 100 });
  });

  test('follows round borders', async () => {
    expectArea(
      await build(block, { p: { within: cylinder([30, 20, 19], [30, 20, 21], 8) } }),
      64 * Math.PI,
      3e-4,
    );
    expectArea(await build(block, { p: { within: sphere([30, 20, 23], 5) } }), 16 * Math.PI, 2e-3);
  });

  test('narrows to the side that it faces', async () => {
    expectArea(await build(block, { p: { within: block, facing: [0, 0, -2] } }), 4000, 1e-12);
    const arc = await build(cylinder([0, 0, 0], [0, 0, 30], 20), {
      p: { within: sphere([0, 0, 0], 99), facing: [1, 0, 0] },
    });
    expectArea(arc, (Math.PI / 3) * 20 * 30, 1e-3);
  });

  test('cuts a strip thinner than the chords of the wall', async () => {
    const model = await build(
      { file: 'a.stl' },
      { p: { within: box([0, -30, 11], [30, 30, 11.008]) } },
      { 'a.stl': tube(0, 20, 0, 30, 32) },
    );
    expectArea(model, 16 * 40 * Math.sin(Math.PI / 32) * 0.008, 1e-5);
  });

  test.each([
    [36, 50],
    [90, 24],
    [40, 40],
  ])('takes a bore of %i facets that a pin of %i fills, at an angle', async (bore, pin) => {
    const files = {
      'part.stl': rotated(tube(10, 20, 0, 30, bore), [1, 2, 3], 1),
      'pin.stl': rotated(tube(4, 10, 5, 17, pin, 0.03), [1, 2, 3], 1),
    };
    const model = await build({ file: 'part.stl' }, { p: { within: { file: 'pin.stl' } } }, files);
    expectArea(model, bore * 20 * Math.sin(Math.PI / bore) * 12, 1e-5);
  });

  test('takes the whole bore around a pin that is a hair off its axis', async () => {
    expectArea(
      await build(bushing, { p: { within: cylinder([0.01, 0, 5], [0, 0.01, 15], 10) } }),
      200 * Math.PI,
      1e-3,
    );
  });

  test('leaves a bore that the shape clearly does not reach', async () => {
    await expect(build(bushing, { p: { within: cylinder([0, 0, 5], [0, 0, 9], 9.9) } })).rejects.toThrow(
      'patches.p: the patch selects nothing',
    );
  });

  test('ends exactly where a shape crosses the surface at a shallow angle', async () => {
    const model = await build(bushing, { p: { within: box([19.9, -30, 5], [30, 30, 15]) } });
    expect(boundsOf(patchOf(model).positions).min[0]).toBeCloseTo(19.9, 9);
  });
});

describe('whole faces', () => {
  test('are found by a shape that only just holds them', async () => {
    const model = await build(bushing, {
      p: { facesWithin: cylinder([0, 0, 0], [0, 0, 30], 10) },
      q: { faces: [3] },
    });
    expectArea(model, 600 * Math.PI, 1e-4);
    expect(model.patches[1].triangles).toEqual(model.patches[0].triangles);
  });

  test('are left out if the shape misses their middle', async () => {
    const frame: Shape = { difference: [box([-1, -1, -1], [101, 41, 21]), box([40, 10, -2], [50, 20, 22])] };
    expectArea(await build(block, { p: { facesWithin: frame } }), 5600, 1e-12);
  });

  test('must exist', async () => {
    await expect(build(block, { p: { faces: [0, 6] } })).rejects.toMatchObject({
      path: ['patches', 'p', 'faces', 1],
    });
  });
});

describe('a patch file', () => {
  test('imprints its border on a plane', async () => {
    const sheet = soupOf([10, 5, 20, 40, 5, 20, 10, 25, 20], [0, 2, 1]);
    expectArea(await build(block, { p: { file: 'p.stl' } }, { 'p.stl': sheet }), 300, 1e-9);
  });

  test('imprints its border on a bore that is tessellated otherwise', async () => {
    const sheet = subsetOf(
      tube(10, 20, 5, 15, 40, 0.01),
      Array.from({ length: 10 }, (_, i) => [8 * i + 6, 8 * i + 7]).flat(),
    );
    expectArea(await build(bushing, { p: { file: 'p.stl' } }, { 'p.stl': sheet }), 50 * Math.PI, 1e-3);
  });

  test('warns when much of it is off the surface', async () => {
    const { warnings } = await build(
      block,
      { p: { file: 'p.stl' } },
      { 'p.stl': subsetOf(boxSurface([90, 0, 0], [110, 10, 20]), [10, 11]) },
    );
    expect(warnings).toEqual([expect.stringContaining('50% of the area of p.stl')]);
  });
});

describe('regions', () => {
  const avoid = [box([90, -1, -1], [101, 41, 21])];

  test('avoid trims the domain and its patches, and keeps the face ids', async () => {
    const keep = [box([0, 0, 0], [2, 2, 2]), box([1, 0, 0], [3, 2, 2])];
    const model = await build(
      block,
      { top: { faces: [5] } },
      {},
      { avoid, keep, start: box([0, 0, 0], [5, 5, 5]) },
    );
    expectSolid(model.domain, 72_000);
    expect([
      model.designVolume,
      surfaceArea(patchOf(model)),
      enclosedVolume(model.keep!),
      enclosedVolume(model.start!),
    ]).toEqual([80_000, 3600, 12, 125].map((value) => expect.closeTo(value, 8)));
  });

  test('a bolt that is avoided leaves its bore whole', async () => {
    const bolt = cylinder([0, 0, -5], [0, 0, 35], 10);
    const model = await build(
      { file: 'a.stl' },
      { bore: { facesWithin: bolt } },
      { 'a.stl': tube(10, 20, 0, 30, 50) },
      { avoid: [bolt] },
    );
    expect(surfaceArea(patchOf(model)) / (600 * Math.PI)).toBeCloseTo(1, 3);
  });

  test('avoid may not remove a patch or everything', async () => {
    await expect(build(block, { end: { faces: [1] } }, {}, { avoid })).rejects.toThrow(
      'patches.end: "avoid" removes all',
    );
    await expect(build(block, {}, {}, { avoid: [block] })).rejects.toThrow('cover the whole design space');
  });
});

const examples = join(import.meta.dirname, '../../examples');
test.each(readdirSync(examples).filter((name) => name.endsWith('.json')))(
  'the mesh size of %s resolves its bores',
  async (name) => {
    const { study, files } = await loadStudy(join(examples, name));
    const { domain, designVolume, warnings } = await buildModel(study, files);
    expectSolid(domain, designVolume);
    expect(warnings).toEqual([]);
    expect(smallestHoleRadius(domain) ?? Infinity).toBeGreaterThan(2.5 * study.mesh!.size!);
  },
);
