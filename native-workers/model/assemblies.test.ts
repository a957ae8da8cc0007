import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parseStudy, type PatchSelector, type Shape, type Study } from '../../src-shared/study.ts';
import { add, type Vec3 } from '../../src-shared/vector.ts';
import { boreOf, describeFaces } from '../geometry/face-shapes.ts';
import { enclosedVolume, surfaceArea } from '../geometry/measure.ts';
import type { Surface } from '../geometry/surface.ts';
import { binaryStl, bytesOf, stepBoxes } from '../geometry/testing/files.ts';
import {
  box,
  cylinder,
  expectSolid,
  mapPoints,
  rotated,
  shellCount,
  sphere,
  tube,
} from '../geometry/testing/solids.ts';
import { concatenate, labelCount, subsetOf, trianglesWhere, type Soup } from '../geometry/topology.ts';
import { buildModel } from './build-model.ts';
import { inspectPart } from './inspect.ts';
import type { Model } from './model.ts';
import { boxSurface } from './primitives.ts';
import { shapeSurface } from './shapes.ts';

function build(
  designSpace: Shape,
  files: Record<string, Uint8Array> = {},
  more: Partial<Study> = {},
): Promise<Model> {
  const study = { version: 1, name: 'Test', material: 'A356-T6', patches: {}, supports: [], loadCases: [] };
  return buildModel(parseStudy({ ...study, designSpace, ...more }), new Map(Object.entries(files)));
}

const buildStl = (soup: Soup): Promise<Model> => build({ file: 'a.stl' }, { 'a.stl': binaryStl(soup) });
const matching = (...patterns: RegExp[]): unknown[] => patterns.map((one) => expect.stringMatching(one));
const faceArea = (surface: Surface, face: number): number =>
  surfaceArea(
    subsetOf(
      surface,
      trianglesWhere(surface, (t) => surface.faceIds[t] === face),
    ),
  );
const blocks = (gap: number): [Vec3, Vec3][] => [
  [
    [0, 0, 0],
    [50, 20, 20],
  ],
  [
    [50 + gap, 0, 0],
    [100, 20, 20],
  ],
];
const unionOf = (boxes: [Vec3, Vec3][]): Shape => ({ union: boxes.map(([min, max]) => box(min, max)) });

describe('play', () => {
  test.each([0.002, 0.02, 0.05])('of %f mm in a file is filled, and faces keep their ids', async (gap) => {
    const files = { 'a.step': bytesOf(stepBoxes(blocks(gap))) };
    const { domain, designVolume, warnings } = await build({ file: 'a.step' }, files);
    expectSolid(domain, 40_000);
    expect([designVolume, surfaceArea(domain)]).toEqual([expect.closeTo(40_000, 6), expect.closeTo(8800, 6)]);
    expect(warnings).toEqual(matching(new RegExp(`^a.step: bonded .* gap of ${gap} mm at \\(50`)));
    const { faces } = await inspectPart('a.step', files['a.step']);
    const outer = faces.filter(({ centre }) => Math.abs(centre[0] - 50) > 1);
    expect(describeFaces(domain)).toMatchObject(
      outer.map(({ id, centre }) => ({ id, kind: 'plane', centre: centre.map((x) => expect.closeTo(x, 1)) })),
    );
  });

  test.each([0.06, 0.5, 1])('ends below %f mm', async (gap) => {
    const { domain, warnings } = await build(unionOf(blocks(gap)));
    expectSolid(domain, 400 * (100 - gap), 1e-9, 2);
    expect(warnings).toEqual([]);
  });

  test('is less in a tiny part', async () => {
    const tiny = (gap: number): Shape => ({
      union: [box([0, 0, 0], [2, 2, 2]), box([2 + gap, 0, 0], [4, 2, 2])],
    });
    expect([
      shellCount((await build(tiny(0.03))).domain),
      shellCount((await build(tiny(0.01))).domain),
    ]).toEqual([2, 1]);
  });

  test('is filled at any angle, and only where the faces meet (seed 5)', async () => {
    const pair = concatenate([boxSurface([0, 0, 0], [40, 40, 10]), boxSurface([10, 0, 10.03], [20, 15, 30])]);
    const turn = fc.tuple(
      fc.integer({ min: 1, max: 9 }),
      fc.integer({ min: -9, max: 9 }),
      fc.integer({ min: 1, max: 60 }),
    );
    const property = fc.property(turn, async ([x, y, angle]) => {
      const { domain } = await buildStl(rotated(pair, [x, y, 2], angle / 10));
      expectSolid(domain, 19_000, 1e-5);
      expect(surfaceArea(domain) / 5800).toBeCloseTo(1, 3);
    });
    await fc.assert(property, { seed: 5, numRuns: 20 });
  });

  test.each([
    ['in the middle of', 0, 96, 71],
    ['against one side of', 0.04, 96, 71],
    ['coarsely tessellated in', 0, 40, 31],
  ])('round a bush %s its bore is filled', async (_, offset, boreFacets, bushFacets) => {
    const bush = mapPoints(tube(4, 9.96, -5, 25, bushFacets, 0.02), (point) => add(point, [offset, 0, 0]));
    const housing = tube(10, 20, 0, 20, boreFacets);
    const { domain, warnings } = await buildStl(rotated(concatenate([housing, bush]), [1, 2, 3], 0.7));
    const inBore =
      (2 / 3) *
      surfaceArea(
        subsetOf(
          bush,
          trianglesWhere(bush, (t) => t % 8 === 2 || t % 8 === 3),
        ),
      );
    const outside = surfaceArea(housing) + surfaceArea(bush) - 2 * inBore;
    expect(shellCount(domain)).toBe(1);
    expect(surfaceArea(domain) / outside).toBeCloseTo(1, 2);
    expect(warnings.join()).toMatch(/bonded separate bodies across a gap of 0.0[345]/);
  });

  test('is filled round a bolt whose head already touches', async () => {
    const plate: Shape = {
      difference: [box([-20, -20, 0], [20, 20, 10]), cylinder([0, 0, -1], [0, 0, 11], 5.03)],
    };
    const bolt: Shape = { union: [cylinder([0, 0, 0], [0, 0, 10], 5), cylinder([0, 0, 10], [0, 0, 14], 8)] };
    const { domain, warnings } = await build({ union: [plate, bolt] });
    expectSolid(domain, 16_000 + 256 * Math.PI, 1e-5);
    expect(surfaceArea(domain)).toBeCloseTo(4800 + 64 * Math.PI, 1);
    expect(warnings).toEqual(matching(/^Design space: bonded .* 0.03 mm/));
  });

  test('leaves no channel where gaps cross', async () => {
    const spans = [
      [0, 19.98],
      [20.02, 40],
    ];
    const { domain } = await build(
      unionOf(
        spans.flatMap(([x, X]) =>
          spans.map(([y, Y]): [Vec3, Vec3] => [
            [x, y, 0],
            [X, Y, 10],
          ]),
        ),
      ),
    );
    expectSolid(domain, 16_000);
    expect(surfaceArea(domain)).toBeCloseTo(4800, 6);
  });

  test('is cut with the bodies, by a difference and by avoid', async () => {
    const { domain } = await build(
      { difference: [unionOf(blocks(0.03)), box([40, -1, 15], [60, 21, 21])] },
      {},
      { avoid: [box([40, -1, -1], [60, 21, 5])] },
    );
    expectSolid(domain, 36_000);
  });

  test('is filled in the start design too', async () => {
    const { start } = await build(box([0, 0, 0], [100, 40, 40]), {}, { start: unionOf(blocks(0.03)) });
    expectSolid(start!, 40_000);
  });

  test('cannot hold a patch', async () => {
    await expect(build(unionOf(blocks(0.03)), {}, { patches: { p: { faces: [1] } } })).rejects.toThrow(
      'patches.p: all of this patch lies in the play',
    );
  });

  test.each<[string, Shape]>([
    [
      'a slit in one body',
      { difference: [box([0, 0, 0], [100, 20, 20]), box([50, -1, 5], [50.03, 21, 21])] },
    ],
    ['boxes that touch', unionOf(blocks(0))],
    [
      'a roller on a plate',
      { union: [box([0, 0, 0], [60, 60, 5]), cylinder([30, 0, 25], [30, 60, 25], 20)] },
    ],
    [
      'a thin roller on a plate',
      { union: [box([0, 0, 0], [60, 60, 5]), cylinder([30, 0, 6], [30, 60, 6], 1)] },
    ],
    ['a ball sunk into a plate', { union: [box([0, 0, 0], [60, 60, 5]), sphere([30, 30, 24.9], 20)] }],
    [
      'a gap inside a third body',
      unionOf([
        ...blocks(0.03),
        [
          [40, -5, -5],
          [60, 25, 25],
        ],
      ]),
    ],
  ])('is not found in %s', async (_, shape) => {
    const { domain, warnings } = await build(shape);
    expect([enclosedVolume(domain), warnings]).toEqual([
      enclosedVolume(await shapeSurface(shape, new Map())),
      [],
    ]);
  });
});

test('a file whose bodies touch says so once, and one whose bodies are apart does not', async () => {
  const warningsAt = async (gap: number): Promise<string[]> =>
    (
      await buildStl(
        concatenate([boxSurface([0, 0, 0], [50, 20, 20]), boxSurface([50 + gap, 5, 5], [70, 15, 15])]),
      )
    ).warnings;
  expect(await warningsAt(0)).toEqual(['a.stl: its bodies touch and were united, as if welded.']);
  expect(await warningsAt(1)).toEqual([]);
});

test('a file without units that is tiny or huge names the likely unit', async () => {
  const warningsAt = async (size: number, units?: 'mm'): Promise<string[]> =>
    (await build({ file: 'a.stl', units }, { 'a.stl': binaryStl(boxSurface([0, 0, 0], [size, size, size])) }))
      .warnings;
  expect(await warningsAt(0.12)).toEqual(matching(/likely in metres \("m", 120 mm\)/));
  expect(await warningsAt(4)).toEqual(matching(/likely in inches/));
  expect(await warningsAt(80_000)).toEqual(matching(/likely in micrometres/));
  expect([await warningsAt(80), await warningsAt(4, 'mm')]).toEqual([[], []]);
});

describe('slivers', () => {
  const files = {
    'a.stl': binaryStl(tube(10, 20, 0, 10, 90)),
    'b.stl': binaryStl(tube(10, 15, 10, 20, 77, 0.02)),
  };
  const stack: Shape = { union: [{ file: 'a.stl' }, { file: 'b.stl' }] };
  const boresOf = (surface: Surface): number[] =>
    describeFaces(surface).flatMap((face) => (face.kind === 'cylinder' && face.concave ? [face.id] : []));

  test('are left out of the list, and do not split a bore', async () => {
    const surface = await shapeSurface(stack, new Map(Object.entries(files)));
    expect(labelCount(surface.faceIds)).toBeGreaterThan(100);
    expect(describeFaces(surface)).toHaveLength(7);
    expect(boreOf(surface, boresOf(surface)[0])).toHaveLength(2);
  });

  test('keep their ids, and leave no pinholes in a patch', async () => {
    const surface = await shapeSurface(stack, new Map(Object.entries(files)));
    const [bores, slivers] = [boresOf(surface), [...surface.slivers!.keys()]];
    const selections = [bores, bores.slice(0, 1), slivers.slice(0, 1)];
    const patches = Object.fromEntries(
      selections.map((faces, i): [string, PatchSelector] => [`p${i}`, { faces }]),
    );
    const model = await build(stack, files, { patches });
    const areaOf = (faces: number[]): unknown =>
      expect.closeTo(
        faces.reduce((sum, face) => sum + faceArea(surface, face), 0),
        8,
      );
    expect(model.patches.map(({ triangles }) => surfaceArea(subsetOf(model.domain, [...triangles])))).toEqual(
      [[...bores, ...slivers], selections[1], selections[2]].map(areaOf),
    );
  });

  test('of a file are counted by inspect, and a real ledge is none', async () => {
    const inspect = (inner: number): ReturnType<typeof inspectPart> =>
      inspectPart(
        'a.stl',
        binaryStl(concatenate([tube(10, 20, 0, 10, 90), tube(inner, 15, 10, 20, 77, 0.02)])),
      );
    const [flush, stepped] = [await inspect(10), await inspect(10.05)];
    expect(flush.hiddenFaces!.length).toBeGreaterThan(100);
    expect([flush.faces.length, stepped.faces.length, stepped.hiddenFaces]).toEqual([6, 8, undefined]);
  });
});
