/** `npm run bench [-- PART…] [--json FILE] [--against CHECKOUT]`: prints each part's figures as a table, and all as JSON. */
import { writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import type { Row } from './measure.ts';

const parts: Record<string, () => Promise<Row[]>> = {
  runs: async () => (await import('./runs.ts')).wholeRuns(),
  examples: async () => (await import('./runs.ts')).examples(),
  steps: async () => (await import('./steps.ts')).volumeSteps(),
  threads: async () => (await import('./threads.ts')).threadGain(),
  scaling: async () => (await import('./runs.ts')).scaling(),
  mesher: async () => (await import('./mesher.ts')).meshing(),
  solver: async () => (await import('./solver.ts')).coldSolve(),
  quadratic: async () => (await import('./outside.ts')).quadraticAnalyses(),
  real: async () => (await import('./real.ts')).realParts(),
  cases: async () => (await import('./load-cases.ts')).manyCases(),
  modes: async () => (await import('./modes.ts')).modalAnalyses(),
  tetgen: async () => (await import('./outside.ts')).againstTetGen(),
  limits: async () => (await import('./limits.ts')).lightestGe(),
  notch: async () => (await import('./limits.ts')).lightestL(),
  residual: async () => (await import('./residual.ts')).withAndWithout(),
  history: async () => {
    const { bytesPerIteration, openSeconds, iterationMs, pageBytes } = await (
      await import('./history.ts')
    ).measureHistory();
    const [firstPlayMB, lastPlayMB] = [pageBytes[0] / 1e6, pageBytes[pageBytes.length - 1] / 1e6];
    return [
      {
        MBPerIteration: bytesPerIteration / 1e6,
        openSeconds,
        medianMs: iterationMs.median,
        p99Ms: iterationMs.p99,
        firstPlayMB,
        lastPlayMB,
      },
    ];
  },
};

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { json: { type: 'string', default: 'out/bench.json' }, against: { type: 'string' } },
});
const { against } = values;
if (against) {
  parts['runs-against'] = async () => (await import('./against.ts')).runsAgainst(against);
  parts['verification-against'] = async () => (await import('./against.ts')).verificationAgainst(against);
}
const unknown = positionals.find((name) => !Object.hasOwn(parts, name));
if (unknown) {
  console.error(`Unknown part "${unknown}". The parts are ${Object.keys(parts).join(', ')}.`);
  process.exit(2);
}
const results: Record<string, Row[]> = {};
for (const name of positionals.length ? positionals : Object.keys(parts)) {
  results[name] = await parts[name]();
  console.log(name);
  console.table(
    JSON.parse(JSON.stringify(results[name]), (_, x) =>
      typeof x === 'number' && !Number.isInteger(x) ? +x.toPrecision(3) : x,
    ),
  );
}
writeFileSync(
  values.json,
  JSON.stringify({ machine: `${cpus().length} × ${cpus()[0].model}`, ...results }, null, 2),
);
console.log(`Wrote ${values.json}.`);
