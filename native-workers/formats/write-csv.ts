import type { IterationFigures } from '../../src-shared/results.ts';
import { oneLine } from './chunks.ts';

type Column = [heading: string, value: (figures: IterationFigures) => number];

/** A heading starts with Fettle's own word, so that no spreadsheet takes a user's name for a formula. */
const named = (key: string, name: string): string => `"${key}: ${oneLine(name).replaceAll('"', '""')}"`;

/** The history of a run, one row an iteration. Headings are the keys of the figures. */
export function writeHistoryCsv(iterations: IterationFigures[]): string {
  const columns: Column[] = [
    ...(['iteration', 'volumeFraction', 'mass', 'compliance', 'rejectedSteps'] as const).map(
      (key): Column => [key, (row) => row[key]],
    ),
    ...(['nodes', 'elements', 'minDihedral', 'maxDihedral', 'reusedFraction'] as const).map((key): Column => [
      `mesh.${key}`,
      (row) => row.mesh[key],
    ]),
    ...(['mesh', 'assemble', 'solve', 'update', 'total'] as const).map((key): Column => [
      `seconds.${key}`,
      (row) => row.seconds[key],
    ]),
    ...(iterations[0]?.loadCases ?? []).flatMap(({ name }, i) =>
      (['compliance', 'maxDisplacement', 'maxVonMises'] as const).map((key): Column => [
        named(key, name),
        (row) => row.loadCases[i][key],
      ]),
    ),
    ...(iterations[0]?.frequency ? [['frequency', (row) => row.frequency ?? NaN] satisfies Column] : []),
    ...(iterations[0]?.limits ?? []).map(({ limit, patch }, i): Column => [
      patch === undefined ? `use.${limit}` : named(`use.${limit}`, patch),
      (row) => row.limits?.[i].use ?? NaN,
    ]),
    ...(iterations[0]?.limits ? [['limitsVerified', (row) => +!!row.limitsVerified] satisfies Column] : []),
  ];
  const rows = [
    columns.map(([heading]) => heading),
    ...iterations.map((row) => columns.map(([, value]) => value(row))),
  ];
  return rows.map((cells) => `${cells.join(',')}\n`).join('');
}
