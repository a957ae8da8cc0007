import { readdirSync, readFileSync } from 'node:fs';
import js from '@eslint/js';
import vue from 'eslint-plugin-vue';
import globals from 'globals';
import ts from 'typescript-eslint';

const tests = ['**/*.test.ts', '**/testing/**', 'e2e/**', 'reference/**'];
const storage = ['better-sqlite3', 'hono', 'hono/*', '@hono/*', 'node:http', 'node:net', 'electron'];
const window = ['vue', 'pinia', '@babylonjs/*', '**/src-renderer/**'];

/** Forbids the source in one folder to import the given modules. */
function boundary(folder, group, message) {
  return {
    files: [`${folder}/**`],
    ignores: tests,
    rules: { 'no-restricted-imports': ['error', { patterns: [{ group, message }] }] },
  };
}

/** The engine's folders. Each imports only from those before it. */
const layers = [
  'runtime',
  'geometry',
  'formats',
  'model',
  'levelset',
  'mesh',
  'linalg',
  'fem',
  'problem',
  'casting',
  'analysis',
  'responses',
  'optimize',
  'foundry',
  'cad',
];
const engineFolder = new URL('native-workers/', import.meta.url);
const unlisted = readdirSync(engineFolder).filter(
  (name) => !name.includes('.') && ![...layers, 'kernels', 'testing'].includes(name),
);
if (unlisted.length) throw new Error(`Give native-workers/${unlisted[0]} its place in the list of layers.`);

const engine = {
  group: [...storage, ...window, '**/src-main/**'],
  message: 'The engine takes and gives plain data. It imports only itself and src-shared.',
};

/** The functions that the kernels of some layers export. */
const kernelsOf = (folders) =>
  readdirSync(engineFolder, { recursive: true })
    .filter((path) => folders.includes(path.split(/[\\/]/)[0]) && /kernels.+\.ts$/.test(path))
    .map((path) => readFileSync(new URL(path, engineFolder), 'utf8'))
    .flatMap((text) => text.match(/(?<=^export function )\w+/gm) ?? []);

/** Forbids one layer to import those after it and the engine's entry points, also by `import()`, or to call their kernels. */
function layer(name, index) {
  const folders = [...layers.slice(index + 1), 'testing'];
  const later = [...folders.map((folder) => `${folder}\\x2f`), 'engine.ts', 'pool-worker.ts'];
  const allowed = kernelsOf(layers.slice(0, index + 1));
  const kernels = kernelsOf(folders).filter((kernel) => !allowed.includes(kernel));
  const call = `CallExpression[callee.property.name=/^(kernel|serially|call|bind|run|sum)$/] > Literal[value=/^(${kernels.join('|')})$/]`;
  const regex = `^(\\.\\.\\x2f)+(${later.join('|')})`;
  const message = `${name}/ uses only the layers before it; see docs/architecture.md.`;
  return {
    files: [`native-workers/${name}/**`],
    ignores: tests,
    rules: {
      'no-restricted-imports': ['error', { patterns: [engine, { regex, message }] }],
      'no-restricted-syntax': [
        'error',
        { selector: `ImportExpression[source.value=/${regex}/]`, message },
        { selector: call, message },
      ],
    },
  };
}

export default ts.config(
  { ignores: ['out', 'dist', 'test-results', 'playwright-report'] },
  js.configs.recommended,
  ts.configs.strict,
  vue.configs['flat/essential'],
  {
    files: ['**/*.vue'],
    languageOptions: { parserOptions: { parser: ts.parser }, globals: globals.browser },
  },
  { files: ['**/*.js'], languageOptions: { globals: globals.node } },
  {
    files: ['**/*.ts', '**/*.vue'],
    ignores: tests,
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  {
    files: tests,
    rules: { '@typescript-eslint/no-non-null-assertion': 'off', '@typescript-eslint/no-explicit-any': 'off' },
  },
  boundary('native-workers', engine.group, engine.message),
  layers.map(layer),
  {
    files: ['native-workers/records.ts'],
    rules: {
      'no-restricted-imports': [
        'error',
        {
          patterns: [
            engine,
            { group: ['./*'], message: 'Every layer imports this file, so it imports none.' },
          ],
        },
      ],
    },
  },
  boundary(
    'src-renderer',
    [...storage, 'node:*', '**/src-main/**', '**/native-workers/**'],
    'The renderer reaches the rest through the API. It imports only itself and src-shared.',
  ),
  boundary(
    'src-shared',
    [...storage, ...window, 'node:*', '**/src-main/**', '**/native-workers/**'],
    'Shared code runs on every side, so it imports from none.',
  ),
  boundary('src-main', window, 'The Node side serves the built renderer and does not import it.'),
);
