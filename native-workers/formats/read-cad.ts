import { createRequire } from 'node:module';
import { InputError } from '../../src-shared/errors.ts';
import { decodeText, placeIn } from '../../src-shared/text.ts';
import { soupOf, type Soup } from '../geometry/topology.ts';
import { igesShells, stepShells } from './cad-shells.ts';
import { type Card, cardsOf, mendParameters, printCard } from './iges-cards.ts';
import { readGlobal } from './iges-global.ts';
import type { GeometryFile } from './read-geometry.ts';
import { parseCoordinate } from './read-text.ts';
import { cached } from './triangle-cache.ts';

/** Chords sag by at most this share of the part's size. Curved elements are fitted to them. */
export const CHORD_SHARE = 1e-4;

const MOST_SYNTAX_ERRORS = 1000;

/** The angular deflection is in radians. */
const TESSELLATION = {
  linearUnit: 'millimeter',
  linearDeflectionType: 'bounding_box_ratio',
  linearDeflection: CHORD_SHARE,
  angularDeflection: 0.1,
};

/** One body with its assembly placement applied, in double precision. */
interface OcctMesh {
  attributes: { position: { array: number[] } };
  index: { array: number[] };
  /** Inclusive ranges of triangles. */
  brep_faces: { first: number; last: number }[];
}

type Method = 'ReadStepFile' | 'ReadIgesFile';
type Occt = Record<
  Method,
  (content: Uint8Array, settings: typeof TESSELLATION) => { success: boolean; meshes?: OcctMesh[] }
>;

/**
 * Each file gets an instance of its own: a damaged one can spoil an instance's memory without a trap, and an instance
 * never gives memory back. What Open CASCADE prints would otherwise land in standard output.
 */
const loadOcct = (print: (line: string) => void): Promise<Occt> =>
  createRequire(import.meta.url)('occt-import-js')({ print, printErr: print });

export async function readStep(name: string, bytes: Uint8Array): Promise<GeometryFile> {
  // Names do not matter here, and keywords must be upper case.
  const text = plainText(bytes).toUpperCase();
  if (!text.slice(0, 4096).includes('ISO-10303-21'))
    throw new InputError(`${name}: not a STEP file. It does not begin with "ISO-10303-21;".`);
  if (!text.includes('END-ISO-10303-21')) {
    throw new InputError(
      `${name}, ${placeIn(text, text.trimEnd().length)}: the file ends before "END-ISO-10303-21;". It is truncated.`,
    );
  }
  checkStepPoints(name, text);
  checkStepSyntax(name, text);
  const statesUnits = text.includes('LENGTH_UNIT');
  const { meshes, notes } = await tessellate(name, 'ReadStepFile', text);
  if (/DOCUMENT_FILE\s*\(\s*'[^']*\.STE?P'/.test(text)) {
    const cause = 'the assembly refers to other STEP files, which are not read. Export it as one file.';
    if (meshes.length === 0) throw new InputError(`${name}: ${cause}`);
    notes.push(cause);
  }
  if (!statesUnits) notes.push('the file states no unit of length.');
  return { meshes, shells: stepShells(text), notes, format: 'STEP', statesUnits, hasFaces: true };
}

/** Open CASCADE reads a damaged point as some other point, without a word. */
function checkStepPoints(name: string, text: string): void {
  for (const match of text.matchAll(
    /(?:CARTESIAN_POINT|DIRECTION)\s*\(\s*'[^']{0,200}'\s*,\s*\(([^()/]{0,400})\)/g,
  )) {
    const tokens = match[1].replace(/\s/g, '').split(',');
    const cause =
      tokens.length > 3
        ? `(${tokens.join(',')}) has ${tokens.length} coordinates, as with decimal commas. Export the file with decimal points.`
        : tokens.map(parseCoordinate).find((value) => typeof value === 'string');
    if (cause) throw new InputError(`${name}, ${placeIn(text, match.index)}: ${cause}`);
  }
}

/** Open CASCADE reads on after an error of syntax, in a time that grows with the square of their number. */
function checkStepSyntax(name: string, text: string): void {
  // Text and comments are matched only to be passed over. The group is a stray or doubled sign.
  const tokens = /'[^']*(?:'|$)|\/\*[^]*?(?:\*\/|$)|[()]|([^\w\s#=.,;$*+"!&/-]|([^\w\s])(?=\s*\2))/g;
  let [errors, depth] = [0, 0];
  for (const match of text.slice(0, text.lastIndexOf('END-ISO-10303-21')).matchAll(tokens)) {
    depth += +(match[0] === '(') - +(match[0] === ')');
    if ((match[1] && ++errors > MOST_SYNTAX_ERRORS) || Math.abs(depth) > MOST_SYNTAX_ERRORS)
      throw new InputError(
        `${name}, ${placeIn(text, match.index)}: the file is damaged, with over ${MOST_SYNTAX_ERRORS} errors of syntax up to here. Export it again.`,
      );
  }
}

export async function readIges(name: string, bytes: Uint8Array): Promise<GeometryFile> {
  const cards = cardsOf(bytes);
  checkIgesCards(name, cards);
  const { S = [], G = [], D = [], P = [], T = [] } = Object.groupBy(cards, ({ section }) => section);
  const global = readGlobal(name, G);
  mendParameters(P, global.delimiters);
  const text = [S, global.cards, D, P, T].flatMap((section) => section.map((card) => `${printCard(card)}\n`));
  const { meshes, notes } = await tessellate(name, 'ReadIgesFile', text.join(''));
  return {
    meshes,
    shells: igesShells(P, global.delimiters),
    notes: [...global.notes, ...notes],
    format: 'IGES',
    statesUnits: true,
    hasFaces: true,
  };
}

function checkIgesCards(name: string, cards: Card[]): void {
  if (!['S', 'G'].includes(cards[0]?.section))
    throw new InputError(`${name}: not an IGES file. Its first line has no "S" in column 73.`);
  const end = cards.findIndex(({ section }) => section === 'T');
  if (end < 0)
    throw new InputError(
      `${name}, line ${cards.length}: the file ends before its terminate section. It is truncated.`,
    );
  const parameters = cards.filter(({ section }) => section === 'P');
  if (parameters.length > 0 && !parameters.some(({ body }) => body.includes('.'))) {
    const line = cards.indexOf(parameters[0]) + 1;
    throw new InputError(
      `${name}, line ${line}: no number has a decimal point, as with decimal commas. Export the file with decimal points.`,
    );
  }
  cards.slice(0, end).forEach(({ body, section }, i) => {
    // The start section is free text.
    if (!/[SGDP]/.test(section) && cards[i - 1].section !== 'S')
      throw new InputError(
        `${name}, line ${i + 1}: column 73 names no section. The file is damaged; export it again.`,
      );
    const invalid = section === 'P' && /(?:^|,)\s*([+-]?(?:NAN|INF|INFINITY))\s*[,;]/.exec(body.slice(0, 64));
    if (invalid) throw new InputError(`${name}, line ${i + 1}: ${parseCoordinate(invalid[1])}`);
  });
}

/** ASCII with plain line ends. */
const plainText = (bytes: Uint8Array): string =>
  decodeText(bytes)
    .text.replace(/\r+\n?/g, '\n')
    .replace(/[^\0-\x7f]/g, '_');

/** What Open CASCADE makes of a file, and prints meanwhile. */
async function askOcct(
  method: Method,
  text: string,
): Promise<ReturnType<Occt[Method]> & { printed: string[] }> {
  const printed: string[] = [];
  const occt = await loadOcct((line) => printed.push(line));
  try {
    return { ...occt[method](new TextEncoder().encode(text), TESSELLATION), printed };
  } catch {
    // A trap is refused like any other failure.
    return { success: false, printed };
  }
}

async function tessellate(
  name: string,
  method: Method,
  text: string,
): Promise<{ meshes: Soup[]; notes: string[] }> {
  const { version } = createRequire(import.meta.url)('occt-import-js/package.json');
  const { printed, ...result } = await cached(
    JSON.stringify([version, method, TESSELLATION]) + text,
    () => askOcct(method, text),
    ({ success }) => success,
  );
  const complaint = printed.map((line) => /ERR\w* \w+ ?: *([^*]*)/.exec(line)?.[1].trim()).find(Boolean);
  if (!result.success)
    throw new InputError(
      `${name}: the file is damaged and cannot be read${complaint ? ` (${complaint})` : ''}. Export it again.`,
    );
  const notes = complaint ? [`parts of the file could not be read (${complaint}). Check the shape.`] : [];
  let faces = 0;
  let lost = 0;
  const meshes = (result.meshes ?? []).map((mesh) => {
    const soup = soupOf(mesh.attributes.position.array, mesh.index.array);
    for (const { first, last } of mesh.brep_faces) {
      if (last < first) lost++;
      soup.faceIds.fill(faces++, first, last + 1);
    }
    return soup;
  });
  if (lost) notes.push(`${lost} of its ${faces} faces could not be triangulated. Check the shape.`);
  return { meshes, notes };
}
