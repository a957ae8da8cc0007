import { realpathSync, existsSync } from 'node:fs';
import type { Database } from 'better-sqlite3';
import { InputError } from '../../src-shared/errors.ts';
import type { IterationFigures, PartSurface, RunResult } from '../../src-shared/results.ts';
import type { IterationId } from '../../src-shared/api.ts';
import type { Study } from '../../src-shared/study.ts';
import type { LoadedStudy } from '../load-study.ts';
import { type Claim, refuseIfClaimed, renewClaim, takeClaim, type Writer, writerOf } from './claims.ts';
import { copyRun } from './copy-run.ts';
import { copyDatabase, createDatabase, openDatabase, projectError } from './database.ts';
import { dropUnusedFiles, readFiles, storeFiles } from './geometry-files.ts';
import type { EncodedIteration, StoredDesign } from './iteration.ts';
import { DamagedDataError } from './sections.ts';
import { decodeSurface } from './surface-codec.ts';

export interface StoredRun {
  /** Counted from 1, and never used again after a deletion. */
  id: number;
  /** ISO 8601, in UTC. */
  created: string;
  study: Study;
  /** Whether it ends with an analysis on quadratic elements. */
  verify: boolean;
  /** The parent may have been deleted since. */
  branchedFrom?: IterationId;
  lastIteration: number;
  result?: RunResult;
  failure?: string;
  /** The process that is working on it, which may be this one. */
  writer?: Writer;
  /** True if it was cancelled, failed or broke off, and no process is working on it. */
  resumable: boolean;
}

export interface NewRun extends LoadedStudy {
  verify: boolean;
  branchFrom?: IterationId;
  /** A number from `reserveRuns`. By default the next one. */
  id?: number;
}

/** How a writer leaves a run. With neither key, the run is unfinished. */
export type RunEnd = Pick<StoredRun, 'result' | 'failure'>;

interface RunRow {
  created: string;
  study: string;
  verify: number;
  parent_run: number | null;
  parent_iteration: number;
  result: string | null;
  failure: string | null;
  last: number;
}

function storeStudy(database: Database, study: Study, files?: LoadedStudy['files']): void {
  database.prepare('INSERT OR REPLACE INTO study VALUES (1, ?)').run(JSON.stringify(study));
  if (files) storeFiles(database, files);
}

/** A `.fettle` file. Each method is one transaction, and other processes may use the file in between. */
export class Project {
  readonly path: string;
  readonly #database: Database;

  private constructor(path: string) {
    this.path = path;
    this.#database = openDatabase(path);
  }

  /** Refuses a damaged file, another program's or a newer Fettle's, and leaves it untouched. */
  static open(path: string): Project {
    return new Project(path);
  }

  /** Never replaces a file. */
  static create(path: string, { study, files }: LoadedStudy): Project {
    if (createDatabase(path, (database) => storeStudy(database, study, files))) return new Project(path);
    throw new InputError(`${path} exists already.`);
  }

  /** A project that exists keeps its own current study. */
  static openOrCreate(path: string, { study, files }: LoadedStudy): Project {
    if (!existsSync(path)) createDatabase(path, (database) => storeStudy(database, study, files));
    return new Project(path);
  }

  close(): void {
    this.#database.close();
  }

  /** The study being edited, as it was saved. It has not been validated. */
  study(): Study {
    return this.#read(() => JSON.parse(this.#column<string>('SELECT json FROM study')[0]));
  }

  /** The geometry files of a run, or without one those of the current study. */
  files(run?: number): LoadedStudy['files'] {
    return this.#read(() => readFiles(this.#database, run));
  }

  /** Without `files`, the stored ones stay. */
  saveStudy(study: Study, files?: LoadedStudy['files']): void {
    this.#write(() => storeStudy(this.#database, study, files));
  }

  /** Oldest first. */
  runs(): StoredRun[] {
    return this.#read(() => this.#runIds().map((id) => this.run(id)));
  }

  /** By default the latest. */
  run(wanted?: number): StoredRun {
    return this.#read(() => {
      const ids = this.#runIds();
      const id = wanted ?? ids[ids.length - 1];
      if (!ids.length) throw new InputError(`${this.path} has no runs.`);
      if (!ids.includes(id)) throw new InputError(`${this.path} has no run ${id}. It has ${ids.join(', ')}.`);
      const row = this.#database
        .prepare(
          'SELECT *, (SELECT max(iteration) FROM iterations WHERE run = id) AS last FROM runs WHERE id = ?',
        )
        .get(id) as RunRow;
      const result: RunResult | undefined = row.result === null ? undefined : JSON.parse(row.result);
      const writer = writerOf(this.#database, id);
      return {
        id,
        created: row.created,
        study: JSON.parse(row.study),
        verify: row.verify === 1,
        branchedFrom:
          row.parent_run === null ? undefined : { run: row.parent_run, iteration: row.parent_iteration },
        lastIteration: row.last,
        result,
        failure: row.failure ?? undefined,
        writer,
        resumable: !writer && (!result || result.status === 'cancelled'),
      };
    });
  }

  /** The figures of a run's iterations, from number `from` on. */
  iterations(run: number, from = 0): IterationFigures[] {
    const sql = 'SELECT figures FROM iterations WHERE run = ? AND iteration >= ? ORDER BY iteration';
    return this.#read(() => this.#column<string>(sql, run, from).map((json) => JSON.parse(json)));
  }

  surface(id: IterationId): PartSurface {
    return this.#read(() => decodeSurface(this.#ofIteration('data FROM surfaces', id)));
  }

  checkpoint(id: IterationId): string {
    return this.#read(() => this.#ofIteration('checkpoint FROM iterations', id));
  }

  /** Those of the last iteration, unless the run has ended or that was stored in format 1. */
  checkpointArrays(run: number): Uint8Array | undefined {
    return this.#read(
      () => this.#column<Uint8Array>('SELECT data FROM checkpoint_arrays WHERE run = ?', run)[0],
    );
  }

  design({ run, iteration }: IterationId): StoredDesign {
    return this.#read(() => {
      this.#ofIteration('1 FROM designs', { run, iteration });
      const upTo = 'FROM designs WHERE run = ? AND iteration <= ?';
      const [first] = this.#column<number | null>(
        `SELECT max(iteration) ${upTo} AND complete`,
        run,
        iteration,
      );
      if (first === null) throw new DamagedDataError(`run ${run} has no start design`);
      return this.#column(`SELECT data ${upTo} AND iteration >= ? ORDER BY iteration`, run, iteration, first);
    });
  }

  /** A run is made together with its first iteration, so there is always a design to show and to go on from. */
  addRun({ id, study, files, verify, branchFrom }: NewRun, first: EncodedIteration): Claim {
    return this.#write(() => {
      const { lastInsertRowid } = this.#database
        .prepare(
          'INSERT INTO runs (id, created, study, verify, parent_run, parent_iteration) VALUES (?, ?, ?, ?, ?, ?)',
        )
        .run(
          id ?? null,
          new Date().toISOString(),
          JSON.stringify(study),
          +verify,
          branchFrom?.run ?? null,
          branchFrom?.iteration ?? null,
        );
      const claim = takeClaim(this.#database, Number(lastInsertRowid));
      storeFiles(this.#database, files, claim.run);
      this.addIteration(claim, first);
      return claim;
    });
  }

  /** Adds a run of another project, unless it has been added before, and returns its number here. */
  importRun(source: Project, run: number): number {
    return source.#read(() => this.#write(() => copyRun(source.#database, run, this.#database)));
  }

  /** Sets `count` run numbers aside, and returns the first. */
  reserveRuns(count: number): number {
    return this.#write(() => {
      const [last = 0] = this.#column<number>(
        "DELETE FROM sqlite_sequence WHERE name = 'runs' RETURNING seq",
      );
      this.#database.prepare("INSERT INTO sqlite_sequence VALUES ('runs', ?)").run(BigInt(last + count));
      return last + 1;
    });
  }

  /** Takes up a run that is resumable. */
  claim(run: number): Claim {
    return this.#write(() => {
      const { resumable, result } = this.run(run);
      if (result && !resumable) {
        throw new InputError(
          `${this.path}: run ${run} has finished (${result.status}), so there is nothing to resume.`,
        );
      }
      this.#storeEnd(run, {});
      return takeClaim(this.#database, run);
    });
  }

  renew(claim: Claim): void {
    this.#write(() => renewClaim(this.#database, claim));
  }

  addIteration(
    claim: Claim,
    { figures, checkpoint, complete, design, surface, arrays }: EncodedIteration,
  ): void {
    this.#write(() => {
      renewClaim(this.#database, claim);
      const key = [claim.run, figures.iteration];
      this.#database
        .prepare('INSERT INTO iterations VALUES (?, ?, ?, ?)')
        .run(...key, JSON.stringify(figures), checkpoint);
      this.#database.prepare('INSERT INTO designs VALUES (?, ?, ?, ?)').run(...key, +complete, design);
      this.#database.prepare('INSERT INTO surfaces VALUES (?, ?, ?)').run(...key, surface);
      this.#database.prepare('INSERT OR REPLACE INTO checkpoint_arrays VALUES (?, ?)').run(claim.run, arrays);
    });
  }

  release(claim: Claim, end: RunEnd): void {
    this.#write(() => {
      renewClaim(this.#database, claim);
      this.#storeEnd(claim.run, end);
      this.#database.prepare('DELETE FROM claims WHERE run = ?').run(claim.run);
      if (!this.run(claim.run).resumable)
        this.#database.prepare('DELETE FROM checkpoint_arrays WHERE run = ?').run(claim.run);
    });
  }

  /** The file shrinks by what the run took. Runs branched from it hold their own designs and stay whole. */
  deleteRun(run: number): void {
    this.#write(() => {
      refuseIfClaimed(this.#database, this.run(run).id);
      this.#database.prepare('DELETE FROM runs WHERE id = ?').run(run);
      dropUnusedFiles(this.#database);
    });
  }

  /** Writes a complete copy, replacing any file at `path`. */
  copyTo(path: string): void {
    if (existsSync(path) && realpathSync(path) === realpathSync(this.#database.name)) {
      throw new InputError(`${path} is the project itself.`);
    }
    this.#explain(() => copyDatabase(this.#database, path));
  }

  #storeEnd(run: number, { result, failure }: RunEnd): void {
    this.#database
      .prepare('UPDATE runs SET result = ?, failure = ? WHERE id = ?')
      .run(result ? JSON.stringify(result) : null, failure ?? null, run);
  }

  #runIds(): number[] {
    return this.#column('SELECT id FROM runs ORDER BY id');
  }

  #ofIteration<Value>(selection: string, { run, iteration }: IterationId): Value {
    const [value] = this.#column<Value>(
      `SELECT ${selection} WHERE run = ? AND iteration = ?`,
      run,
      iteration,
    );
    if (value !== undefined) return value;
    const { lastIteration } = this.run(run);
    throw new InputError(
      `${this.path}: run ${run} has no iteration ${iteration}. It has 0 to ${lastIteration}.`,
    );
  }

  #column<Value>(sql: string, ...parameters: number[]): Value[] {
    return this.#database
      .prepare<number[], Value>(sql)
      .pluck()
      .all(...parameters);
  }

  #read<Value>(work: () => Value): Value {
    return this.#explain(this.#database.transaction(work).deferred);
  }

  /** Takes the write lock first: two programs that both read and then ask for it would deadlock. */
  #write<Value>(work: () => Value): Value {
    return this.#explain(this.#database.transaction(work).immediate);
  }

  #explain<Value>(work: () => Value): Value {
    try {
      return work();
    } catch (error) {
      throw projectError(this.path, error);
    }
  }
}
