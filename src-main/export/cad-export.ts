/** A design as a STEP file. Open CASCADE works in the engine's process, which is stopped if it takes too long. */
import type { CadSolid } from '../../native-workers/cad/cad-solid.ts';
import { writeSurfaceVtu } from '../../native-workers/formats/write-vtu.ts';
import type { CadFigures, CadStage } from '../../src-shared/cad.ts';
import { InputError } from '../../src-shared/errors.ts';
import type { HandOver } from '../../src-shared/foundry.ts';
import { Engine, type JobOptions } from '../runs/engine.ts';
import type { DesignInput } from '../runs/jobs.ts';
import { checkWritable, writeWholeFile } from '../store/whole-file.ts';

export type CadInput = Omit<DesignInput, 'order'> & { as: HandOver };

export interface CadOptions extends JobOptions {
  onStage?: (stage: CadStage) => void;
  /** By default far above what a part needs, so that only a Boolean that hangs reaches it. */
  minutes?: number;
}

export async function exportSolid(
  { as, ...input }: CadInput,
  { signal, engine, onStage, minutes = 15 }: CadOptions = {},
): Promise<CadSolid> {
  if (as === 'mould')
    throw new InputError('A mould is not written as STEP. Choose .stl, .3mf or .obj, or the pattern.');
  const limit = AbortSignal.timeout(Math.ceil(60_000 * minutes));
  try {
    const either = AbortSignal.any([limit, ...(signal ? [signal] : [])]);
    return await (engine ?? new Engine()).run('cadSolid', { ...input, as }, either, (progress) => {
      if ('stage' in progress) onStage?.(progress.stage);
    });
  } catch (error) {
    if (error !== limit.reason) throw error;
    throw new Error(
      `The solid was not finished in ${minutes} minutes. Export another iteration, or a surface.`,
      {
        cause: error,
      },
    );
  }
}

/** `map` is a VTU file for the deviation. */
export async function exportSolidFile(
  input: CadInput,
  { path, map }: { path: string; map?: string },
  options?: CadOptions,
): Promise<CadFigures & { files: string[]; warnings: string[] }> {
  if (map && !/\.vtu$/i.test(map)) throw new InputError(`${map}: the map of the deviation is a .vtu file.`);
  const files = map ? [path, map] : [path];
  files.forEach(checkWritable);
  const solid = await exportSolid(input, options);
  if (map) writeWholeFile(map, [...writeSurfaceVtu(solid.map, { deviation: solid.map.deviation })].join(''));
  writeWholeFile(path, solid.step);
  return { files, ...solid.figures, warnings: solid.warnings };
}
