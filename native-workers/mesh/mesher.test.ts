import { afterAll, expect, test } from 'vitest';
import { dot, pointAt, subtract, type Vec3 } from '../../src-shared/vector.ts';
import { cornersOf, normalOf } from '../geometry/measure.ts';
import { box, cylinder } from '../geometry/testing/solids.ts';
import { fromDeltas, toDelta } from '../levelset/changes.ts';
import { placeLattice, toLattice } from '../levelset/lattice.ts';
import {
  BAND,
  brickCoordinates,
  brickOf,
  buildLevelSet,
  combine,
  type LevelSet,
  simplify,
  SOLID,
} from '../levelset/level-set.ts';
import { measureFidelity } from '../analysis/fidelity.ts';
import { Problem } from '../problem/problem.ts';
import { bindings } from '../runtime/bindings.ts';
import { Pool } from '../runtime/pool.ts';
import { beam, isClosedManifold, randomFrom, randomMotion } from '../testing/studies.ts';
import { ACUTE, OBTUSE } from './kernels/constants.ts';
import { Mesher, meshOnce } from './mesher.ts';
import { angleQuality, auditMesh } from './quality.ts';
import { buildScene } from './scene.ts';
import { sixVolumes } from './tet-mesh.ts';

const pool = new Pool(2);
afterAll(() => pool.close());

const drilled = await beam({
  designSpace: { difference: [box([0, 0, 0], [80, 32, 40]), cylinder([40, -1, 20], [40, 33, 20], 9)] },
});

/** A lattice that takes no notice of the part's own planes. */
function skewLattice(seed: number, size: number) {
  const { turn } = randomMotion(randomFrom(seed));
  const mirrors = [turn([1, 0, 0]), turn([0, 1, 0])].map((normal) => ({
    point: [seed, 1, 2] as Vec3,
    normal,
  }));
  return placeLattice(drilled.domain, size, mirrors);
}

function sampled(bricks: Vec3, distance: (x: number, y: number, z: number) => number): LevelSet {
  return buildLevelSet(bricks, (index) => {
    const [x, y, z] = brickCoordinates(bricks, index).map((brick) => 4 * brick);
    const at = (s: number) => 1024 * distance(x + (s & 7) / 2, y + ((s >> 3) & 7) / 2, z + (s >> 6) / 2);
    return simplify(Int16Array.from({ length: 512 }, (_, s) => Math.max(-BAND, Math.min(BAND, at(s)))));
  });
}

const bytes = (mesh: object) =>
  Object.entries(mesh)
    .filter(([key]) => key !== 'remeshed')
    .map(([, array]) => Buffer.from(array.buffer, array.byteOffset, array.byteLength).toString('base64'));

test.each([1, 2, 3, 4])(
  'after random edits the incremental mesh is identical to a fresh one (seed %i)',
  (seed) => {
    const random = randomFrom(seed);
    const lattice = seed % 2 ? skewLattice(seed, 2.5) : placeLattice(drilled.domain, 2.5);
    const scene = buildScene(pool, lattice, { domain: drilled.domain });
    const mesher = new Mesher(pool, scene);
    let levelSet = buildLevelSet(lattice.bricks, () => SOLID);
    let mesh = mesher.mesh(levelSet);
    const deltas = [toDelta(lattice, undefined, levelSet)];
    for (let edit = 0; edit < 10; edit++) {
      const vertex = Math.floor(random() * mesh.flags.length);
      const [a, b, c] = mesh.positions.subarray(3 * vertex);
      const [radius, sign] = [0.5 + 3 * random(), random() < 0.7 ? -1 : 1];
      const ball = sampled(lattice.bricks, (x, y, z) => sign * (Math.hypot(x - a, y - b, z - c) - radius));
      const edited = combine(levelSet, ball, sign < 0 ? Math.max : Math.min);
      deltas.push(toDelta(lattice, levelSet, edited));
      mesh = mesher.mesh((levelSet = edited));
      expect(mesher.reusedFraction).toBeGreaterThan(0.5);
      expect(bytes(mesh)).toEqual(bytes(meshOnce(pool, scene, fromDeltas(deltas).levelSet)));
    }
  },
);

test.each([1, 2, 3])(
  'so it is with kept bodies, pinches and edits of single bricks (seed %i)',
  async (seed) => {
    const random = randomFrom(seed);
    const lattice = skewLattice(seed, 3);
    const { domain: body } = await beam({
      designSpace: {
        union: [box([0, 0, 0], [80, 32, 9]), box([9, 8, 5], [21, 20, 31]), box([72, 0, 0], [80, 32, 40])],
      },
    });
    const scene = buildScene(pool, lattice, { domain: drilled.domain, bodies: [body] });
    const wavy = (shift: number, noise: number) =>
      sampled(
        lattice.bricks,
        (x, y, z) => Math.sin(x / 2) * Math.cos(y / 2 + z / 3) - shift + noise * (random() - 0.5),
      );
    const others = [wavy(0.02, 0), wavy(0.3, 0), wavy(0, 1.5)];
    const mesher = new Mesher(pool, scene);
    let levelSet = wavy(0, 0);
    mesher.mesh(levelSet);
    for (let edit = 0; edit < 60; edit++) {
      const before = levelSet;
      const chosen = scene.blocks[Math.floor(random() * scene.blocks.length)];
      levelSet = buildLevelSet(lattice.bricks, (brick) =>
        brickOf(brick === chosen ? others[edit % 3] : before, brick),
      );
      const mesh = mesher.mesh(levelSet);
      expect(mesher.reusedFraction).toBeGreaterThan(0.5);
      // A step that was wrongly copied stays wrong until its place is edited.
      if (edit % 5 === 4) expect(bytes(mesh)).toEqual(bytes(meshOnce(pool, scene, levelSet)));
    }
  },
);

test('large changes that outgrow its memory give fresh meshes too, and leave the kept one as it is', () => {
  const random = randomFrom(1);
  const lattice = skewLattice(1, 3);
  const scene = buildScene(pool, lattice, { domain: drilled.domain });
  const mesher = new Mesher(pool, scene);
  let kept = mesher.mesh(sampled(lattice.bricks, (x) => x - 16));
  for (const [step, noise] of [0, 0.3, 0, 1.5, 0, 1.5].entries()) {
    const levelSet = sampled(
      lattice.bricks,
      (x, y) => Math.sin(x + y / (1 + step)) - 0.5 + noise * random() - noise / 2,
    );
    const before = bytes(kept);
    const mesh = mesher.mesh(levelSet, kept);
    expect(bytes(mesh)).toEqual(bytes(meshOnce(pool, scene, levelSet)));
    expect(bytes(kept)).toEqual(before);
    if (step % 3 === 2) kept = mesh;
  }
  const solid = buildLevelSet(lattice.bricks, () => SOLID);
  expect(() => pool.heap.scope(() => mesher.mesh(solid))).toThrow('outside the scope');
});

/** 1 at a bound of the dihedral angles. For an inverted element, six times its volume. */
function angleQuality(positions: Float64Array, elements: Int32Array, element: number): number {
  const [a, b, c, d] = elements.subarray(4 * element);
  if (sixVolumes(positions, a, b, c, d) <= 0) return sixVolumes(positions, a, b, c, d);
  const triangles = [b, c, d, a, d, c, a, b, d, a, c, b];
  const normals = [0, 1, 2, 3].map((face) => normalOf(cornersOf({ positions, triangles }, face)));
  const cosines = normals.flatMap((normal, face) =>
    normals.slice(0, face).map((other) => dot(normal, other)),
  );
  return Math.min(ACUTE * (1 + Math.min(...cosines)), OBTUSE * (1 - Math.max(...cosines)));
}

test('the kernels agree with the plain quality of an element', () => {
  const random = randomFrom(1);
  pool.heap.scope(() => {
    const elements = pool.heap.copy(Int32Array.of(0, 1, 2, 3, 1, 4, 2, 3));
    // The list of vertex 1.
    const links = pool.heap.copy(Int32Array.of(-1, -1, -1, -1, 1, -1, -1, -1));
    const positions = pool.heap.doubles(15);
    const heads = pool.heap.copy(Int32Array.of(-1, 4));
    const unused = Object.fromEntries(bindings().names.EditableTetMesh.map((name) => [name, 0]));
    const tets = pool.heap.record('EditableTetMesh', { ...unused, positions, elements, heads, links });
    for (let trial = 0; trial < 200; trial++) {
      positions.set([0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 1, 1, 1].map((x) => 300 + x + 1.2 * random()));
      const qualities = [0, 1].map((element) => angleQuality(positions, elements, element));
      expect(pool.call('elementQuality', { positions, elements, element: 1 })).toBeCloseTo(qualities[1], 9);
      const penalty = qualities.reduce(
        (sum, q) => sum + (q > 0.2 ? 1 / q ** 2 : 75 - (q > 0 ? 250 : 2500) * q),
        0,
      );
      expect(pool.call('leastQuality', { tets, vertex: 1 })).toBeCloseTo(Math.min(...qualities), 3);
      expect(pool.call('starPenalty', { tets, vertex: 1, limit: Infinity }) / penalty).toBeCloseTo(1, 3);
    }
  });
});

test.each([1, 2, 3])('noise gives a manifold mesh within the angle bounds (seed %i)', (seed) => {
  const random = randomFrom(seed);
  const lattice = skewLattice(seed, 4);
  const noise = sampled(
    lattice.bricks,
    (x, y, z) => Math.sin(x / seed) * Math.cos(y / 2 + z / 3) + (random() - 0.7) / seed,
  );
  const mesh = new Mesher(pool, buildScene(pool, lattice, { domain: drilled.domain })).mesh(noise);
  const { minDihedral, maxDihedral } = auditMesh(pool, mesh.positions, mesh.elements);
  expect(mesh.openFaces.length).toBeGreaterThan(1000);
  expect(minDihedral).toBeGreaterThan(9.3);
  expect(maxDihedral).toBeLessThan(161.7);
  expect(isClosedManifold(mesh.boundary)).toBe(true);
});

test('a half pyramid whose base is warped keeps to the angle bounds', () => {
  const lattice = placeLattice(drilled.domain, 2);
  const mesher = new Mesher(pool, buildScene(pool, lattice, { domain: drilled.domain }));
  const [i, j, k] = lattice.bricks.map((bricks, axis) => 2 * bricks + (axis ? 0 : 10));
  for (const [di, dj, dk] of [0, 1, 2, 3, 4, 5, 6, 7].map((c) => [c & 1, (c >> 1) & 1, c >> 2])) {
    // Two voids of one node each draw in three corners of one face of a cube, by nearly as much as a node may warp.
    const values: Record<string, number> = {
      '-0.5,0.5,-0.5': 0.6,
      '-0.5,1.5,0.5': 0.6,
      '0,0,0': -0.39,
      '0,1,1': -0.39,
      '0,1,0': -0.03,
    };
    const mesh = mesher.mesh(
      sampled(
        lattice.bricks,
        (x, y, z) => (Math.abs(x - i) < 2 && values[[x - i - di, y - j - dj, z - k - dk].join()]) || -1,
      ),
    );
    expect(auditMesh(pool, mesh.positions, mesh.elements).maxDihedral).toBeLessThan(161.7);
  }
});

test.each([1, 2, 3, 4])('edges, bores and patch borders are kept on a skew lattice (seed %i)', (seed) => {
  const lattice = skewLattice(seed, 3);
  const problem = new Problem(pool, drilled, lattice, []);
  const design = problem.mesh(buildLevelSet(lattice.bricks, () => SOLID));
  const curved = problem.curve(design);
  const { edgesFollowed, maxDeviation } = measureFidelity(problem, design.levelSet, curved.skin);
  expect(curved.volume / drilled.designVolume).toBeCloseTo(1, 3);
  expect(edgesFollowed).toBeGreaterThan(0.98);
  expect(maxDeviation).toBeLessThan(0.3 * lattice.size);
});

test.each([1, 2, 3])('no spike stands out along an edge where the part ends (seed %i)', (seed) => {
  const lattice = skewLattice(seed, 4);
  const scene = buildScene(pool, lattice, { domain: drilled.domain });
  const [origin, above] = [toLattice(lattice, [0, 0, 0]), toLattice(lattice, [0, 0, lattice.size])];
  const up = subtract(pointAt(above, 0), pointAt(origin, 0));
  for (let top = 8; top < 9; top += 0.1) {
    const height = (point: Vec3) => dot(subtract(point, pointAt(origin, 0)), up) - top;
    const { positions, flags } = meshOnce(
      pool,
      scene,
      sampled(lattice.bricks, (...point) => height(point)),
    );
    const highest = flags.reduce((most, _, v) => Math.max(most, height(pointAt(positions, v))), -Infinity);
    expect(Math.abs(highest)).toBeLessThan(0.1);
  }
});

test('the level set stores samples only near the surface', () => {
  const counts = [2, 1].map(
    (size) =>
      buildScene(pool, placeLattice(drilled.domain, size), { domain: drilled.domain }).domain.distance.samples
        .length,
  );
  expect(counts[1] / counts[0]).toBeLessThan(5);
});
