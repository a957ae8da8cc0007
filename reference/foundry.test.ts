/** A public part is designed as a casting and handed over. An independent script judges the files. */
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { fettleJson } from '../src-main/cli/testing/fettle.ts';
import { loadStudy } from '../src-main/load-study.ts';
import { scratchFolder } from '../src-main/store/testing/samples.ts';
import { caseFile, judge, note, shared } from './testing/cases.ts';

const at = scratchFolder();

test('a public part with fillets gives a solid that Gmsh meshes, a casting without creases, and mould halves that draw', async () => {
  const { study, files } = await loadStudy(caseFile('real/onshape-part-cast'));
  const [file] = files.keys();
  const text = JSON.stringify({
    ...study,
    casting: { ...study.casting, fillet: 0.4 * study.casting!.minWall! },
  });
  writeFileSync(
    at('part.json'),
    text.replace(JSON.stringify(file), JSON.stringify(shared(`cases/real/${file}`))),
  );
  const result = await fettleJson('run', at('part.json'), '--out', at('part.fettle'), '--no-verify');
  expect(result.status, result.reason).toBe('converged');

  const exported = async (as: string) => {
    const { files } = await fettleJson('export', at('part.fettle'), '--as', as, '--out', at(`${as}.stl`));
    return files.map((path: string) => judge('surface', path, '--draw', '0,1,0'));
  };
  const solid = await fettleJson('export', at('part.fettle'), '--out', at('part.step'));
  note('onshape-part-cast, as STEP', {
    faces: solid.faces,
    deviation99: solid.deviation99,
    kink95: solid.kink95,
  });
  expect(solid.exactFaces).toBeGreaterThan(0);
  expect(Math.abs(solid.volumeError)).toBeLessThan(0.01);
  expect(solid.kink95).toBeLessThan(2);
  execFileSync('gmsh', ['-3', at('part.step'), '-o', at('part.msh')], { maxBuffer: 1e9 });
  expect(readFileSync(at('part.msh'), 'latin1')).toMatch(/^3 1 4 \d{4,}$/m);

  const part = await fettleJson('export', at('part.fettle'), '--out', at('part.stl'));
  expect(part.warnings).toEqual([]);
  expect(judge('surface', at('part.stl'))).toMatchObject({ closed: true, manifold: true, pieces: 1 });

  const [[casting], halves] = [await exported('casting'), await exported('mould')];
  note('onshape-part-cast, as cast', { creases: casting.creases, undercut: casting.undercutShare });
  expect(casting.creases).toBeLessThan(0.3);
  expect(halves).toHaveLength(2);
  for (const body of [casting, ...halves]) {
    expect(body).toMatchObject({ closed: true, manifold: true, pieces: 1, voids: 0 });
    expect(body.undercutShare).toBeLessThan(1e-4);
  }
});
