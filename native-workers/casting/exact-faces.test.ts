import { expect, test } from 'vitest';
import { machinedSurface, meshDesign } from '../engine.ts';
import { boundaryOf } from '../formats/boundary.ts';
import { areaOf, centroidOf, cornersOf, enclosedVolume } from '../geometry/measure.ts';
import { box, cylinder } from '../geometry/testing/solids.ts';
import { beam, isClosedManifold, runToEnd } from '../testing/studies.ts';

test('a bore and its shallow counterbore are exported on the CAD, which their elements are not', async () => {
  const model = await beam({
    designSpace: {
      difference: [
        box([0, 0, 0], [60, 32, 20]),
        cylinder([41, 16, -1], [41, 16, 21], 5),
        cylinder([41, 16, 18.7], [41, 16, 21], 7),
      ],
    },
    patches: {
      wall: { facesWithin: box([-1, -99, -99], [0.1, 99, 99]), keep: 0 },
      tip: { facesWithin: cylinder([41, 16, -1], [41, 16, 21], 7.1), keep: 6 },
    },
    goal: { minimize: 'compliance', volumeFraction: 0.6 },
    casting: { minWall: 8 },
    optimizer: { maxIterations: 2 },
  });
  const { design } = await runToEnd(model, { threads: 1 });
  /** The area inside the counterbore's wall, and the farthest that it is from the faces there. */
  const measure = (surface) => {
    const inside = Array.from({ length: surface.triangles.length / 3 }, (_, t) =>
      cornersOf(surface, t),
    ).filter((corners) => {
      const [x, y, z] = centroidOf(corners);
      return Math.hypot(x - 41, y - 16) < 7.02 && z > 0.01 && z < 19.99;
    });
    const gaps = inside
      .flatMap((corners) => [...corners, centroidOf(corners)])
      .map(([x, y, z]) => {
        const r = Math.hypot(x - 41, y - 16);
        const beyond = (value, from, to) => Math.max(from - value, value - to, 0);
        return Math.min(
          Math.hypot(r - 5, beyond(z, 0, 18.7)),
          Math.hypot(r - 7, beyond(z, 18.7, 20)),
          Math.hypot(z - 18.7, beyond(r, 5, 7)),
          Math.hypot(z, beyond(r, 5, 99)),
          Math.hypot(z - 20, beyond(r, 7, 99)),
        );
      });
    return { area: inside.reduce((sum, corners) => sum + areaOf(corners), 0), gap: Math.max(...gaps) };
  };
  const elements = boundaryOf(await meshDesign(model, { order: 2, design, threads: 1 }));
  const { surface, warnings } = await machinedSurface(model, { design, threads: 1 });
  expect(measure(elements).gap).toBeGreaterThan(0.05);
  expect(measure(surface).gap).toBeLessThan(0.01);
  expect(measure(surface).area / (Math.PI * (10 * 18.7 + 14 * 1.3 + 24))).toBeCloseTo(1, 2);
  expect(enclosedVolume(surface) / enclosedVolume(elements)).toBeCloseTo(1, 2);
  expect(isClosedManifold(surface.triangles)).toBe(true);
  expect(warnings).toEqual([]);
});
