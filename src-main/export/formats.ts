import { extname } from 'node:path';
import { InputError } from '../../src-shared/errors.ts';

/** `volume` formats hold the tetrahedra. `solved` ones need an analysis, for its results or its nodal forces. */
export const exportFormats = [
  { extension: 'stl', label: 'STL surface', volume: false, solved: false },
  { extension: '3mf', label: '3MF surface', volume: false, solved: false },
  { extension: 'obj', label: 'OBJ surface', volume: false, solved: false },
  { extension: 'vtu', label: 'VTU mesh with results', volume: true, solved: true },
  { extension: 'msh', label: 'Gmsh mesh with named groups', volume: true, solved: false },
  { extension: 'inp', label: 'Abaqus or CalculiX deck', volume: true, solved: true },
] as const;

export type ExportFormat = (typeof exportFormats)[number];

/** A solid is not written from a mesh, so it is none of those. */
export const cadFormat = { extension: 'step', label: 'STEP solid for CAD', volume: false } as const;

export const isStep = (name: string): boolean => /\.ste?p$/i.test(name);

/** The format that a file's extension asks for. */
export function formatOf(name: string): ExportFormat {
  const format = exportFormats.find(({ extension }) => `.${extension}` === extname(name).toLowerCase());
  if (format) return format;
  if (isStep(name)) throw new InputError(`${name}: a STEP solid is written by "fettle export".`);
  const known = exportFormats.map(({ extension }) => `.${extension}`).join(', ');
  throw new InputError(
    `${name}: the extension picks the format, and a design is written as one of ${known}, or as .step.`,
  );
}

export function surfaceFormatOf(name: string): Extract<ExportFormat, { volume: false }> {
  const format = formatOf(name);
  if (!format.volume) return format;
  const known = exportFormats.flatMap(({ extension, volume }) => (volume ? [] : `.${extension}`)).join(', ');
  throw new InputError(`${name}: a casting, a pattern or a mould is written as one of ${known}.`);
}
