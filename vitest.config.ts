import { join } from 'node:path';
import { defineConfig, type TestProjectInlineConfiguration } from 'vitest/config';

const UNIT = '{native-workers,src-main,src-renderer,src-shared}/**/*.test.ts';

/** These would take `npm test` past ten minutes. CI runs them after it. */
const LONG = [
  'native-workers/{analysis/limits,cad/cad-solid,linalg/slender,mesh/audit/thin-parts}.test.ts',
  'native-workers/optimize/{frequency,limits,obstacles,stiffest-within-limits,casting/*}.test.ts',
];

const env = {
  FETTLE_CACHE: join(import.meta.dirname, 'out'),
  // Each engine process and each thread of a pool would strip the types from its modules again.
  NODE_COMPILE_CACHE: join(import.meta.dirname, 'node_modules', '.cache', 'fettle'),
};

/**
 * Two projects of one suite. Files that only compute run two at a time. Those in `alone` signal processes at chosen
 * moments or rebuild `out/`, so they follow one by one.
 */
function suite(
  name: string,
  timeout: number,
  { include, alone, without = [] }: { include: string[]; alone: string; without?: string[] },
): TestProjectInlineConfiguration[] {
  const common = { testTimeout: timeout, hookTimeout: timeout, env, tags: [{ name: 'soak' }] };
  const exclude = [alone, ...without];
  return [
    { test: { name, include, exclude, maxWorkers: 2, sequence: { groupOrder: 1 }, ...common } },
    {
      test: {
        name: `${name}-alone`,
        include: [alone],
        maxWorkers: 1,
        sequence: { groupOrder: 2 },
        ...common,
      },
    },
  ];
}

const KILLS = 'src-main/cli/recovery.test.ts';

export default defineConfig({
  test: {
    projects: [
      ...suite('unit', 180_000, {
        include: [UNIT],
        alone: 'src-main/{cli/sweep,runs/run,sweep/sweep}.test.ts',
        without: [...LONG, KILLS],
      }),
      ...suite('long', 180_000, { include: LONG, alone: KILLS }),
      ...suite('reference', 900_000, {
        include: ['reference/**/*.test.ts'],
        alone: 'reference/{install,slurm}.test.ts',
      }),
    ],
  },
});
