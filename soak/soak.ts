/** `npm run soak -- [SUBJECT…] [--first SEED] [--count N] [--threads N]`. A subject is `studies`, `castings`, `solids` or a parser. */
import { parseArgs } from 'node:util';
import { soakCastings } from './castings.ts';
import { Findings } from './findings.ts';
import { soakParser } from './inputs.ts';
import { parsers } from './parsers.ts';
import { soakSolids } from './solids.ts';
import { soakStudies } from './studies.ts';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    first: { type: 'string', default: '1' },
    count: { type: 'string' },
    threads: { type: 'string' },
  },
});
const subjects = [...Object.keys(parsers), 'studies', 'castings', 'solids'];
const unknown = positionals.find((subject) => !subjects.includes(subject));
if (unknown) throw new Error(`There is no subject "${unknown}". Use ${subjects.join(', ')}.`);
const seeds = (usual: number): number[] =>
  Array.from({ length: +(values.count ?? usual) }, (_, i) => +values.first + i);

const findings = new Findings();
for (const subject of positionals.length ? positionals : subjects) {
  const threads = values.threads ? +values.threads : undefined;
  if (subject === 'studies') await soakStudies(seeds(100), findings, threads);
  else if (subject === 'castings') await soakCastings(seeds(100), findings, threads);
  else if (subject === 'solids') await soakSolids(seeds(60), findings, threads);
  else await soakParser(subject, seeds(500), findings);
}
console.table(findings.counts);
