/** `npm run soak -- [SUBJECT…] [--first SEED] [--count N] [--threads N] [--checked] [--no-verify]`. See docs/soak.md. */
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { packageRoot } from '../src-main/paths.ts';
import { useCheckedKernels } from './checked-kernels.ts';
import { Findings } from './findings.ts';
import { soakParser } from './inputs.ts';
import { soakKills } from './kills.ts';
import { parsers } from './parsers.ts';
import { soakSolids } from './solids.ts';
import { soakStudies, studyMakers } from './studies.ts';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    first: { type: 'string', default: '1' },
    count: { type: 'string' },
    threads: { type: 'string' },
    checked: { type: 'boolean' },
    'no-verify': { type: 'boolean' },
  },
});
const subjects = [...Object.keys(parsers), ...Object.keys(studyMakers), 'solids', 'kills'];
const unknown = positionals.find((subject) => !subjects.includes(subject));
if (unknown) throw new Error(`There is no subject "${unknown}". Use ${subjects.join(', ')}.`);
const seeds = (usual: number): number[] =>
  Array.from({ length: +(values.count ?? usual) }, (_, i) => +values.first + i);

// For the engine's processes, which would each strip the types from their modules again.
process.env.NODE_COMPILE_CACHE ||= join(packageRoot, 'node_modules', '.cache', 'fettle');
if (values.checked) await useCheckedKernels();
const findings = new Findings();
for (const subject of positionals.length ? positionals : subjects) {
  const threads = values.threads ? +values.threads : undefined;
  if (subject in studyMakers)
    await soakStudies(subject, seeds(100), findings, { threads, verify: !values['no-verify'] });
  else if (subject === 'kills') await soakKills(seeds(200), findings, threads);
  else if (subject === 'solids') await soakSolids(seeds(60), findings, threads);
  else await soakParser(subject, seeds(500), findings);
}
console.table(findings.counts);
