/** Exports of a real run, read by CalculiX, Gmsh, meshio and admesh (Debian's packages). */
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import { fettle, fettleJson } from '../src-main/cli/testing/fettle.ts';
import { scratchFolder, tinyStudy } from '../src-main/store/testing/samples.ts';
import type { Study } from '../src-shared/study.ts';
import { displacementsIn } from './testing/cases.ts';

const at = scratchFolder();
const SIDEWAYS = 'Côté, "quer"\n*END STEP';

/** The second load case leaves the tip alone, so a load that carried over between steps would show. */
const study: Study = {
  ...tinyStudy,
  name: '*Träger <1>',
  designSpace: {
    difference: [tinyStudy.designSpace, { cylinder: { from: [35, -1, 16], to: [35, 21, 16], radius: 7 } }],
  },
  patches: {
    ...tinyStudy.patches,
    'bore "ø14"': {
      facesWithin: { cylinder: { from: [35, -1, 16], to: [35, 21, 16], radius: 7.1 } },
      keep: 4,
    },
  },
  loadCases: [
    ...tinyStudy.loadCases,
    {
      name: SIDEWAYS,
      loads: [
        { patch: 'bore "ø14"', force: [0, 300, 0] },
        { patch: 'bore "ø14"', pressure: 2 },
      ],
    },
  ],
  goal: { minimize: 'compliance', volumeFraction: 0.5 },
  optimizer: { maxIterations: 8 },
};

const READ_WITH_MESHIO = `
import json, sys, meshio, numpy as np
m = meshio.read(sys.argv[1], file_format=sys.argv[2])
kind, cells = next((c.type, c.data) for c in m.cells if c.type.startswith('tetra'))
p = m.points[cells]
edges = [(0, 1), (1, 2), (0, 2), (0, 3), (1, 3), (2, 3)][: cells.shape[1] - 4]
norm = lambda v: np.linalg.norm(v, axis=1)
print(json.dumps({
  'kind': kind, 'nodes': len(m.points), 'elements': len(cells), 'groups': list(m.field_data),
  'volumes': (np.linalg.det(p[:, 1:4] - p[:, :1]) / 6).tolist(),
  'bow': max([0] + [(norm(p[:, 4 + i] - (p[:, a] + p[:, b]) / 2) / norm(p[:, a] - p[:, b])).max() for i, (a, b) in enumerate(edges)]),
  'displacements': [v.ravel().tolist() for k, v in m.point_data.items() if k.startswith('displacement')],
}))`;

const tool = (program: string, ...args: string[]): string =>
  execFileSync(program, args, { cwd: at(''), encoding: 'utf8', maxBuffer: 1e9 });

const meshio = (name: string, format: string): any =>
  JSON.parse(tool('/usr/bin/python3', '-c', READ_WITH_MESHIO, name, format));

beforeAll(async () => {
  writeFileSync(at('study.json'), JSON.stringify(study));
  const { stdout, stderr } = await fettle('run', at('study.json'), '--out', at('part.fettle'), '--no-verify');
  expect(stdout, stderr).toContain('iteration-limit');
});

describe.each([1, 2])('order %i', (order) => {
  let vtu: any;

  beforeAll(async () => {
    for (const extension of ['vtu', 'msh', 'inp', 'stl']) {
      await fettleJson(
        'export',
        at('part.fettle'),
        '--out',
        at(`part${order}.${extension}`),
        '--order',
        `${order}`,
      );
    }
    vtu = meshio(`part${order}.vtu`, 'vtu');
  });

  test('CalculiX runs the deck and agrees on every displacement to 0.1% of the largest', () => {
    expect(tool('ccx', `part${order}`)).not.toMatch(/\*ERROR|\*WARNING/);
    const steps = displacementsIn(readFileSync(at(`part${order}.frd`), 'latin1'));
    expect(steps.map(({ length }) => length)).toEqual([3 * vtu.nodes, 3 * vtu.nodes]);
    steps.forEach((theirs, step) => {
      const largest = theirs.reduce((most, u) => Math.max(most, Math.abs(u)), 0);
      const worst = theirs.reduce(
        (most, u, i) => Math.max(most, Math.abs(u - vtu.displacements[step][i])),
        0,
      );
      expect(worst / largest).toBeLessThan(1e-3);
    });
  });

  test('meshio reads the same upright elements from all three volume formats', () => {
    expect(vtu.kind).toBe(order === 1 ? 'tetra' : 'tetra10');
    expect(vtu.volumes.every((volume: number) => volume > 0)).toBe(true);
    // A middle node on the wrong edge would be far from that edge's centre.
    expect(vtu.bow).toBeLessThan(0.3);
    const [msh, inp] = [meshio(`part${order}.msh`, 'gmsh'), meshio(`part${order}.inp`, 'abaqus')];
    for (const other of [msh, inp]) {
      expect(other).toMatchObject({
        kind: vtu.kind,
        nodes: vtu.nodes,
        elements: vtu.elements,
        bow: expect.closeTo(vtu.bow, 6),
      });
    }
    expect(msh.volumes).toEqual(vtu.volumes);
    expect(msh.groups).toEqual(['wall', 'tip', "bore 'ø14'", study.name]);
  });

  test('Gmsh reads the mesh, and writes it back with all its elements and groups', () => {
    const log = tool('gmsh', `part${order}.msh`, '-save', '-format', 'msh41', '-o', 'again.msh');
    expect(log).not.toMatch(/Error|Warning/);
    const again = meshio('again.msh', 'gmsh');
    expect(again).toMatchObject({ kind: vtu.kind, nodes: vtu.nodes, elements: vtu.elements });
    expect(again.groups).toHaveLength(4);
  });

  test('admesh finds nothing to repair', () => {
    const log = tool('admesh', `part${order}.stl`);
    expect(log).toMatch(/Number of parts +: +1\b/);
    for (const count of [
      'Total disconnected facets',
      'Degenerate facets',
      'Edges fixed',
      'Facets removed',
      'Facets added',
      'Facets reversed',
      'Backwards edges',
      'Normals fixed',
    ]) {
      expect(log).toMatch(new RegExp(`${count} +: +0\\b`));
    }
  });
});
