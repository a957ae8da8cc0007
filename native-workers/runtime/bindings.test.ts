import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { expect, test } from 'vitest';

/** Inputs of the kernel `sumLengths`, and what the compiler says of them. */
const CALLS = {
  '{ starts: heap.ints(4).fill(0).subarray(1) }': /^$/,
  '{ starts: heap.lend(new Int32Array(4)) }': /^$/,
  '{ starts: heap.ints(4), ends: heap.ints(4) }': /'ends' does not exist/,
  '{}': /'starts' is missing/,
  '{ starts: null }': /'null' is not assignable/,
  '{ starts: heap.singles(4) }': /'Singles' is not assignable/,
  '{ starts: new Int32Array(4) }': /HeapBuffer/,
  '{ starts: heap.ints(4).slice() }': /HeapBuffer/,
  '{ starts: offHeap(heap.ints(4)) }': /HeapBuffer/,
  '{ starts: new Arena().copy(heap.ints(4)) }': /HeapBuffer/,
};

test('a wrong input of a kernel fails the type check', () => {
  const path = fileURLToPath(new URL('calls.ts', import.meta.url)).replaceAll('\\', '/');
  const lines = Object.keys(CALLS).map((inputs) => `pool.serially('sumLengths', 3, ${inputs});`);
  lines.push(`pool.call('findStuffed', { tets: heap.record('LevelSet', levelSet), key: 0 });`);
  const head = `import { Arena } from './arena.ts'; import { type HeapRecord, offHeap, type Singles } from './heap.ts';
    import { Pool } from './pool.ts'; const pool = new Pool(), { heap } = pool, levelSet: any = {};`;
  const options = { strict: true, module: ts.ModuleKind.NodeNext, allowImportingTsExtensions: true };
  const host = ts.createCompilerHost(options);
  host.readFile = (name) => (name === path ? [head, ...lines].join('\n') : ts.sys.readFile(name));
  const program = ts.createProgram([path], options, host);
  const file = program.getSourceFile(path)!;
  const said = lines.map(() => '');
  for (const { start, messageText } of program.getSemanticDiagnostics(file))
    said[file.getLineAndCharacterOfPosition(start!).line - 2] += ts.flattenDiagnosticMessageText(
      messageText,
      ' ',
    );
  expect(said).toEqual(
    [...Object.values(CALLS), /HeapRecord<"EditableTetMesh">/].map((pattern) =>
      expect.stringMatching(pattern),
    ),
  );
});
