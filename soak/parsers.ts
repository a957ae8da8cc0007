/** Every parser that Fettle wrote: how to make a mutated input for it, and how to read one. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { deflateSync, inflateSync } from 'node:zlib';
import Sqlite from 'better-sqlite3';
import { zipSync } from 'fflate';
import {
  binaryStl,
  igesBox,
  meshXml,
  modelXml,
  objText,
  stepBoxes,
  textStl,
} from '../native-workers/geometry/testing/files.ts';
import { inspectPart, loadPart } from '../native-workers/model/inspect.ts';
import { boxSurface } from '../native-workers/model/primitives.ts';
import { packageRoot } from '../src-main/paths.ts';
import { studyAmong, unpack } from '../src-main/server/study-archive.ts';
import { decodeDesign } from '../src-main/store/design-codec.ts';
import { Project } from '../src-main/store/project.ts';
import { DamagedDataError } from '../src-main/store/sections.ts';
import { decodeSurface } from '../src-main/store/surface-codec.ts';
import { variantsOf } from '../src-main/sweep/variants.ts';
import { parseVariation } from '../src-main/sweep/variation.ts';
import { parseQuantity } from '../src-shared/quantity.ts';
import { InputError } from '../src-shared/errors.ts';
import { readLoadTable } from '../src-shared/load-table.ts';
import { readStudy } from '../src-shared/study-text.ts';
import { mutated } from './mutations.ts';
import type { Random } from './random.ts';
import { checkFinite, solidVolume } from './validity.ts';

export interface Parser {
  input(random: Random): Uint8Array;
  /** `folder` is for scratch files. */
  read(bytes: Uint8Array, folder: string): unknown;
}

export const isRefusal = (error: unknown): boolean =>
  error instanceof InputError || error instanceof DamagedDataError;

const box = boxSurface([0, 0, 0], [30, 20, 10]);
/** A prism on a concave polygon, with relative indices and a continued line. */
const PRISM = `${[0, 9].flatMap((z) => ['0 0', '20 0', '20 8', '8 8', '8 20', '0 20'].map((xy) => `v ${xy} ${z}\n`)).join('')}f 6 5 4 \\\n3 2 1\nf -6/1 -5/2 -4//1 -3 -2 -1\n${[1, 2, 3, 4, 5, 6].map((i) => `f ${i} ${(i % 6) + 1} ${(i % 6) + 7} ${i + 6}\n`).join('')}`;
const MODEL = modelXml(
  `<object id="1">${meshXml(box)}</object>\n<object id="2"><components>\n<component objectid="1"/>\n<component objectid="1" transform="0 1 0 -1 0 0 0 0 1 25 5 5"/>\n</components></object>\n`,
  '<item objectid="2"/>\n',
);
const STUDY = readFileSync(join(packageRoot, 'examples', 'bearing-cap.json'));
const PROJECT = join(packageRoot, 'src-main', 'store', 'testing', 'format-1.fettle');

const from =
  (...samples: (Uint8Array | string)[]) =>
  (random: Random): Uint8Array =>
    mutated(random.pick(samples), random);
const textOf = (bytes: Uint8Array): string => Buffer.from(bytes).toString();

/** Mutates either the archive or what is in it. */
const zipped =
  (name: string, content: Uint8Array | string) =>
  (random: Random): Uint8Array => {
    const zip = (bytes: Uint8Array): Uint8Array => zipSync({ [name]: bytes }, { mtime: '2020-01-01T00:00' });
    return random.chance(0.3) ? mutated(zip(Buffer.from(content)), random) : zip(mutated(content, random));
  };

/** Reads and repairs the file, as opening it does. */
const part =
  (extension: string) =>
  async (bytes: Uint8Array): Promise<void> => {
    checkFinite(await inspectPart(`part.${extension}`, bytes), 'The report');
    solidVolume((await loadPart(`part.${extension}`, bytes)).surface, 'The part');
  };

/** Mutates one section of a stored blob under a valid checksum. */
const blob =
  (table: string) =>
  (random: Random): Uint8Array => {
    const database = new Sqlite(readFileSync(PROJECT));
    let rest = database
      .prepare(`SELECT data FROM ${table} WHERE run = 1 AND iteration = 2`)
      .pluck()
      .get() as Buffer;
    database.close();
    const sections: Uint8Array[] = [];
    for (; rest.length; rest = rest.subarray(4 + rest.readUInt32LE()))
      sections.push(inflateSync(rest.subarray(4, 4 + rest.readUInt32LE())));
    const chosen = random.chance(0.5) ? 0 : random.below(sections.length);
    const packed = sections.map((section, i) =>
      deflateSync(i === chosen ? mutated(section, random) : section),
    );
    return Buffer.concat(
      packed.flatMap((section) => [new Uint8Array(Uint32Array.of(section.length).buffer), section]),
    );
  };

function readProject(bytes: Uint8Array, folder: string): void {
  const path = join(folder, 'part.fettle');
  writeFileSync(path, bytes);
  const project = Project.open(path);
  try {
    project.study();
    project.files();
    for (const { id: run, lastIteration: iteration } of project.runs()) {
      project.files(run);
      project.iterations(run);
      project.surface({ run, iteration });
      project.design({ run, iteration }).forEach(decodeDesign);
    }
  } finally {
    project.close();
  }
}

export const parsers: Record<string, Parser> = {
  json: { input: from(STUDY), read: (bytes) => readStudy('study.json', bytes) },
  stl: { input: from(textStl(box), binaryStl(box)), read: part('stl') },
  obj: { input: from(objText(box), PRISM), read: part('obj') },
  '3mf': { input: zipped('3D/3dmodel.model', MODEL), read: part('3mf') },
  step: {
    input: from(
      stepBoxes([
        [
          [0, 0, 0],
          [30, 20, 10],
        ],
      ]),
    ),
    read: part('step'),
  },
  iges: { input: from(igesBox([0, 0, 0], [3, 2, 1])), read: part('iges') },
  zip: {
    input: zipped('study.json', STUDY),
    read: (bytes) => unpack({ name: 'study.zip', bytes }).map((file, _, all) => studyAmong(file, all)),
  },
  fettle: { input: from(readFileSync(PROJECT)), read: readProject },
  design: { input: blob('designs'), read: decodeDesign },
  surface: { input: blob('surfaces'), read: decodeSurface },
  csv: {
    input: from(
      'Loads\ncase;patch;Fx [kN];Fy [kN];Fz [kN];My [N·m];weight\nBraking;hub;-4,5;0;1,25;0;2\n;tie;0;0,3;0;12;\n',
      'case,patch,fx,fy,fz\r\n,,N,N,lbf\r\n"Kerb, left",hub,"1,500.5",0,9e3\r\n',
    ),
    read: (bytes) => checkFinite(readLoadTable('loads.csv', bytes, ['hub', 'tie']), 'The load cases'),
  },
  vary: {
    input: from(
      'goal.volumeFraction=0.2,0.3',
      'loadCases[0].loads[0]={"acceleration":[0,0,-9.81]},null',
      'name="a,b",c',
    ),
    read: (bytes) => variantsOf(readStudy('study.json', STUDY), [parseVariation(textOf(bytes))]),
  },
  quantity: {
    input: from('1 250,5 kN', '-2.5e3 lbf'),
    read: (bytes) => checkFinite(parseQuantity(textOf(bytes), 'N'), 'The force'),
  },
};
