import { randomBytes } from 'node:crypto';
import { copyFileSync, existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import Sqlite from 'better-sqlite3';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { InputError } from '../../src-shared/errors.ts';
import type { IterationFigures, RunResult } from '../../src-shared/results.ts';
import type { Study } from '../../src-shared/study.ts';
import { openDatabase, readMigrations } from './database.ts';
import type { EncodedIteration } from './iteration.ts';
import { Project } from './project.ts';
import { scratchFolder, tinyStudy } from './testing/samples.ts';

const at = scratchFolder();
const files = new Map([['parts/a.stl', randomBytes(200_000)]]);
const request = { study: tinyStudy, files, verify: true };
const opened: Project[] = [];
let count = 0;

afterEach(() => {
  vi.useRealTimers();
  opened.splice(0).forEach((project) => project.close());
});

function open(path: string): Project {
  opened.push(Project.open(path));
  return opened.at(-1)!;
}

function create(): Project {
  opened.push(Project.create(at(`p${++count}.fettle`), request));
  return opened.at(-1)!;
}

const iteration = (number: number, complete = number === 0): EncodedIteration => ({
  figures: { iteration: number } as IterationFigures,
  checkpoint: `after ${number}`,
  complete,
  design: Uint8Array.of(number),
  surface: randomBytes(50_000),
  arrays: Uint8Array.of(number, 7),
});

function change(path: string, sql: string): void {
  new Sqlite(path).exec(sql).close();
}

test('a draft is kept as it is, and a run keeps the study and files that it had', () => {
  const project = create();
  const { run } = project.addRun(request, iteration(0));
  const draft = { name: 'No loads yet' } as Study;
  project.saveStudy(draft, new Map([['parts/a.stl', Buffer.from('new')]]));
  const other = open(project.path);
  expect(other.study()).toEqual(draft);
  expect(other.files()).toEqual(new Map([['parts/a.stl', Buffer.from('new')]]));
  expect(other.run(run).study).toEqual(tinyStudy);
  expect(other.files(run)).toEqual(files);
  expect(
    readdirSync(at('')).filter((name) => name.includes(basename(project.path)) || name.endsWith('.tmp')),
  ).toHaveLength(1);
});

test('a design is the deltas from the last complete one', () => {
  const project = create();
  const claim = project.addRun(request, iteration(0));
  for (const number of [1, 2, 3]) project.addIteration(claim, iteration(number, number === 2));
  const deltas = (iteration: number) => project.design({ run: 1, iteration }).map(([first]) => first);
  expect([0, 1, 2, 3].map(deltas)).toEqual([[0], [0, 1], [2], [2, 3]]);
  expect(project.iterations(1, 2)).toEqual([{ iteration: 2 }, { iteration: 3 }]);
  expect(() => deltas(4)).toThrow('has no iteration 4. It has 0 to 3.');
  expect(() => project.run(2)).toThrow('has no run 2');
});

test('an iteration that fails half way leaves nothing', () => {
  const project = create();
  const claim = project.addRun(request, iteration(0));
  expect(() => project.addIteration(claim, { ...iteration(1), surface: null as never })).toThrow(
    project.path,
  );
  expect(project.run().lastIteration).toBe(0);
  project.addIteration(claim, iteration(1));
  expect(project.checkpoint({ run: 1, iteration: 1 })).toBe('after 1');
});

test('files are stored once, and deleting a run gives its space back but not its number', () => {
  const project = create();
  const empty = statSync(project.path).size;
  const own = new Map([...files, ['b.stl', randomBytes(100_000)]]);
  const claim = project.addRun({ ...request, files: own }, iteration(0));
  expect(statSync(project.path).size - empty).toBeLessThan(170_000);
  expect(() => project.deleteRun(1)).toThrow('is being worked on');
  project.release(claim, {});
  project.deleteRun(1);
  expect(statSync(project.path).size).toBe(empty);
  expect(project.files()).toEqual(files);
  expect(project.addRun(request, iteration(0)).run).toBe(2);
});

test('a run has one writer, and one that was given up for dead can write no more', () => {
  const project = create();
  const claim = project.addRun(request, iteration(0));
  const other = open(project.path);
  expect(() => other.claim(1)).toThrow(`is being worked on by process ${process.pid}`);
  vi.setSystemTime(Date.now() + 61_000);
  const taken = other.claim(1);
  expect(() => project.addIteration(claim, iteration(1))).toThrow('taken over');
  expect(() => project.release(claim, {})).toThrow('taken over');
  other.release(taken, { result: { status: 'converged' } as RunResult });
  expect(() => project.claim(1)).toThrow('has finished (converged)');
});

test('a copy made during a run is whole and can be resumed', () => {
  const project = create();
  project.addRun(request, iteration(0));
  project.copyTo(at('copy.fettle'));
  copyFileSync(project.path, at('mailed.fettle'));
  for (const name of ['copy.fettle', 'mailed.fettle'])
    expect(open(at(name)).run()).toMatchObject({ lastIteration: 0, resumable: true });
  expect(() => project.copyTo(project.path)).toThrow('the project itself');
  expect(() => Project.create(project.path, request)).toThrow('exists already');
});

test.each<[string, (path: string, bytes: Buffer) => void, string]>([
  ['an empty file', (path) => writeFileSync(path, ''), 'not a Fettle project'],
  ['a text file', (path) => writeFileSync(path, '{"version": 1}'), 'not a Fettle project'],
  [
    "another program's database",
    (path) => change(path, 'PRAGMA application_id = 0; PRAGMA journal_mode = WAL'),
    'another program',
  ],
  ['a newer format', (path) => change(path, 'PRAGMA user_version = 999'), 'newer Fettle'],
  ['a cut file', (path, bytes) => writeFileSync(path, bytes.subarray(0, 100_000)), 'damaged'],
  ['an overwritten page', (path, bytes) => writeFileSync(path, bytes.fill(7, 100_000, 110_000)), 'damaged'],
])('%s is refused by name and left untouched', (_, spoil, cause) => {
  const project = create();
  const { path } = project;
  project.close();
  spoil(path, readFileSync(path));
  const [bytes, names] = [readFileSync(path), readdirSync(at(''))];
  for (const expected of [InputError, path, cause])
    expect(() => Project.openOrCreate(path, request)).toThrow(expected as string);
  expect(readFileSync(path).equals(bytes)).toBe(true);
  expect(readdirSync(at(''))).toEqual(names);
});

test('a damaged blob is reported when it is read, and the figures are still listed', () => {
  const project = create();
  project.addRun(request, iteration(0));
  change(project.path, "UPDATE files SET bytes = x'00'");
  expect(() => project.files()).toThrow('its copy of parts/a.stl fails its checksum');
  expect(() => project.surface({ run: 1, iteration: 0 })).toThrow(`${project.path}: the project is damaged`);
  expect(project.iterations(1)).toHaveLength(1);
});

test('the arrays of a checkpoint are kept for the last iteration, until the run has ended', () => {
  const project = create();
  const claim = project.addRun(request, iteration(0));
  project.addIteration(claim, iteration(1));
  project.release(claim, { result: { status: 'cancelled' } as RunResult });
  expect([...project.checkpointArrays(1)!]).toEqual([1, 7]);
  project.release(project.claim(1), { result: { status: 'converged' } as RunResult });
  expect(project.checkpointArrays(1)).toBeUndefined();
});

describe('a migration', () => {
  const current = readMigrations();

  test('runs after a backup', () => {
    const { path } = create();
    const database = openDatabase(path, [...current, 'CREATE TABLE notes (text TEXT)']);
    expect(database.pragma('user_version', { simple: true })).toBe(current.length + 1);
    expect(database.prepare('SELECT * FROM notes').all()).toEqual([]);
    database.close();
    expect(open(`${path}.v${current.length}.backup`).files()).toEqual(files);
  });

  test('that fails changes nothing', () => {
    const { path } = create();
    expect(() => openDatabase(path, [...current, 'DELETE FROM study', 'NOT SQL'])).toThrow(path);
    expect(open(path).study()).toEqual(tinyStudy);
    expect(existsSync(`${path}.v${current.length}.backup`)).toBe(true);
  });
});
