/**
 * A transform of the AssemblyScript compiler that gives the kernels named, typed inputs. The types go to
 * out/kernels.d.ts, and the order of the names into a custom section of the module; see runtime/bindings.ts.
 */
import { mkdirSync, writeFileSync } from 'node:fs';
import { ASTBuilder, ClassPrototype, FieldDeclaration, FunctionPrototype } from 'assemblyscript';

/** @import { ClassDeclaration, File, ParameterNode, SourceKind } from 'assemblyscript' */
/** @import { Transform } from 'assemblyscript/asc' */
/** @typedef {{ name: string, type: string }} Input */
/** @typedef {{ name: string, ranged?: boolean, inputs: Input[] }} Binding */

/** @type {SourceKind.UserEntry} */
const ENTRY = 1;
const ARRAYS = ['Bytes', 'Shorts', 'Ints', 'Singles', 'Doubles'];
/** The classes that callers make with `Heap.record`. All their fields have 32 bits. */
const RECORDS = [
  'Blocks',
  'Cells',
  'Creases',
  'EditableTetMesh',
  'Krylov',
  'Level',
  'LevelSet',
  'Prolongator',
  'Remesher',
  'Scene',
  'Solid',
  'Tree',
  'TrueSurface',
];

/**
 * What the caller gives for each type of parameter or field.
 * @type {Record<string, string>}
 */
const GIVEN = Object.fromEntries([
  ['bool', 'boolean'],
  ...['u8', 'i32', 'f32', 'f64', 'usize'].map((type) => [type, 'number']),
  ...RECORDS.map((type) => [type, `HeapRecord<'${type}'>`]),
  ...ARRAYS.map((type) => [type, type]),
  ...ARRAYS.map((type) => [`Maybe${type}`, `${type} | null`]),
]);

/**
 * @param {ParameterNode | FieldDeclaration} node
 * @returns {Input}
 */
function inputOf({ name, type }) {
  const declared = type ? ASTBuilder.build(type) : '';
  if (!GIVEN[declared]) throw new Error(`The type of ${name.text}, ${declared}, is not listed in GIVEN.`);
  return { name: name.text, type: GIVEN[declared] };
}

/**
 * @param {ClassPrototype} prototype
 * @returns {Input[]}
 */
function fieldsOf({ basePrototype, declaration }) {
  const { members } = /** @type {ClassDeclaration} */ (declaration);
  const own = members.filter((member) => member instanceof FieldDeclaration).map(inputOf);
  return [...(basePrototype ? fieldsOf(basePrototype) : []), ...own];
}

/**
 * A kernel starts with the range of its items, which the pool gives.
 * @param {string} name
 * @param {FunctionPrototype} prototype
 * @returns {Binding}
 */
function bindingOf(name, { functionTypeNode: { parameters } }) {
  const ranged = /^_?from$/.test(parameters[0]?.name.text);
  return { name, ranged, inputs: parameters.slice(ranged ? 2 : 0).map(inputOf) };
}

/**
 * @param {File} file
 * @returns {Binding[]}
 */
function bindingsOf({ exports, exportsStar }) {
  const own = [...(exports ?? [])].flatMap(([name, element]) =>
    element instanceof FunctionPrototype ? [bindingOf(name, element)] : [],
  );
  return [...own, ...(exportsStar ?? []).flatMap(bindingsOf)];
}

/**
 * @param {string} title
 * @param {Binding[]} bindings
 * @returns {string}
 */
function declare(title, bindings) {
  const lines = bindings.map(
    ({ name, inputs }) =>
      `  ${name}: { ${inputs.map(({ name, type }) => `${name}: ${type}`).join('; ')} };\n`,
  );
  return `export interface ${title} {\n${lines.join('')}}\n`;
}

export default class KernelBindings {
  /**
   * @this {Transform}
   * @param {Parameters<NonNullable<Transform['afterCompile']>>[0]} module
   * @returns {void}
   */
  afterCompile(module) {
    const entries = [...this.program.filesByName.values()].filter(
      ({ source }) => source.sourceKind === ENTRY,
    );
    const bindings = entries.flatMap(bindingsOf);
    const records = [...this.program.elementsByName.values()]
      .filter((element) => element instanceof ClassPrototype)
      .filter(({ name }) => RECORDS.includes(name))
      .map((record) => ({ name: record.name, inputs: fieldsOf(record) }));
    const orders = [...bindings, ...records].map(({ name, inputs }) => [
      name,
      inputs.map((input) => input.name),
    ]);
    module.addCustomSection('inputs', new TextEncoder().encode(JSON.stringify(Object.fromEntries(orders))));
    const out = new URL('../out/', import.meta.url);
    mkdirSync(out, { recursive: true });
    writeFileSync(
      new URL('kernels.d.ts', out),
      `import type { ${ARRAYS.join(', ')}, HeapRecord } from '../native-workers/runtime/heap.ts';\n` +
        declare('Records', records) +
        declare(
          'Kernels',
          bindings.filter(({ ranged }) => ranged),
        ) +
        declare(
          'Functions',
          bindings.filter(({ ranged }) => !ranged),
        ),
    );
  }
}
