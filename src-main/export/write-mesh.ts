import { closeSync, openSync, writeFileSync } from 'node:fs';
import type { Solid } from '../../native-workers/formats/boundary.ts';
import type { Chunks } from '../../native-workers/formats/chunks.ts';
import { deckWarnings } from '../../native-workers/formats/inp-modes.ts';
import { write3mf } from '../../native-workers/formats/write-3mf.ts';
import { writeInp } from '../../native-workers/formats/write-inp.ts';
import { writeMsh } from '../../native-workers/formats/write-msh.ts';
import { writeObj } from '../../native-workers/formats/write-obj.ts';
import { stlWarnings, writeStl } from '../../native-workers/formats/write-stl.ts';
import { writeVtu } from '../../native-workers/formats/write-vtu.ts';
import type { PartMesh } from '../../native-workers/records.ts';
import type { Exported } from '../runs/jobs.ts';
import { writeError } from '../store/whole-file.ts';
import { formatOf, surfaceFormatOf } from './formats.ts';

export interface Target {
  /** The file as the user knows it. Its extension picks the format. */
  name: string;
  /** Where to write. Without it the bytes are returned. */
  temporary?: string;
}

const surfaceWriters = { stl: writeStl, '3mf': write3mf, obj: writeObj };
const volumeWriters = { vtu: writeVtu, msh: writeMsh, inp: writeInp };

export function writeMesh(mesh: PartMesh, target: Target): Exported {
  const format = formatOf(target.name);
  if (!format.volume) return writeSurface(mesh, target);
  return put(
    volumeWriters[format.extension](mesh),
    target,
    format.extension === 'inp' ? deckWarnings(mesh) : [],
  );
}

export function writeSurface(solid: Solid, target: Target): Exported {
  const { extension } = surfaceFormatOf(target.name);
  return put(surfaceWriters[extension](solid), target, extension === 'stl' ? stlWarnings(solid) : []);
}

function put(chunks: Chunks, { name, temporary }: Target, warnings: string[]): Exported {
  if (temporary === undefined)
    return { warnings, bytes: Buffer.concat(Array.from(chunks, (chunk) => Buffer.from(chunk))) };
  let file: number | undefined;
  try {
    file = openSync(temporary, 'wx');
    for (const chunk of chunks) writeFileSync(file, chunk);
    return { warnings };
  } catch (error) {
    throw writeError(name, error);
  } finally {
    if (file !== undefined) closeSync(file);
  }
}
