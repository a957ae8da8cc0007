/** The tables of docs/study-file.md, made from the schema and the material library. */
import { z } from 'zod';
import { materials } from '../materials.ts';
import { studySchema } from '../study.ts';

type Node = z.core.JSONSchema.JSONSchema;

export const studyJsonSchema = z.toJSONSchema(studySchema, { target: 'draft-7' });

const definitions = studyJsonSchema.definitions as Record<string, Node>;
const resolve = (node: Node): Node =>
  node.$ref ? definitions[node.$ref.replace('#/definitions/', '')] : node;

const table = (rows: (string | number)[][]): string =>
  [rows[0], rows[0].map(() => '---'), ...rows.slice(1)].map((row) => `| ${row.join(' | ')} |`).join('\n');

/** The described keys of an object, or of every object in a choice, with those of nested objects. */
function keysOf(node: Node, prefix = ''): [string, string][] {
  const optionsOf = (one: Node): Node[] => (one.anyOf ?? one.oneOf)?.map(resolve).flatMap(optionsOf) ?? [one];
  return optionsOf(resolve(node)).flatMap((option) =>
    Object.entries((option.properties ?? {}) as Record<string, Node>).flatMap(
      ([key, child]): [string, string][] => {
        if (!child.description) return [];
        const optional = option.required?.includes(key) ? '' : '?';
        const items = child.items as Node | undefined;
        const nested =
          child.properties || child.anyOf?.some((option) => option.oneOf)
            ? keysOf(child, `${prefix}${key}.`)
            : items?.properties || items?.anyOf?.some((option) => 'point' in (option.properties ?? {}))
              ? keysOf(items as Node, `${prefix}${key}[].`)
              : [];
        return [[`\`${prefix}${key}\`${optional}`, child.description], ...nested];
      },
    ),
  );
}

/** A key that means the same in several options is listed once. */
const keyTable = (node: Node): string =>
  table([['Key', 'Meaning'], ...new Map(keysOf(node).map((row) => [row.join(), row])).values()]);

const top = studyJsonSchema.properties as Record<string, Node>;
const loads = (top.loadCases.items as Node).properties!.loads as Node;

export const referenceTables: Record<string, string> = {
  study: keyTable(studyJsonSchema),
  shapes: keyTable(definitions.shape),
  patches: keyTable(top.patches.additionalProperties as Node),
  supports: keyTable(definitions.support),
  loads: keyTable(loads.items as Node),
  properties: keyTable(top.material),
  thermal: table([
    ['Name', 'k, W/(m·K)', 'c, J/(kg·K)', 'Latent heat, kJ/kg', 'Solidus, °C', 'Liquidus, °C', 'α, 10⁻⁶/K'],
    ...materials.map(({ name, thermal, estimates }) => [
      `\`${name}\``,
      ...Object.entries(thermal).map(
        ([key, value]) => `${value}${estimates.some((one) => one === key) ? ' (estimate)' : ''}`,
      ),
    ]),
  ]),
  materials: table([
    ['Name', 'What it is', 'E, MPa', 'ν', 'kg/m³', 'Yield, MPa', 'Source'],
    ...materials.map((material) => [
      `\`${material.name}\``,
      material.description,
      ...(['youngsModulus', 'poissonsRatio', 'density'] as const).map(
        (key) => `${material[key]}${material.estimates.includes(key) ? ' (estimate)' : ''}`,
      ),
      material.sandYieldStrength
        ? `${material.sandYieldStrength} sand, ${material.yieldStrength} die`
        : `${material.yieldStrength}`,
      material.source,
    ]),
  ]),
};
