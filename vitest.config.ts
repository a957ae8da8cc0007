import { join } from 'node:path';
import { defineConfig, type TestProjectInlineConfiguration } from 'vitest/config';

/**
 * Two projects of one suite. Files that only compute run two at a time. Those in `alone` signal processes at chosen
 * moments or rebuild `out/`, so they follow one by one.
 */
function suite(
  name: string,
  include: string,
  alone: string,
  timeout: number,
): TestProjectInlineConfiguration[] {
  const limits = {
    testTimeout: timeout,
    hookTimeout: timeout,
    env: { FETTLE_CACHE: join(import.meta.dirname, 'out') },
  };
  return [
    {
      test: {
        name,
        include: [include],
        exclude: [alone],
        maxWorkers: 2,
        sequence: { groupOrder: 1 },
        ...limits,
      },
    },
    {
      test: {
        name: `${name}-alone`,
        include: [alone],
        maxWorkers: 1,
        sequence: { groupOrder: 2 },
        ...limits,
      },
    },
  ];
}

export default defineConfig({
  test: {
    projects: [
      ...suite(
        'unit',
        '{native-workers,src-main,src-renderer,src-shared}/**/*.test.ts',
        'src-main/{cli/recovery,cli/sweep,runs/run,sweep/sweep}.test.ts',
        180_000,
      ),
      ...suite('reference', 'reference/**/*.test.ts', 'reference/{install,slurm}.test.ts', 900_000),
    ],
  },
});
