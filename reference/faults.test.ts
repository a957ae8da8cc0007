/** Inputs that invite a wrong answer, each with its right value. Those about reading files are in formats.test.ts. */
import { expect, test } from 'vitest';
import { analyze } from '../native-workers/engine.ts';
import { flatBoundary } from '../native-workers/formats/boundary.ts';
import { genusOf } from '../native-workers/mesh/audit/topology.ts';
import { buildModel } from '../native-workers/model/build-model.ts';
import { runToEnd } from '../native-workers/testing/studies.ts';
import { fettleJson } from '../src-main/cli/testing/fettle.ts';
import { loadStudy } from '../src-main/load-study.ts';
import { note, relativeError, shared } from './testing/cases.ts';

async function modelOf(name: string) {
  const { study, files } = await loadStudy(shared(`${name}.json`));
  return buildModel(study, files);
}

test('a saw cut stays open on linear elements', async () => {
  const { report } = await analyze(await modelOf('faults/saw-cut'), { order: 1 });
  note('saw-cut', { compliance: report.compliance, size: report.mesh.size });
  expect(report.warnings[0]).toMatch(/^The mesh size is/);
  expect(relativeError(report.compliance, 78.1)).toBeLessThan(0.01);
});

test.each([
  ['faults/thin-tube', 13_743, 0.002],
  ['faults/coarse-tube', 4584, 0.002],
  ['faults/saw-cut', 78.1, 0.02],
  ['cases/real/cyl-foot', 67.65, 0.02],
  ['cases/real/onshape-part', 43.79, 0.02],
])('%s has a compliance of %f on a graded mesh', async (name, compliance, tolerance) => {
  const model = await modelOf(name);
  const { report, mesh } = await analyze(model, { order: 2 });
  note(name, { compliance: report.compliance, unknowns: report.solver.unknowns });
  expect(relativeError(report.compliance, compliance)).toBeLessThan(tolerance);
  expect(relativeError(report.volume, model.designVolume)).toBeLessThan(0.003);
  expect(genusOf(flatBoundary(mesh).triangles)).toBe(genusOf(model.domain.triangles));
  expect(report.warnings.filter((text) => /mesh/.test(text) && !/^The mesh size is/.test(text))).toEqual([]);
});

test('the peak in a fillet under a cell in radius converges, and lettering far from it is only listed', async () => {
  const model = await modelOf('cases/real/nist-stc06');
  const { report, mesh } = await analyze(model, { order: 2 });
  const [{ judgedPeak, stressError }] = report.loadCases;
  note('nist-stc06', { peak: judgedPeak!.value, stressError: stressError! });
  expect(report.warnings).toEqual([]);
  expect(report.mesh.leftOut!.size).toBeLessThan(report.mesh.size);
  expect(stressError).toBeLessThanOrEqual(0.05);
  expect(genusOf(flatBoundary(mesh).triangles)).toBe(genusOf(model.domain.triangles));
});

test('the peak at a pinhole in a large plate is found with few unknowns', async () => {
  const report = await fettleJson('analyze', shared('cases/exact/pinhole-plate.json'), '--accuracy', '0.02');
  const [{ maxVonMises, stressError }] = report.loadCases;
  note('pinhole', { maxVonMises, stressError, unknowns: report.solver.unknowns });
  expect(stressError).toBeLessThanOrEqual(0.02);
  expect(relativeError(maxVonMises, 300)).toBeLessThan(Math.min(0.03, 2 * stressError));
  expect(report.solver.unknowns).toBeLessThan(400_000);
  expect(report.warnings).toEqual([]);
});

test('two bodies with a gap carry no load', async () => {
  await expect(runToEnd(await modelOf('faults/two-bodies'))).rejects.toThrow(/not joined to any support/);
});

test.each([
  ['faults/cast-shaft', 0.6],
  ['faults/cast-shaft-witness', 0.6],
  ['cases/real/nist-stc06-plain30', 0.3],
])('%s reaches a volume of %f', async (name, target) => {
  const { result } = await runToEnd(await modelOf(name));
  note(name, { volumeFraction: result.volumeFraction, iterations: result.iterations });
  expect(result.status, result.reason).toBe('converged');
  expect(result.volumeFraction).toBeCloseTo(target, 2);
});

test.each([3, 2.5])("the lightest vessel at size %f is within 15% of Lamé's", async (size) => {
  const { result } = await runToEnd(await modelOf('faults/lightest-vessel'), { size, verify: true });
  const { mass, loadCases } = result.verification!;
  note('lightest vessel', { size, mass, peak: loadCases[0].maxVonMises });
  expect(result.status, result.reason).toBe('converged');
  expect(loadCases[0].maxVonMises).toBeLessThanOrEqual(125);
  expect(mass).toBeGreaterThan(0.122);
  expect(mass).toBeLessThan(1.15 * 0.124);
});
