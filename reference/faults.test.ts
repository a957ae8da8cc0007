/** Inputs that invite a wrong answer, each with its right value. Those about reading files are in formats.test.ts. */
import { expect, test } from 'vitest';
import { analyze } from '../native-workers/engine.ts';
import { buildModel } from '../native-workers/model/build-model.ts';
import { runToEnd } from '../native-workers/testing/studies.ts';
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

test('a sheet-metal part that does not fit on quadratic elements is refused by its wall', async () => {
  await expect(analyze(await modelOf('cases/real/nist-ctc03'), { order: 2 })).rejects.toThrow(
    /perforates a wall of 1.9 mm at \(.*A size of 1.4 mm works.*--order 1/,
  );
});

test('its run is refused at the start too, and not by a verification that runs out of memory', async () => {
  await expect(runToEnd(await modelOf('cases/real/nist-ctc03'), { verify: true })).rejects.toThrow(
    /perforates a wall of 1.9 mm .*--no-verify/,
  );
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
