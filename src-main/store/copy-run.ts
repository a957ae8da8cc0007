import type { Database } from 'better-sqlite3';
import { readFiles, storeFiles } from './geometry-files.ts';

/**
 * Copies a run from another project, and returns its number here. A run that was copied before is known by its
 * time and its study, and is not copied again. Callers hold a transaction on both.
 */
export function copyRun(source: Database, run: number, target: Database): number {
  const row = source.prepare('SELECT * FROM runs WHERE id = ?').get(run);
  const known = target
    .prepare('SELECT id FROM runs WHERE created = @created AND study = @study')
    .pluck()
    .get(row);
  if (known) return known as number;
  const id = target
    .prepare(
      'INSERT INTO runs (created, study, verify, result, failure) VALUES (@created, @study, @verify, @result, @failure) RETURNING id',
    )
    .pluck()
    .get(row) as number;
  storeFiles(target, readFiles(source, run), id);
  for (const table of ['iterations', 'designs', 'surfaces', 'checkpoint_arrays']) {
    const select = source.prepare<[number], unknown[]>(`SELECT * FROM ${table} WHERE run = ?`).raw();
    const insert = target.prepare(`INSERT INTO ${table} VALUES (${select.columns().map(() => '?')})`);
    for (const [, ...columns] of select.iterate(run)) insert.run(id, ...columns);
  }
  return id;
}
