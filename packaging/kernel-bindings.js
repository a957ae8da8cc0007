/**
 * A transform of the AssemblyScript compiler that gives the kernels named, typed inputs. The types go to
 * out/kernels.d.ts, and the order of the names into a custom section of the module, which `Pool` reads.
 */
import { mkdirSync, writeFileSync } from 'node:fs';
import { ASTBuilder, FunctionPrototype } from 'assemblyscript';

/** @import { File, SourceKind } from 'assemblyscript' */
/** @import { Transform } from 'assemblyscript/asc' */
/** @typedef {{ name: string, type: string }} Input */
/** @typedef {{ name: string, ranged: boolean, inputs: Input[] }} Binding */

/** @type {SourceKind.UserEntry} */
const ENTRY = 1;
const ARRAYS = ['Bytes', 'Shorts', 'Ints', 'Singles', 'Doubles'];

/**
 * What the caller gives for each type of parameter. A class is a record of 32-bit fields; see `Heap.record`.
 * @type {Record<string, string>}
 */
const GIVEN = Object.fromEntries([
  ['bool', 'boolean'],
  ...['u8', 'i32', 'f32', 'f64', 'usize'].map((type) => [type, 'number']),
  ...['EditableTetMesh', 'LevelSet', 'Scene', 'Tree'].map((type) => [type, 'Ints']),
  ...ARRAYS.map((type) => [type, type]),
  ...ARRAYS.map((type) => [`Maybe${type}`, `${type} | null`]),
]);

/**
 * A kernel starts with the range of its items, which the pool gives.
 * @param {string} name
 * @param {FunctionPrototype} prototype
 * @returns {Binding}
 */
function bindingOf(name, { functionTypeNode: { parameters } }) {
  const ranged = /^_?from$/.test(parameters[0]?.name.text);
  const inputs = parameters.slice(ranged ? 2 : 0).map((parameter) => {
    const type = GIVEN[ASTBuilder.build(parameter.type)];
    if (!type)
      throw new Error(`The type of ${parameter.name.text} in kernel ${name} is not listed in GIVEN.`);
    return { name: parameter.name.text, type };
  });
  return { name, ranged, inputs };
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
    const orders = bindings.map(({ name, inputs }) => [name, inputs.map((input) => input.name)]);
    module.addCustomSection('inputs', new TextEncoder().encode(JSON.stringify(Object.fromEntries(orders))));
    const out = new URL('../out/', import.meta.url);
    mkdirSync(out, { recursive: true });
    writeFileSync(
      new URL('kernels.d.ts', out),
      `import type { ${ARRAYS.join(', ')} } from '../native-workers/runtime/heap.ts';\n` +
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
