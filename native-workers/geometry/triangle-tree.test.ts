import { expect, test } from 'vitest';
import { add, distance, dot, scale, subtract, type Vec3 } from '../../src-shared/vector.ts';
import { randomFrom } from '../testing/studies.ts';
import { areaVector, between, clipToPrism, type Corners, normalOf } from './measure.ts';
import { buildTriangleTree, TreeQuery } from './triangle-tree.ts';

const isOver = (point: Vec3, corners: Corners) => clipToPrism([point], corners, 0).length > 0;

function plainDistance(point: Vec3, corners: Corners): number {
  if (isOver(point, corners)) return Math.abs(dot(subtract(point, corners[0]), normalOf(corners)));
  const toEdges = corners.map((a, k) => {
    const b = corners[(k + 1) % 3];
    const share = dot(subtract(point, a), subtract(b, a)) / distance(a, b) ** 2;
    return distance(point, between(a, b, Math.max(0, Math.min(1, share))));
  });
  return Math.min(...toEdges);
}

function plainCast(start: Vec3, way: Vec3, sense: number, corners: Corners): number {
  const rate = dot(way, areaVector(corners));
  const t = dot(subtract(corners[0], start), areaVector(corners)) / rate;
  return rate * sense >= 0 && t >= 0 && t <= 1 && isOver(add(start, scale(way, t)), corners) ? t : Infinity;
}

test.each([1, 2])('queries agree with a plain search of all triangles (seed %i)', (seed) => {
  const random = randomFrom(seed);
  const place = (): Vec3 => [20 * random(), 20 * random(), 20 * random()];
  const triangles = Array.from({ length: 30 }, (): Corners => [place(), place(), place()]);
  const query = new TreeQuery(buildTriangleTree(triangles.flat(2), [...Array(90).keys()], 3));
  const expectLeast = (found: number, values: number[], limit: number) => {
    const least = Math.min(...values, limit);
    expect([found, query.triangle]).toEqual([
      expect.closeTo(least, 9),
      least < limit ? values.indexOf(least) : -1,
    ]);
  };
  for (let trial = 0; trial < 300; trial++) {
    const [start, way, sense] = [place(), subtract(place(), place()), (trial % 3) - 1];
    const distances = triangles.map((corners) => plainDistance(start, corners));
    expectLeast(query.closest(...start, 2), distances, 2);
    if (query.triangle >= 0) expect(distance(start, [...query.point])).toBeCloseTo(Math.min(...distances), 9);
    const hits = triangles.map((corners) => plainCast(start, way, sense, corners));
    expectLeast(query.cast(...start, ...way, sense), hits, Infinity);
  }
});

test('a tree answers again after others have taken its memory', () => {
  const sheet = (z: number) => buildTriangleTree([0, 0, z, 1, 0, z, 0, 1, z], [0, 1, 2]);
  const first = new TreeQuery(sheet(1));
  for (let z = 2; z < 12; z++) {
    const corners = new Float64Array(1 << 20);
    corners.set(sheet(z).corners);
    expect([first, new TreeQuery({ ...sheet(z), corners })].map((one) => one.closest(0, 0, 0))).toEqual([
      1,
      z,
    ]);
  }
});

test('an empty tree has no nearest triangle, and stops no ray', () => {
  const query = new TreeQuery(buildTriangleTree([], []));
  expect([query.closest(0, 0, 0, 2), query.cast(0, 0, 0, 1, 1, 1), query.triangle]).toEqual([
    2,
    Infinity,
    -1,
  ]);
});
