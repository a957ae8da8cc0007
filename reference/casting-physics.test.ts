/** The casting checks against outside programs: a judge of STL files, and CalculiX. */
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { checkCastability } from '../native-workers/casting/castability/castability.ts';
import { castingEigenstrain, residualStress } from '../native-workers/casting/residual-stress.ts';
import { meshedPart, partModel, stressLattice } from '../native-workers/casting/testing/parts.ts';
import { meshChosenDesign } from '../native-workers/engine.ts';
import { nodesPerElement } from '../native-workers/fem/assembly.ts';
import { forEachGaussPoint } from '../native-workers/fem/element-gradients.ts';
import { determinateSupports, freePieces, removeRigidMotion } from '../native-workers/fem/free-body.ts';
import { box, sphere } from '../native-workers/geometry/testing/solids.ts';
import { TET_EDGES } from '../native-workers/mesh/shape-functions.ts';
import type { PartMesh } from '../native-workers/records.ts';
import { withPool } from '../native-workers/runtime/pool.ts';
import type { Shape } from '../src-shared/study.ts';
import { pointAt, type Vec3 } from '../src-shared/vector.ts';

const folder = mkdtempSync(join(tmpdir(), 'fettle-casting-'));
afterAll(() => rmSync(folder, { recursive: true }));

function judge({ positions, boundary }: PartMesh, ...options: string[]) {
  const stl = Buffer.alloc(84 + (50 * boundary.length) / 3);
  stl.writeUInt32LE(boundary.length / 3, 80);
  boundary.forEach((node, i) =>
    pointAt(positions, node).forEach((x, k) =>
      stl.writeFloatLE(x, 96 + 50 * Math.floor(i / 3) + 12 * (i % 3) + 4 * k),
    ),
  );
  writeFileSync(join(folder, 'part.stl'), stl);
  const script = join(import.meta.dirname, '../../shared/tools/judge.py');
  return JSON.parse(
    execFileSync('/usr/bin/python3', [script, 'surface', join(folder, 'part.stl'), ...options]).toString(),
  );
}

const awkward: Shape = {
  difference: [
    { union: [box([0, 0, 0], [50, 30, 12]), box([8, 0, 0], [13, 30, 45]), sphere([38, 15, 22], 14)] },
    sphere([38, 15, 20], 7),
  ],
};

test.each<[Vec3, number]>([
  [[0, 0, 1], 7],
  [[0, 1, 0], 9],
  [[1, 2, -3], 5],
])('the judge finds the same along %j with a wall of %i mm', async (direction, minWall) => {
  const casting = { draw: { direction, mould: 'split' as const }, draftAngle: 20, minWall };
  const { model, mesh } = await meshedPart(awkward, 1.5, { casting });
  // The judge knows of no patches.
  const report = checkCastability({ ...model, patches: [] }, mesh);
  const found = judge(mesh, `--draw=${direction}`, '--draft=19.5', `--wall=${minWall}`);
  expect([report.pieces, report.voids.length]).toEqual([found.pieces, found.voids]);
  expect(found.undercutShare).toBeGreaterThan(0.01);
  expect(report.undercut.share).toBeCloseTo(found.undercutShare, 5);
  expect(report.draft.shortShare).toBeCloseTo(found.areaBelowDraft, 4);
  expect(report.walls.thin!.share).toBeCloseTo(found.thinShare, 3);
});

/** Runs the unsupported part with these temperatures, and returns nodal displacements and stresses. */
function calculix(mesh: PartMesh, temperatures: Float64Array) {
  const { positions, elements, material } = mesh;
  const width = nodesPerElement(mesh);
  const nodes = [...temperatures.keys()];
  const number = (x: number) => x.toExponential(10);
  const deck = [
    '*NODE, NSET=NALL',
    ...nodes.map((node) => [node + 1, ...pointAt(positions, node).map(number)].join()),
    `*ELEMENT, TYPE=C3D${width}, ELSET=EALL`,
    ...Array.from({ length: elements.length / width }, (_, e) =>
      [e + 1, ...elements.subarray(width * e, width * (e + 1)).map((node) => node + 1)].join(),
    ),
    `*MATERIAL, NAME=M\n*ELASTIC\n${material.youngsModulus}, ${material.poissonsRatio}`,
    `*EXPANSION\n${number(1e-6 * material.thermal!.expansion)}\n*SOLID SECTION, ELSET=EALL, MATERIAL=M`,
    '*INITIAL CONDITIONS, TYPE=TEMPERATURE\nNALL, 0\n*BOUNDARY',
    ...[...determinateSupports(mesh, freePieces(mesh)).fixed].flatMap((bits, node) =>
      [0, 1, 2].filter((k) => (bits >> k) & 1).map((k) => `${node + 1}, ${k + 1}`),
    ),
    '*STEP\n*STATIC\n*TEMPERATURE',
    ...nodes.map((node) => `${node + 1}, ${number(temperatures[node])}`),
    '*NODE FILE\nU\n*EL FILE\nS\n*EL PRINT, ELSET=EALL\nS\n*END STEP\n',
  ];
  writeFileSync(join(folder, 'job.inp'), deck.join('\n'));
  execFileSync('ccx', ['job'], { cwd: folder });
  const results = readFileSync(join(folder, 'job.frd'), 'utf8');
  const block = (name: string) =>
    results
      .split(` -4  ${name}`)[1]
      .split('\n -3')[0]
      .split('\n')
      .filter((line) => line.startsWith(' -1'))
      .flatMap((line) => line.slice(13).match(/.{12}/g)!.map(Number));
  const displacement = Float64Array.from(block('DISP'));
  removeRigidMotion(displacement, freePieces(mesh));
  if (mesh.order === 2) return { displacement, stress: block('STRESS') };

  // CalculiX gives linear elements equal weights at a node, so its element stresses are averaged by volume here.
  const rows = readFileSync(join(folder, 'job.dat'), 'utf8')
    .split('\n')
    .filter((line) => /^ +\d+ +1 /.test(line));
  const [stress, weights] = [new Float64Array(6 * nodes.length), new Float64Array(nodes.length)];
  forEachGaussPoint(mesh, (first, _, volume) => {
    const [xx, yy, zz, xy, zx, yz] = rows[first / 4].trim().split(/ +/).slice(2).map(Number);
    for (const node of elements.subarray(first, first + 4)) {
      [xx, yy, zz, xy, yz, zx].forEach((value, k) => (stress[6 * node + k] += volume * value));
      weights[node] += volume;
    }
  });
  return { displacement, stress: [...stress].map((sum, i) => sum / weights[Math.floor(i / 6)]) };
}

/** The largest difference over the largest value. */
function deviation(ours: ArrayLike<number>, theirs: Iterable<number>): number {
  const values = [...theirs];
  expect(ours.length).toBe(values.length);
  return (
    values.reduce((most, x, i) => Math.max(most, Math.abs(x - ours[i])), 0) /
    values.reduce((most, x) => Math.max(most, Math.abs(x)), 0)
  );
}

test.each([1, 2] as const)(
  'CalculiX finds the same residual stress in a stress lattice, order %i',
  async (order) => {
    const model = await partModel(stressLattice, order === 1 ? 4 : 6, { material: 'GJL-250' });
    const { mesh, eigenstrain, ours } = withPool(1, (pool) => {
      const { problem, design } = meshChosenDesign(pool, model, { order }, order);
      const part = order === 1 ? design : problem.curve(design);
      const eigenstrain = castingEigenstrain(problem, design);
      return { mesh: part.mesh, eigenstrain, ours: residualStress(problem, part, eigenstrain) };
    });
    const temperatures = new Float64Array(mesh.positions.length / 3);
    temperatures.set(eigenstrain.map((strain) => (1e6 * strain) / mesh.material.thermal!.expansion));
    for (let e = 0; order === 2 && e < mesh.elements.length; e += 10) {
      const nodes = mesh.elements.subarray(e, e + 10);
      TET_EDGES.forEach(
        ([a, b], n) => (temperatures[nodes[4 + n]] = (temperatures[nodes[a]] + temperatures[nodes[b]]) / 2),
      );
    }
    const theirs = calculix(mesh, temperatures);
    expect(deviation(ours.displacement, theirs.displacement)).toBeLessThan(0.01);
    expect(deviation(ours.stress, theirs.stress)).toBeLessThan(0.01);
  },
);
