import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { add, scale, type Vec3 } from '../../src-shared/vector.ts';
import { boreOf, smallestHoleRadius } from '../geometry/face-shapes.ts';
import { centroidOf, cornersOf, enclosedVolume, normalOf, spread } from '../geometry/measure.ts';
import { binaryStl, bytesOf, textStl } from '../geometry/testing/files.ts';
import {
  box,
  cylinder,
  expectSolid,
  exploded,
  mapPoints,
  revolved,
  rotated,
  tube,
} from '../geometry/testing/solids.ts';
import {
  concatenate,
  flipTriangle,
  insideOut,
  labelCount,
  soupOf,
  subsetOf,
  trianglesWhere,
  type Soup,
} from '../geometry/topology.ts';
import { queryOf } from '../geometry/triangle-tree.ts';
import { windingField, windingNumber } from '../geometry/winding.ts';
import { inspectPart, loadPart } from './inspect.ts';
import { boxSurface } from './primitives.ts';
import { shapeSurface } from './shapes.ts';

const load = (...soups: Soup[]) => loadPart('part.stl', bytesOf(textStl(concatenate(soups))));
const cube = boxSurface([0, 0, 0], [10, 10, 10]);
const ring = tube(5, 10, 0, 8, 48);
const without = (soup: Soup, drop: (t: number) => boolean) =>
  subsetOf(
    soup,
    trianglesWhere(soup, (t) => !drop(t)),
  );
const turn = fc.tuple(
  fc.integer({ min: 1, max: 9 }),
  fc.integer({ min: -9, max: 9 }),
  fc.integer({ min: -9, max: 9 }),
  fc.integer({ min: 1, max: 60 }),
);

describe('winding numbers', () => {
  test('count a ray through an edge or a vertex once', () => {
    const query = queryOf(concatenate([cube, boxSurface([5, 5, 20], [15, 15, 30])]));
    expect(windingNumber(query, [5, 5, 5])).toBe(1);
    for (const [x, y] of [
      [5, 5],
      [0, 0],
      [10, 10],
      [0, 5],
      [10, 0],
    ])
      expect(windingNumber(query, [x, y, -1])).toBe(0);
  });

  test('see five sixths of a cube without a lid', () => {
    const winding = windingField(queryOf(without(cube, (t) => t >= 10)).tree);
    expect(winding([5, 5, 5])).toBeCloseTo(5 / 6, 6);
    expect(windingField(queryOf(ring).tree)([7, 0, 4])).toBeCloseTo(1, 1);
  });
});

describe('dirty triangles', () => {
  test('a clean file keeps its triangles and gives no warning', async () => {
    const part = await load(ring);
    expectSolid(part.surface, enclosedVolume(ring));
    expect(part).toMatchObject({ closed: true, bodies: 1, warnings: [], statesUnits: false });
    expect(part.surface.triangles.length).toBe(ring.triangles.length);
  });

  test('any mix of flipped, doubled and missing triangles is mended in place (seed 7)', async () => {
    const some = fc.uniqueArray(fc.nat(ring.faceIds.length - 1), { minLength: 1, maxLength: 12 });
    const property = fc.property(some, some, some, async (flipped, doubled, missing) => {
      const dirty = { ...ring, triangles: ring.triangles.slice() };
      for (const t of flipped) flipTriangle(dirty.triangles, t);
      const { surface, warnings } = await load(
        without(dirty, (t) => missing.includes(t)),
        subsetOf(ring, doubled),
      );
      expectSolid(surface, enclosedVolume(ring), 5e-3);
      expect(warnings.join()).toMatch(/doubled|flipped|hole/);
      expect(warnings.join()).not.toMatch(/rebuilt/);
    });
    await fc.assert(property, { seed: 7, numRuns: 40 });
  });

  test.each<[string, Soup[], RegExp]>([
    ['inside out', [insideOut(cube)], /turned 12 flipped triangles/],
    ['two-sided', [cube, insideOut(cube)], /removed 12 doubled triangles/],
    ['without a lid', [without(cube, (t) => t >= 10)], /covered 1 hole/],
    ['with a fin', [cube, soupOf([0, 0, 0, 10, 0, 0, 5, -5, -5], [0, 1, 2])], /1 loose sheet/],
  ])('a cube %s', async (_, soups, warning) => {
    const { surface, warnings } = await load(...soups);
    expectSolid(surface, 1000);
    expect(warnings.join()).toMatch(warning);
  });

  test('a missing ring-shaped face leaves the bore open', async () => {
    const { surface, closed } = await load(without(ring, (t) => normalOf(cornersOf(ring, t))[2] > 0.9));
    expectSolid(surface, enclosedVolume(ring));
    expect([closed, labelCount(surface.faceIds)]).toEqual([false, 4]);
  });

  test.each([
    [1e-6, true],
    [5e-3, false],
  ])('vertices that scatter by %f mm are joined', async (scatter, closed) => {
    const part = await load(mapPoints(exploded(ring), (point, i) => add(point, scale(spread(i), scatter))));
    expectSolid(part.surface, enclosedVolume(ring), scatter);
    expect([part.closed, part.surface.triangles.length]).toEqual([closed, ring.triangles.length]);
  });

  test('T-junctions close without a word', async () => {
    const halves = [boxSurface([0, 0, 0], [4, 10, 10]), boxSurface([4, 0, 0], [10, 10, 10])];
    const part = await load(
      without(cube, (t) => t >= 10),
      ...halves.map((half) => without(half, (t) => t < 10)),
    );
    expectSolid(part.surface, 1000);
    expect(part.warnings).toEqual([]);
  });

  test('faces with wide gaps between them are rebuilt from the winding number', async () => {
    const faces = [0, 1, 2, 3, 4, 5].map((face) => {
      const normal = normalOf(cornersOf(cube, 2 * face));
      return mapPoints(
        without(cube, (t) => t >> 1 !== face),
        (point) => add(point, scale(normal, 0.1)),
      );
    });
    const { surface, warnings } = await load(...faces);
    expectSolid(surface, 10.2 ** 3, 0.01);
    expect(warnings.join()).toMatch(/rebuilt the solid/);
  });

  test('a shell that passes through itself counts the overlap once', async () => {
    const loop: [number, number][] = [
      [5, 0],
      [12, 0],
      [12, 6],
      [8, 6],
      [8, 3],
      [10, 3],
      [10, 9],
      [5, 9],
    ];
    const outline: [number, number][] = [
      [5, 0],
      [12, 0],
      [12, 6],
      [10, 6],
      [10, 9],
      [5, 9],
    ];
    const { surface, warnings } = await load(revolved(loop, 24));
    expectSolid(surface, enclosedVolume(revolved(outline, 24)), 0.01);
    expect(warnings.join()).toMatch(/passes through itself/);
  });

  test('a flat sheet is refused', async () => {
    await expect(load(without(cube, (t) => t >= 2))).rejects.toThrow(
      'part.stl: the surface encloses no volume',
    );
  });
});

describe('several bodies', () => {
  test('overlapping ones are united, with a warning', async () => {
    const part = await load(cube, boxSurface([5, 5, 5], [15, 15, 15]));
    expectSolid(part.surface, 1875);
    expect(part).toMatchObject({ bodies: 2, warnings: [expect.stringMatching(/overlap/)] });
  });

  test.each<[string, Vec3, Vec3, number]>([
    ['a whole face', [10, 0, 0], [20, 10, 10], 6],
    ['part of a face and an edge', [10, 0, 0], [20, 10, 4], 8],
    ['the middle of a face', [10, 2, 3], [14, 5, 7], 11],
    ['a crossing strip', [10, -20, 1], [12, 30, 2], 14],
  ])('ones that touch along %s become one at any angle (seed 3)', async (_, min, max, faces) => {
    const pair = concatenate([cube, boxSurface(min, max)]);
    const check = async (soup: Soup) => {
      const { surface, warnings } = await loadPart('pair.stl', binaryStl(soup));
      expectSolid(surface, enclosedVolume(pair), 1e-5);
      expect([labelCount(surface.faceIds), warnings]).toEqual([faces, []]);
    };
    await check(pair);
    await fc.assert(
      fc.property(turn, ([x, y, z, angle]) => check(rotated(pair, [x, y, z], angle / 10))),
      { seed: 3, numRuns: 15 },
    );
  });

  test('a bush in a bore is united although their tessellations differ', async () => {
    const { surface } = await load(ring, tube(3, 5, 0, 8, 31, 0.05));
    expectSolid(
      surface,
      enclosedVolume(ring) + enclosedVolume(tube(0, 5, 0, 8, 48)) - enclosedVolume(tube(0, 3, 0, 8, 31)),
      1e-5,
    );
    expect(labelCount(surface.faceIds)).toBe(4);
  });

  test('a bolt is united with two plates that it clamps', async () => {
    const bolt = revolved(
      [
        [1, -6],
        [5, -6],
        [5, 8],
        [7, 8],
        [7, 11],
        [1, 11],
      ],
      37,
      0.02,
    );
    const stack = [bolt, ring, tube(5, 12, -6, 0, 40, 0.01)];
    const { surface, warnings } = await load(rotated(concatenate(stack), [1, 0, 0], 0.3));
    expectSolid(surface, enclosedVolume(concatenate(stack)), 2e-3);
    expect([labelCount(surface.faceIds), warnings]).toEqual([8, []]);
  });

  test('a real clearance stays, and so do bodies that share only an edge', async () => {
    expectSolid((await load(cube, boxSurface([10.01, 0, 0], [20.01, 10, 10]))).surface, 2000, 1e-9, 2);
    expectSolid((await load(cube, boxSurface([10, 10, 0], [20, 20, 10]))).surface, 2000, 1e-9, 2);
  });

  test('a cavity stays empty, also in a file that is inside out', async () => {
    const hollow = concatenate([cube, insideOut(boxSurface([2, 2, 2], [4, 4, 4]))]);
    for (const soup of [hollow, insideOut(hollow)]) expectSolid((await load(soup)).surface, 992, 1e-9, 2);
  });
});

describe('faces', () => {
  test('planes and cylinders are recognised at any angle', async () => {
    const report = await inspectPart('ring.stl', binaryStl(rotated(ring, [1, 0, 0], 0.5)));
    const axis = [0, -Math.sin(0.5), Math.cos(0.5)].map((value) => expect.closeTo(value, 5));
    expect(report.faces).toMatchObject([
      { kind: 'plane' },
      { kind: 'cylinder', axis, radius: expect.closeTo(10, 4), concave: false },
      { kind: 'plane', normal: axis },
      { kind: 'cylinder', axis, radius: expect.closeTo(5, 4), concave: true },
    ]);
    expect(report.smallestHoleRadius).toBeCloseTo(5, 4);
  });

  test('a cone is no cylinder', async () => {
    const { faces } = await inspectPart(
      'cone.stl',
      binaryStl(
        revolved(
          [
            [2, 0],
            [10, 0],
            [9, 8],
            [2, 8],
          ],
          48,
        ),
      ),
    );
    expect(faces.map(({ kind }) => kind)).toEqual(['plane', 'other', 'plane', 'cylinder']);
  });

  test('the pieces of a split bore count together, and a fillet does not count', async () => {
    const cuts = [cylinder([20, 20, -1], [20, 20, 11], 6), cylinder([0, 0, -1], [0, 0, 11], 2)];
    const plate = await shapeSurface({ difference: [box([0, 0, 0], [40, 40, 10]), ...cuts] }, new Map());
    const faceIds = plate.faceIds.map((face, t) => {
      const [x, y] = centroidOf(cornersOf(plate, t));
      return face === 6 && x > 20 ? (y > 20 ? 8 : 9) : face === 6 && y > 20 ? 10 : face;
    });
    const split = { ...plate, faceIds };
    expect(smallestHoleRadius(split)).toBeCloseTo(6, 3);
    expect([boreOf(split, 9), boreOf(split, 7), boreOf(split, 0)]).toEqual([[6, 8, 9, 10], [7], [0]]);
    expect(smallestHoleRadius(cube)).toBeUndefined();
  });
});
