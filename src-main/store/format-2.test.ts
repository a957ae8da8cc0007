/** A project written by a real run in format 2. It must open for ever, so never make the file again. */
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { Run } from '../runs/run.ts';
import { decodeArrays } from './arrays-codec.ts';
import { Project } from './project.ts';
import { DamagedDataError } from './sections.ts';
import { scratchFolder } from './testing/samples.ts';

const path = scratchFolder()('old.fettle');
copyFileSync(join(import.meta.dirname, 'testing', 'format-2.fettle'), path);
const project = Project.open(path);
afterAll(() => project.close());

test('the stored guess is near the displacement of the last iteration, and damage to it is noticed', () => {
  const blob = project.checkpointArrays(1)!;
  const { guesses, speeds } = decodeArrays(blob);
  const { mesh, loadCases } = project.iterations(1)[3];
  expect(guesses).toHaveLength(3 * mesh.nodes);
  expect(-Math.min(...guesses!) / loadCases[0].maxDisplacement).toBeCloseTo(0.85, 0.5);
  expect(speeds!.some(Boolean)).toBe(true);
  expect(() => decodeArrays(blob.with(400, blob[400] ^ 1))).toThrow(DamagedDataError);
});

test('the unfinished run goes on', async () => {
  const { result } = await Run.resume(project, 1).ended;
  expect(result?.status).toBe('converged');
  expect(result!.mass).toBeLessThan(project.iterations(1)[3].mass);
  expect(project.checkpointArrays(1)).toBeUndefined();
});
