/** Whole runs of the reference studies, judged on what they export. */
import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { analyze } from '../native-workers/engine.ts';
import { buildModel } from '../native-workers/model/build-model.ts';
import { runToEnd } from '../native-workers/testing/studies.ts';
import { fettleJson } from '../src-main/cli/testing/fettle.ts';
import { scratchFolder } from '../src-main/store/testing/samples.ts';
import { caseFile, judge, note, relativeError, shared } from './testing/cases.ts';
import { withUndercutsFilled } from './testing/fill-undercuts.ts';

const at = scratchFolder();
const studyOf = (name: string) => JSON.parse(readFileSync(caseFile(name), 'utf8'));

/** Runs a study, with `changes` if given, and checks what every run must meet. */
async function runCase(name: string, changes?: object) {
  const study = { ...studyOf(name), ...changes };
  const stem = at(changes ? `${name}-changed` : name);
  const [project, stl] = [`${stem}.fettle`, `${stem}.stl`];
  if (changes) writeFileSync(`${stem}.json`, JSON.stringify(study));
  const result = await fettleJson(
    'run',
    changes ? `${stem}.json` : caseFile(name),
    '--out',
    project,
    '--no-verify',
  );
  expect(result.status).toBe('converged');
  expect(relativeError(result.volumeFraction, study.goal.volumeFraction)).toBeLessThan(0.005);
  const history = await fettleJson('history', project);
  for (const { mesh } of history) {
    expect(mesh.minDihedral).toBeGreaterThanOrEqual(9.3);
    expect(mesh.maxDihedral).toBeLessThanOrEqual(161.7);
  }
  await fettleJson('export', project, '--out', stl);
  expect(judge('surface', stl)).toMatchObject({ closed: true, manifold: true, pieces: 1 });
  note(`${name}${changes ? ', changed' : ''}`, {
    iterations: result.iterations,
    volumeFraction: result.volumeFraction,
    compliance: result.compliance,
    reused: history.slice(-5).map((one: any) => one.mesh.reusedFraction),
  });
  return { study, project, stl, result };
}

/** Without refinement for the peaks, which every shape would gain from alike. */
const verified = async (name: string, shape: string): Promise<number> =>
  (await fettleJson('analyze', caseFile(name), '--shape', shape, '--accuracy', '0.5')).compliance;

// The README's figures, which are rounded to whole percents.
test.each([
  ['cantilever', 3],
  ['bridge', 9],
])('%s is %i percent stiffer than the SIMP design', async (name, percent) => {
  const { stl } = await runCase(name);
  const [ours, simp] = [
    await verified(name, stl),
    await verified(name, shared(`cases/parts/${name}-simp.stl`)),
  ];
  note(`${name}, verified`, { ours, simp });
  expect(Math.round(100 * (1 - ours / simp))).toBeGreaterThanOrEqual(percent);
});

test('lever', async () => {
  const { project } = await runCase('lever');
  await fettleJson('export', project, '--out', at('lever.vtu'), '--order', '1');
  const volume = judge('volume', at('lever.vtu'));
  expect(volume).toMatchObject({ inverted: 0, overusedFaces: 0, boundary: { closed: true, manifold: true } });
  expect(volume.minDihedral).toBeGreaterThan(9.3);
});

test('the GE bracket stays on all four bolts and both lugs', async () => {
  const { stl } = await runCase('ge-bracket');
  const report = await fettleJson('analyze', caseFile('ge-bracket'), '--shape', stl, '--order', '1');
  for (const { force } of report.loadCases[0].supports) expect(Math.hypot(...force)).toBeGreaterThan(1000);
  // A lug that was missing or loose would have been refused, or its load moved to other nodes.
  expect(report.warnings.join()).not.toMatch(/pin|not joined/);
});

/** The compliance that each cast design must stay below. */
const RIVALS: Record<string, () => Promise<number>> = {
  'cantilever-cast': async () =>
    1.1 * (await verified('cantilever', shared('cases/parts/cantilever-simp.stl'))),
  /**
   * A free design whose undercuts are filled afterwards. How much that adds depends on where its members happen to lie,
   * so its share is corrected until the filled design has about the same volume.
   */
  async 'bridge-cast'() {
    const { casting, goal, ...study } = studyOf('bridge-cast');
    for (let free = goal.volumeFraction / 3, tries = 0; tries < 4; tries++) {
      const model = await buildModel({ ...study, goal: { ...goal, volumeFraction: free } }, new Map());
      const design = withUndercutsFilled((await runToEnd(model)).design, casting.draw.direction);
      const { report } = await analyze(model, { order: 2, design });
      const share = report.volume / model.designVolume / goal.volumeFraction;
      note('bridge, filled afterwards', { free, share, compliance: report.compliance });
      if (relativeError(share, 1) < 0.1) return report.compliance * share;
      free /= share;
    }
    throw new Error('No free design came within a tenth of the volume once it was filled.');
  },
};

test.each<[string, number[] | undefined]>([
  ['cantilever-cast', undefined],
  ['bridge-cast', undefined],
  ['cantilever-cast', [0.2, 1, 0.3]],
])('%s can be cast (draw %j)', async (name, direction) => {
  const { study, project, stl } = await runCase(
    name,
    direction && { casting: { ...studyOf(name).casting, draw: { direction, mould: 'split' } } },
  );
  const judged = judge(
    'surface',
    stl,
    '--draw',
    study.casting.draw.direction.join(),
    '--wall',
    `${study.casting.minWall}`,
  );
  const { undercut, draft, walls } = (await fettleJson('cast', project)).castability;
  note(`${name}, cast`, {
    undercut: judged.undercutShare,
    thin: judged.thinShare,
    shortOfDraft: draft.shortShare,
  });
  expect(judged.voids).toBe(0);
  expect(judged.undercutShare).toBeLessThan(0.002);
  expect(judged.thinShare).toBeLessThan(0.005);
  expect(draft.shortShare).toBeLessThan(0.05);
  expect(undercut.share + undercut.coredShare).toBeCloseTo(judged.undercutShare, 3);
  expect(walls.thin.share).toBeCloseTo(judged.thinShare, 3);
  if (direction) return;
  const [ours, rival] = [await verified(name, stl), await RIVALS[name]()];
  note(`${name}, verified`, { ours, rival });
  expect(ours).toBeLessThan(rival);
});
