import { expect, test } from 'vitest';
import { pointAt } from '../../../src-shared/vector.ts';
import { box, cylinder } from '../../geometry/testing/solids.ts';
import { meshChosenDesign } from '../../problem/chosen-design.ts';
import { withPool } from '../../runtime/pool.ts';
import { isClosedManifold, randomFrom } from '../../testing/studies.ts';
import { askew, cantilevered } from '../../testing/thin-parts.ts';
import { genusOf } from '../audit/topology.ts';
import { auditMesh } from '../quality.ts';
import type { TetMesh } from '../tet-mesh.ts';
import { REFINED_ANGLES } from './measures.ts';
import { curveOnto, refine } from './refining.ts';
import { transferBetween } from './transfer.ts';

/** A plate with a slit and two holes, all of random size, that lies askew in its lattice. */
async function drilled(seed: number) {
  const random = randomFrom(seed);
  const [thick, slit, small, large] = [1.5 + 3 * random(), 1.3 + random(), 1 + random(), 2 + 2 * random()];
  const cuts = [
    box([18, 7, -1], [31, 7 + slit, 9]),
    cylinder([4, 5, -1], [4, 5, 9], small),
    cylinder([11, 9, -1], [11, 9, 9], large),
  ];
  const model = await cantilevered({ difference: [box([0, 0, 0], [30, 16, thick]), ...cuts] }, 30, {
    force: [0, 0, 1],
  });
  const volume = thick * (30 * 16 - 12 * slit - Math.PI * (small ** 2 + large ** 2));
  return { model: askew(model, seed), volume, random };
}

/** Every face is in two elements, or else on the boundary, which is closed. */
function expectConforming({ elements, boundary }: TetMesh) {
  const uses = new Map<string, number>();
  const count = (face: Int32Array) =>
    uses.set(face.toSorted().join(), (uses.get(face.toSorted().join()) ?? 0) + 1);
  elements.forEach((_, i) => count(elements.slice(i & ~3, (i & ~3) + 4).filter((_, k) => k !== (i & 3))));
  for (let t = 0; t < boundary.length; t += 3) count(boundary.subarray(t, t + 3));
  expect(new Set(uses.values())).toEqual(new Set([2]));
  expect(isClosedManifold(boundary)).toBe(true);
}

test.each([1, 2, 3, 4])(
  'grading and refining keep the part, and a field is carried, with seed %i',
  async (seed) => {
    const { model, volume, random } = await drilled(seed);
    withPool(1, (pool) => {
      const { problem, design } = meshChosenDesign(pool, model, { order: 1 }, 1);
      const graded = problem.graded(design, 6);
      const first = problem.curve(graded);
      expect(graded.tets.flags.length).toBeLessThan(design.tets.flags.length / 3);

      const { surface } = first;
      const shares = Float32Array.from(first.tets.flags, () => (random() < 0.05 ? 0.4 : 1));
      const tets = refine(pool, first.tets, surface, shares, 1e5)!;
      const refined = problem.partOn(tets, curveOnto(pool, tets, surface), surface);
      expect(tets.flags.length).toBeGreaterThan(1.3 * shares.length);

      for (const part of [first, refined]) {
        expectConforming(part.tets);
        expect(genusOf(part.tets.boundary)).toBe(2);
        expect(
          auditMesh(pool, part.tets.positions, part.tets.elements, REFINED_ANGLES).minDihedral,
        ).toBeGreaterThan(5);
        expect(Math.abs(part.volume / volume - 1)).toBeLessThan(0.002);
      }
      const carried = transferBetween(
        first.curved,
        first.tets,
        refined.curved,
        tets.keys,
      )(first.curved.positions, 3);
      const misses = carried.map((x, i) => Math.abs(x - refined.curved.positions[i])).sort();
      expect(misses[Math.floor(0.99 * misses.length)]).toBeLessThan(0.01);
    });
  },
);

test('the facets of a cylinder are rounded onto it, and its ends stay flat', async () => {
  const model = await cantilevered(cylinder([0, 0, 0], [5, 0, 0], 10), 5, { force: [0, 0, 1] });
  withPool(1, (pool) => {
    const { problem, design } = meshChosenDesign(pool, model, { order: 1, size: 2 }, 1);
    const first = problem.curve(design);
    const { surface } = first;
    const tets = refine(pool, first.tets, surface, new Float32Array(first.tets.flags.length).fill(0.6), 1e5)!;
    const [faceted, curved, refined] = [
      design,
      first,
      problem.partOn(tets, curveOnto(pool, tets, surface), surface),
    ].map(({ mesh }) =>
      Math.max(
        ...Array.from(new Set(mesh.boundary), (node) => {
          const [x, y, z] = pointAt(mesh.positions, node);
          return Math.abs(Math.max(-x, x - 5, Math.hypot(y, z) - 10));
        }),
      ),
    );
    expect(faceted).toBeGreaterThan(1e-3);
    expect(Math.max(curved, refined)).toBeLessThan(1e-4);
  });
});
