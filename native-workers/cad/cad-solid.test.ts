import { expect, test } from 'vitest';
import type { Study } from '../../src-shared/study.ts';
import { writeStl } from '../formats/write-stl.ts';
import { describeFaces } from '../geometry/face-shapes.ts';
import { enclosedVolume } from '../geometry/measure.ts';
import { box, cylinder } from '../geometry/testing/solids.ts';
import { buildModel } from '../model/build-model.ts';
import { loadPart } from '../model/part.ts';
import { boxSurface } from '../model/primitives.ts';
import { beam, runToEnd } from '../testing/studies.ts';
import { cadSolid } from './cad-solid.ts';
import { OpenCascade } from './open-cascade.ts';

const bytesOf = (text: string) => new TextEncoder().encode(text);

const lug: Partial<Study> = {
  name: "Zoë's lug",
  designSpace: { difference: [box([0, 0, 0], [80, 24, 40]), cylinder([62, -1, 20], [62, 25, 20], 8)] },
  patches: { wall: { faces: [0] }, tip: { facesWithin: cylinder([62, -2, 20], [62, 26, 20], 8.5) } },
  keep: [cylinder([25, 0, 31], [25, 24, 31], 6.5)],
  symmetry: [{ point: [0, 0, 20], normal: [0, 0, 1] }],
  goal: { minimize: 'compliance', volumeFraction: 0.6 },
};

test('a design keeps its exact faces and their names, and is read back as it was', async () => {
  const model = await beam(lug);
  const { design } = await runToEnd(model);
  const stages: string[] = [];
  const { step, figures } = await cadSolid(model, new Map(), 'part', { design }, (stage) =>
    stages.push(stage),
  );
  expect([...new Set(stages)]).toEqual(['preparing', 'fitting', 'cutting', 'checking', 'writing']);
  expect(Math.abs(figures.volumeError)).toBeLessThan(0.01);
  expect(figures.kink95).toBeLessThan(2);
  expect(step).toContain("PRODUCT('Zo\\X2\\00EB\\X0\\''s lug'");

  // Another build of Open CASCADE reads it.
  const { surface, closed, bodies } = await loadPart('lug.step', bytesOf(step));
  expect({ closed, bodies }).toEqual({ closed: true, bodies: 1 });
  expect(enclosedVolume(surface) / figures.volume).toBeCloseTo(1, 2);
  const bore = describeFaces(surface).filter(
    (face) => face.kind === 'cylinder' && face.concave && Math.abs(face.radius - 8) < 1e-3,
  );
  expect(bore.reduce((sum, { area }) => sum + area, 0) / (2 * Math.PI * 8 * 24)).toBeCloseTo(1, 2);

  const flat = step.replace(/\s+/g, '');
  const surfacesNamed = (name: string) =>
    [...flat.matchAll(new RegExp(`ADVANCED_FACE\\('${name}',\\([^)]*\\),(#\\d+)`, 'g'))].map(
      ([, id]) => new RegExp(`;${id}=([^;]*)`).exec(flat)![1],
    );
  expect(surfacesNamed('tip')).toEqual([expect.stringMatching(/^CYLINDRICAL_SURFACE\('',#\d+,8\.\)/)]);
  expect(surfacesNamed('wall')).toEqual([expect.stringMatching(/^PLANE/)]);
});

test('a design space that ends in the seam of a sphere is cut', async () => {
  const barrel = {
    intersection: [box([0, 0, 0], [80, 24, 28]), { sphere: { center: [40, 12, 14], radius: 41.5 } }],
  };
  const model = await beam({
    designSpace: barrel,
    patches: {
      wall: { within: box([-1, -1, -1], [0.1, 99, 99]) },
      tip: { within: box([79, 8, 10], [81, 16, 18]) },
    },
    mesh: { size: 4 },
  } as Partial<Study>);
  const { design } = await runToEnd(model);
  const { figures } = await cadSolid(model, new Map(), 'part', { design });
  expect(Math.abs(figures.volumeError)).toBeLessThan(0.01);
});

test('a design space without exact faces gives the spline body alone, and says so', async () => {
  const stl = Buffer.concat(
    [...writeStl({ ...boxSurface([0, 0, 0], [40, 24, 20]), name: 'Block' })].map((chunk) =>
      Buffer.from(chunk),
    ),
  );
  const files = new Map([['block.stl', stl]]);
  const { study } = await beam();
  const patches = { wall: { faces: [0] }, tip: { faces: [1] } };
  const model = await buildModel(
    { ...study, designSpace: { file: 'block.stl' }, patches, mesh: { size: 3 } },
    files,
  );
  const { figures, warnings } = await cadSolid(model, files, 'part');
  expect(figures).toMatchObject({ exactFaces: 0, genus: 0 });
  expect(figures.volume / (40 * 24 * 20)).toBeCloseTo(1, 1.7);
  expect(warnings.join()).toMatch(/spline body alone/);
});

test('the pattern is the casting, larger by the shrinkage', async () => {
  const casting = {
    draw: { direction: [0, 1, 0], mould: 'split' },
    draftAngle: 2,
    fillet: 4,
    shrinkage: 0.02,
  };
  const model = await beam({ casting } as Partial<Study>);
  const cad = await OpenCascade.load();
  const volumeAs = async (as: 'casting' | 'pattern') =>
    cad.volumeOf(cad.readStep(bytesOf((await cadSolid(model, new Map(), as)).step))[0]);
  const raw = await volumeAs('casting');
  expect(raw).toBeGreaterThan(80 * 32 * 40);
  expect((await volumeAs('pattern')) / raw).toBeCloseTo(1.02 ** 3, 4);
});
