/** Opening, recognising, creating and upgrading the SQLite database of a project. */
import {
  accessSync,
  closeSync,
  constants,
  existsSync,
  openSync,
  readdirSync,
  readFileSync,
  readSync,
  statSync,
} from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import Sqlite, { type Database } from 'better-sqlite3';
import { InputError } from '../../src-shared/errors.ts';
import { packageRoot } from '../paths.ts';
import { DamagedDataError } from './sections.ts';
import { PendingFile } from './whole-file.ts';

/** "FETL" in ASCII. */
const APPLICATION_ID = 0x4645544c;
/** How long to wait for another program's transaction. */
const BUSY_MS = 30_000;
/** A larger file takes too long to read through. Its blobs are still checked as they are read. */
const FULL_CHECK_BYTES = 256e6;
const SMALL_TABLES = ['study', 'runs', 'iterations'];

/** The SQL of migration n, which makes format version n, is at index n − 1. */
export function readMigrations(): string[] {
  const folder = join(packageRoot, 'migrations');
  const names = readdirSync(folder).filter((name) => /^\d{3}_.*\.sql$/.test(name));
  return names.sort().map((name) => readFileSync(join(folder, name), 'utf8'));
}

/** Words a failure of the database for the user. Any other error is returned as it is. */
export function projectError(path: string, error: unknown): unknown {
  const code = error instanceof Sqlite.SqliteError ? error.code : '';
  const { message } = error as Error;
  if (
    error instanceof DamagedDataError ||
    error instanceof SyntaxError ||
    /CORRUPT|NOTADB|SHORT_READ/.test(code)
  ) {
    return new InputError(`${path}: the project is damaged (${message}).`);
  }
  if (/DBMOVED/.test(code)) return new Error(`${path} was moved or deleted while it was open.`);
  if (/READONLY|CANTOPEN/.test(code))
    return new InputError(`${path} cannot be written: it or its folder is read-only.`);
  if (/BUSY/.test(code)) return new Error(`${path} is kept locked by another program.`);
  if (/FULL/.test(code))
    return new Error(`${path} cannot be written: the disk is full. What was stored before is kept.`);
  return code ? new Error(`${path}: ${message} (${code}). What was stored before is kept.`) : error;
}

/** Looks at the header without SQLite, which would roll back or checkpoint another program's database. */
function recognize(path: string): void {
  const header = Buffer.alloc(100);
  try {
    if (!statSync(path).isFile()) throw new InputError(`${path}: not a file.`);
    const file = openSync(path, 'r');
    readSync(file, header);
    closeSync(file);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (!code) throw error;
    throw new InputError(`${path}: ${code === 'ENOENT' ? 'no such file' : `cannot be read (${code})`}.`);
  }
  if (header.toString('latin1', 0, 16) !== 'SQLite format 3\0')
    throw new InputError(`${path}: not a Fettle project.`);
  if (header.readUInt32BE(68) !== APPLICATION_ID) {
    throw new InputError(`${path}: another program's database, not a Fettle project.`);
  }
}

function connect(path: string, fileMustExist: boolean): Database {
  const database = new Sqlite(resolve(path), { fileMustExist, timeout: BUSY_MS });
  try {
    // The default rollback journal exists only during a write. EXTRA makes a commit outlast a power cut.
    database.exec('PRAGMA synchronous = EXTRA; PRAGMA foreign_keys = ON; PRAGMA trusted_schema = OFF');
    // On macOS a plain fsync leaves the data in the drive's cache. Other systems ignore this.
    database.pragma('fullfsync = ON');
    // SQLite's own 2 MB. Filling a larger cache doubles the time of the check on opening.
    database.pragma('cache_size = -2000');
    return database;
  } catch (error) {
    database.close();
    throw error;
  }
}

const versionOf = (database: Database): number => database.pragma('user_version', { simple: true }) as number;

function checkStructure(database: Database): void {
  const scopes =
    statSync(database.name).size < FULL_CHECK_BYTES ? [''] : SMALL_TABLES.map((name) => `(${name})`);
  const verdicts = scopes.map((scope) => database.pragma(`quick_check${scope}`, { simple: true }));
  if (versionOf(database) < 1 || verdicts.some((verdict) => verdict !== 'ok')) {
    throw new DamagedDataError("it fails SQLite's check");
  }
}

function migrate(database: Database, migrations: string[]): void {
  database
    .transaction(() => {
      // Read under the lock, because another program may have migrated in the meantime.
      for (const sql of migrations.slice(versionOf(database))) database.exec(sql);
      database.pragma(`user_version = ${migrations.length}`);
    })
    .immediate();
}

/** Writes a complete copy, even while another program adds to the original. */
export function copyDatabase(database: Database, path: string): void {
  const copy = new PendingFile(path);
  try {
    database.prepare('VACUUM INTO ?').run(resolve(copy.temporary));
    copy.commit();
  } finally {
    copy.discard();
  }
}

function backupPath(path: string, version: number): string {
  for (let n = 1; ; n++) {
    const backup = `${path}.v${version}${n > 1 ? `-${n}` : ''}.backup`;
    if (!existsSync(backup)) return backup;
  }
}

function isWritable(path: string): boolean {
  try {
    closeSync(openSync(path, 'r+'));
    accessSync(dirname(resolve(path)), constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

export function openDatabase(path: string, migrations = readMigrations()): Database {
  recognize(path);
  let database: Database | undefined;
  try {
    database = connect(path, true);
    const version = versionOf(database);
    if (version > migrations.length) {
      throw new InputError(
        `${path}: made by a newer Fettle (format ${version}; this one reads up to ${migrations.length}). Update Fettle to open it.`,
      );
    }
    checkStructure(database);
    // A file that cannot be written cannot be resumed either, and reading needs nothing that format 1 lacks.
    if (version < migrations.length && isWritable(path)) {
      copyDatabase(database, backupPath(path, version));
      migrate(database, migrations);
    }
    return database;
  } catch (error) {
    database?.close();
    throw projectError(path, error);
  }
}

/** Makes the file, with what `fill` stores in it. Returns false and changes nothing if the file exists. */
export function createDatabase(path: string, fill: (database: Database) => void): boolean {
  const file = new PendingFile(path);
  let database: Database | undefined;
  try {
    database = connect(file.temporary, false);
    // With auto_vacuum, the file shrinks in the transaction that deletes a run.
    database.exec('PRAGMA auto_vacuum = FULL');
    database.pragma(`application_id = ${APPLICATION_ID}`);
    migrate(database, readMigrations());
    database.transaction(fill)(database);
    database.close();
    return file.commitNew();
  } catch (error) {
    throw projectError(path, error);
  } finally {
    database?.close();
    file.discard();
  }
}
