import { expect, test } from 'vitest';
import { pointAt } from '../../src-shared/vector.ts';
import { box } from '../geometry/testing/solids.ts';
import { Band } from '../levelset/band.ts';
import { placeLattice } from '../levelset/lattice.ts';
import {
  BAND,
  brickCoordinates,
  buildLevelSet,
  interpolate,
  QUANTA,
  simplify,
} from '../levelset/level-set.ts';
import { type Pool, withPool } from '../runtime/pool.ts';
import { beam } from '../testing/studies.ts';
import { curveMesh } from './curving.ts';
import { meshOnce } from './mesher.ts';
import { auditMesh } from './quality.ts';
import { buildScene } from './scene.ts';
import { faired } from './true-surface.ts';

const { domain } = await beam({
  designSpace: box([0, 0, 0], [24, 24, 24]),
  patches: {
    wall: { facesWithin: box([-1, -1, -1], [0.1, 99, 99]) },
    tip: { facesWithin: box([23.9, -1, -1], [25, 99, 99]) },
  },
});
const lattice = placeLattice(domain, 1);
const centre = lattice.bricks.map((bricks) => 2 * bricks + 0.13);

/** A shape about the middle of the cube. */
function shaped(pool: Pool, distance: (x: number, y: number, z: number) => number) {
  const levelSet = buildLevelSet(lattice.bricks, (brick) => {
    const corner = brickCoordinates(lattice.bricks, brick);
    return simplify(
      Int16Array.from({ length: 512 }, (_, s) => {
        const [x, y, z] = corner.map((first, k) => 4 * first + ((s >> (3 * k)) & 7) / 2 - centre[k]);
        return Math.max(-BAND, Math.min(BAND, Math.round(QUANTA * distance(x, y, z))));
      }),
    );
  });
  return {
    scene: buildScene(pool, lattice, { domain }),
    levelSet,
    labels: new Int32Array(domain.faceIds.length),
  };
}

function curved(pool: Pool, distance: (x: number, y: number, z: number) => number) {
  const rough = shaped(pool, distance);
  const tets = meshOnce(pool, rough.scene, rough.levelSet);
  const { positions, boundary, volume } = curveMesh(pool, tets, faired(pool, rough, tets));
  const points = Array.from(new Set(boundary), (node) =>
    pointAt(positions, node).map((x, k) => x - centre[k]),
  );
  return { points, gain: volume / auditMesh(pool, tets.positions, tets.elements).volume - 1 };
}

test('curved elements do not follow the ripples of a level set', () =>
  withPool(1, (pool) => {
    const ripple = (x: number, y: number) => 0.04 * Math.sin(Math.PI * x) * Math.sin(Math.PI * y);
    const { points, gain } = curved(pool, (x, y, z) => Math.hypot(x, y, z) - 7 + ripple(x, y));
    const radii = points.map((point) => Math.hypot(...point));
    expect(Math.max(...radii) - Math.min(...radii)).toBeLessThan(0.025);
    expect(Math.abs(gain)).toBeLessThan(0.001);
  }));

test.each([
  ['a thin ring', (x: number, y: number, z: number) => Math.hypot(Math.hypot(x, y) - 8, z) - 1.2],
  [
    'a thin plate',
    (x: number, y: number, z: number) => Math.hypot(Math.max(0, Math.hypot(x, y) - 7), z - 0.3 * x) - 0.8,
  ],
])('fairing keeps the volume of %s', (_, distance) =>
  withPool(1, (pool) => expect(Math.abs(curved(pool, distance).gain)).toBeLessThan(0.015)),
);

test('filling closes in on a narrow hole in a plate by its excess curvature, and leaves a wide one alone', () =>
  withPool(1, (pool) => {
    // The rim of such a hole is a saddle, whose mean curvature is that of a ridge.
    const holed = (radius: number) => {
      const { scene, levelSet } = shaped(
        pool,
        (x, y, z) => Math.hypot(Math.max(0, radius + 1.2 - Math.hypot(x, y)), z) - 1.2,
      );
      const band = new Band(pool, scene, levelSet);
      const field = band.unpack(levelSet);
      band.smooth(field, 0, 0, 0.3, 3);
      const filled = band.commit(field, band.unpack(scene.domain.distance), 0);
      const rim = [centre[0] + radius, centre[1], centre[2]] as const;
      return interpolate(levelSet, ...rim) - interpolate(filled, ...rim);
    };
    expect(holed(1.5) / (0.3 * (1 / 1.5 - 1 / 3))).toBeCloseTo(1, 0);
    expect(Math.abs(holed(5))).toBeLessThan(0.002);
  }));
