import { unzipSync } from 'fflate';
import { SaxesParser } from 'saxes';
import { InputError } from '../../src-shared/errors.ts';
import { checkSize, checkTriangleCount, limits, MAX_SHAPE_NESTING } from '../../src-shared/limits.ts';
import { decodeText } from '../../src-shared/text.ts';
import { millimetresPer } from '../../src-shared/units.ts';
import { cross, dot, pointAt } from '../../src-shared/vector.ts';
import { insideOut, soupOf, type Soup } from '../geometry/topology.ts';
import type { GeometryFile } from './read-geometry.ts';
import { parseCoordinate } from './read-text.ts';

const { um, mm, cm, m, ft } = millimetresPer;
const UNITS = new Map(
  Object.entries({ micron: um, millimeter: mm, centimeter: cm, meter: m, inch: millimetresPer.in, foot: ft }),
);
const MAX_PLACEMENTS = 100_000;

/** A build item or a component. */
interface Placement {
  /** The model part that holds the object. */
  part: string;
  id: string;
  /** Four rows of three: the images of the x, y and z axes, and the shift in mm. */
  transform: number[];
}

interface ModelObject {
  /** Supports and the like are no part of the solid. */
  solid: boolean;
  /** mm. */
  positions: number[];
  triangles: number[];
  components: Placement[];
}

interface ModelPart {
  objects: Map<string, ModelObject>;
  build: Placement[];
}

/** Part names compare without case, and may be written with or without a leading slash. */
const partKey = (path: string): string => path.replaceAll('\\', '/').replace(/^\//, '').toLowerCase();

/** Reads what a 3MF package builds, with components, units, and objects in other parts of the package. */
export function read3mf(name: string, bytes: Uint8Array): GeometryFile {
  const entries = unpack(name, bytes);
  const notes = new Set<string>();
  const parts = new Map<string, ModelPart>();
  function partAt(key: string): ModelPart {
    const content = entries.get(key);
    if (!content) throw new InputError(`${name}: the package has no model "${key}".`);
    const part = parts.get(key) ?? parseModel(name, key, content, notes);
    parts.set(key, part);
    return part;
  }

  const placed: { object: ModelObject; transforms: number[][] }[] = [];
  let [triangles, placements] = [0, 0];
  function place({ part, id, transform }: Placement, outer: number[][]): void {
    const object = partAt(part).objects.get(id);
    if (!object) throw new InputError(`${name}: "${part}" has no object ${id}.`);
    if (outer.length >= MAX_SHAPE_NESTING)
      throw new InputError(
        `${name}: object ${id} contains itself, or components nest more than ${MAX_SHAPE_NESTING} levels.`,
      );
    if (++placements > MAX_PLACEMENTS)
      throw new InputError(`${name}: more than the limit of ${MAX_PLACEMENTS} placed objects.`);
    if (!object.solid)
      return void notes.add('left out objects that are not of type "model", such as supports.');
    checkTriangleCount(name, (triangles += Math.max(object.triangles.length, object.positions.length) / 3));
    const transforms = [transform, ...outer];
    placed.push({ object, transforms });
    for (const component of object.components) place(component, transforms);
  }
  for (const item of partAt(rootKey(name, entries)).build) place(item, []);
  const meshes = placed.map(({ object, transforms }) =>
    transforms.reduce(transformed, soupOf(object.positions, object.triangles)),
  );
  return { meshes, format: '3MF', statesUnits: true, hasFaces: false, notes: [...notes] };
}

/** No entry is inflated beyond the size that it declares. */
function unpack(name: string, bytes: Uint8Array): Map<string, Uint8Array> {
  let total = 0;
  try {
    const entries = unzipSync(bytes, {
      filter: (entry) => {
        const wanted = /\.(model|rels)$/i.test(entry.name);
        if (wanted)
          checkSize(name, (total += entry.originalSize), limits.unpackedBytes, 'the unpacked model');
        return wanted;
      },
    });
    return new Map(Object.entries(entries).map(([path, content]) => [partKey(path), content]));
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(
      `${name}: cannot unpack it (${(error as Error).message}). It is truncated, or not a 3MF file.`,
    );
  }
}

/** Visits each opening tag, with a function that refuses the file at that line. */
function parseXml(
  place: string,
  content: Uint8Array,
  visit: (tag: string, attributes: Record<string, string>, fail: (cause: string) => never) => void,
): void {
  const parser = new SaxesParser();
  const fail = (cause: string): never => {
    throw new InputError(`${place}, line ${parser.line}: ${cause}`);
  };
  parser.on('error', (error) => fail(`damaged XML: ${error.message.replace(/^\d+:\d+: /, '')}`));
  parser.on('opentag', (tag) => visit(tag.name, tag.attributes, fail));
  parser.write(decodeText(content).text.trimStart()).close();
}

function rootKey(name: string, entries: Map<string, Uint8Array>): string {
  let key = '3d/3dmodel.model';
  const relations = entries.get('_rels/.rels');
  if (!relations) return key;
  parseXml(`${name}, _rels/.rels`, relations, (_, { Type, Target }) => {
    if (Type?.endsWith('/3dmodel') && Target) key = partKey(Target);
  });
  return key;
}

function parseModel(name: string, key: string, content: Uint8Array, notes: Set<string>): ModelPart {
  const part: ModelPart = { objects: new Map(), build: [] };
  let object: ModelObject = { solid: false, positions: [], triangles: [], components: [] };
  let unit = 1;
  /** The prefix of the core namespace, which is nearly always none. */
  let core: string | undefined;
  parseXml(`${name}, ${key}`, content, (qualified, attributes, fail) => {
    const number = (token: string | undefined): number => {
      const value = parseCoordinate(token?.trim());
      return typeof value === 'string' ? fail(value) : value;
    };
    core ??= qualified.slice(0, qualified.indexOf(':') + 1);
    if (/:(beamlattice|booleanshape|displacementmesh)$/.test(qualified))
      notes.add(`left out its ${qualified.split(':')[1]} extension.`);
    const tag = qualified.startsWith(core) ? qualified.slice(core.length) : '';
    if (tag === 'model')
      unit =
        UNITS.get(attributes.unit?.toLowerCase() ?? 'millimeter') ??
        fail(`unknown unit "${attributes.unit}".`);
    else if (tag === 'object') {
      object = {
        solid: (attributes.type ?? 'model') === 'model',
        positions: [],
        triangles: [],
        components: [],
      };
      part.objects.set(attributes.id, object);
    } else if (tag === 'vertex')
      object.positions.push(
        unit * number(attributes.x),
        unit * number(attributes.y),
        unit * number(attributes.z),
      );
    else if (tag === 'triangle') {
      for (const corner of [attributes.v1, attributes.v2, attributes.v3]) {
        const index = Number(corner);
        if (!Number.isInteger(index) || index < 0 || index >= object.positions.length / 3)
          fail(`a triangle uses vertex ${corner}, which does not exist.`);
        object.triangles.push(index);
      }
      checkTriangleCount(name, object.triangles.length / 3);
    } else if (tag === 'item' || tag === 'component') {
      const transform = (attributes.transform ?? '1 0 0 0 1 0 0 0 1 0 0 0')
        .trim()
        .split(/\s+/)
        .map((token, i) => number(token) * (i < 9 ? 1 : unit));
      if (transform.length !== 12) fail(`a transform has ${transform.length} numbers instead of 12.`);
      const path = Object.entries(attributes).find(([attribute]) => attribute.endsWith(':path'))?.[1];
      (tag === 'item' ? part.build : object.components).push({
        part: path ? partKey(path) : key,
        id: attributes.objectid,
        transform,
      });
    }
  });
  return part;
}

/** A mirror image keeps its triangles looking outward. */
function transformed(soup: Soup, t: number[]): Soup {
  const positions = soup.positions.map((_, i, p) => {
    const k = i % 3;
    return p[i - k] * t[k] + p[i - k + 1] * t[3 + k] + p[i - k + 2] * t[6 + k] + t[9 + k];
  });
  const mirrored = dot(cross(pointAt(t, 0), pointAt(t, 1)), pointAt(t, 2)) < 0;
  return mirrored ? insideOut({ ...soup, positions }) : { ...soup, positions };
}
