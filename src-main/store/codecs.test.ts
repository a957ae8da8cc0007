import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import type { DesignDelta, Lattice } from '../../native-workers/records.ts';
import type { PartSurface } from '../../src-shared/results.ts';
import { decodeDesign, encodeDesign } from './design-codec.ts';
import { DamagedDataError, SectionReader, SectionWriter } from './sections.ts';
import { decodeSurface, encodeSurface } from './surface-codec.ts';

const seeded = { seed: 7, numRuns: 40 };
const lattice: Lattice = {
  origin: [0.1, -1e6, 1 / 3],
  axes: [
    [0, 1, 0],
    [0, 0, 1],
    [1, 0, 0],
  ],
  size: 0.7,
  bricks: [300, 300, 300],
};

function surfaceOf(values: Float32Array, corners: number[]): PartSurface {
  const count = Math.floor(values.length / 3);
  const positions = values.slice(0, 3 * count);
  const fields = {
    displacement: positions.toReversed(),
    vonMises: values.slice(0, count).map(Math.abs),
    topologicalGradient: values.slice(count, 2 * count),
  };
  return {
    origin: [1e7, 0.1, -3],
    positions,
    triangles: Uint32Array.from(corners, (corner) => corner % count),
    remeshed: new Uint8Array(count).map((_, v) => +(values[v] > 0)),
    loadCases: [fields, { ...fields, displacement: new Float32Array(3 * count) }],
  };
}

function expectWithin(found: Float32Array, exact: Float32Array, shareOfRange: number): void {
  const [min, max] = [Math.min(...exact), Math.max(...exact)];
  const worst = Math.max(...exact.map((value, i) => Math.abs(found[i] - value)));
  expect(worst).toBeLessThanOrEqual(shareOfRange * (max - min) + 2e-7 * Math.max(max, -min) + 1e-44);
}

test('sections keep every 32-bit integer (seed 7)', async () => {
  await fc.assert(
    fc.property(fc.int32Array(), (values) => {
      const writer = new SectionWriter({});
      writer.integers(values);
      expect(new SectionReader(writer.finish()).integers(values.length)).toEqual(values);
    }),
    seeded,
  );
});

test('level-set deltas come back exactly (seed 7)', async () => {
  const brick = fc.record({
    step: fc.integer({ min: 1, max: 1e6 }),
    kind: fc.nat(2),
    samples: fc.int16Array({ minLength: 512, maxLength: 512 }),
  });
  await fc.assert(
    fc.property(fc.array(brick, { maxLength: 5 }), fc.boolean(), (bricks, complete) => {
      let index = -1;
      const delta: DesignDelta = {
        lattice,
        complete,
        bricks: Int32Array.from(bricks, ({ step }) => (index += step)),
        kinds: Uint8Array.from(bricks, ({ kind }) => kind),
        samples: Int16Array.from(bricks.flatMap(({ kind, samples }) => (kind === 2 ? [...samples] : []))),
      };
      expect(decodeDesign(encodeDesign(delta))).toEqual(delta);
    }),
    seeded,
  );
});

test('a surface keeps its triangles exactly and its numbers to the stated precision (seed 7)', async () => {
  const values = fc.float32Array({
    minLength: 3,
    maxLength: 150,
    min: -1e4,
    max: 1e4,
    noNaN: true,
    size: 'max',
  });
  const triangles = fc.array(fc.tuple(fc.nat(), fc.nat(), fc.nat()), { maxLength: 80, size: 'max' });
  await fc.assert(
    fc.property(values, triangles, (values, triangles) => {
      const surface = surfaceOf(values, triangles.flat());
      const found = decodeSurface(encodeSurface(surface));
      expect([found.origin, found.triangles, found.remeshed]).toEqual([
        surface.origin,
        surface.triangles,
        surface.remeshed,
      ]);
      expectWithin(found.positions, surface.positions, 0.5 / 65535);
      surface.loadCases.forEach((fields, i) => {
        expectWithin(found.loadCases[i].displacement, fields.displacement, 0.5 / 4095);
        expectWithin(found.loadCases[i].vonMises, fields.vonMises, 1 / 2047);
        expectWithin(found.loadCases[i].topologicalGradient, fields.topologicalGradient, 1 / 1023);
        expect(Math.max(...found.loadCases[i].vonMises)).toBe(Math.max(...fields.vonMises));
      });
    }),
    seeded,
  );
});

test('a result that is not a number is refused', () => {
  expect(() => encodeSurface(surfaceOf(Float32Array.of(1, 2, 3, NaN, 5, 6), [0, 1, 0]))).toThrow(
    'not finite',
  );
});

test('a changed or cut blob is noticed', () => {
  const blob = encodeSurface(
    surfaceOf(
      new Float32Array(90).map((_, i) => Math.sin(i)),
      [0, 1, 2],
    ),
  );
  expect(() => decodeSurface(blob.with(40, blob[40] ^ 1))).toThrow(DamagedDataError);
  expect(() => decodeSurface(blob.subarray(0, -5))).toThrow(DamagedDataError);
});
