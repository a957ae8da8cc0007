/** Builds the kernels with a check of the address before every load and store; see checked-heap.ts. */
import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import asc from 'assemblyscript/asc';
import { packageRoot } from '../src-main/paths.ts';
import { GRANULE_BITS, SHADOW } from './shadow.ts';

/** The bytes of each access that is not named by a type. */
const WIDTHS: [RegExp, number][] = [
  [/^v128\.(load|store)$/, 16],
  [/64_|16x4/, 8],
  [/32_/, 4],
];
const ACCESS = /(?<![.\w])(v128\.(?:load|store)\w*|(?:load|store)<(\w+)>|memory\.(?:fill|copy))\(/g;

/** A wide load may read the zeros that follow each array. Below the shadow are the module's own constants. */
const CHECK = `
@global function inBounds(address: usize, offset: usize, bytes: usize, slack: usize): usize {
  const first = address + offset, last = first + bytes - 1 - slack;
  if (bytes == 0 || (first >= 1024 && last < ${SHADOW})) return address;
  if (!isAllocated(first - min(slack, first & 63)) || !isAllocated(last)) unreachable();
  return address;
}
@inline function isAllocated(address: usize): bool {
  return (address & ${2 ** GRANULE_BITS - 1}) < (load<u8>(address >> ${GRANULE_BITS}, ${SHADOW}) as usize);
}
@global function checkedFill(to: usize, value: u8, bytes: usize): void {
  memory.fill(inBounds(to, 0, bytes, 0), value, bytes);
}
@global function checkedCopy(to: usize, from: usize, bytes: usize): void {
  memory.copy(inBounds(to, 0, bytes, 0), inBounds(from, 0, bytes, 0), bytes);
}`;

/** The arguments of the call whose bracket opens before `start`. */
function argumentsAt(text: string, start: number): string[] {
  const found = [''];
  for (let at = start, depth = 0; depth || text[at] !== ')'; at++) {
    depth += +'(['.includes(text[at]) - +')]'.includes(text[at]);
    if (text[at] === ',' && !depth) found.push('');
    else found[found.length - 1] += text[at];
  }
  return found;
}

/** From the last access to the first, so that the places of the earlier ones stay as they are. */
function withChecks(source: string): string {
  return [...source.matchAll(ACCESS)].reduceRight((text, { 0: call, 1: name, 2: type, index }) => {
    const start = index + call.length;
    if (name.startsWith('memory'))
      return `${text.slice(0, index)}checked${name.endsWith('fill') ? 'Fill' : 'Copy'}(${text.slice(start)}`;
    const given = argumentsAt(text, start);
    const isStore = name.includes('store');
    const offset = given[name.endsWith('_lane') ? 3 : isStore ? 2 : 1]?.trim() || '0';
    const width = WIDTHS.find(([pattern]) => pattern.test(name))?.[1];
    const slack = !isStore && width === 16 ? 15 : 0;
    const check = `inBounds(${given[0]}, ${offset}, ${width ?? `sizeof<${type}>()`}, ${slack})`;
    return text.slice(0, start) + check + text.slice(start + given[0].length);
  }, source);
}

/** From then on, each process that this one starts runs the checked kernels. */
export async function useCheckedKernels(): Promise<void> {
  const entry = join(packageRoot, 'native-workers', 'kernels', 'index.ts');
  const readFile = (name: string, folder: string): string | null => {
    const path = resolve(folder, name);
    try {
      const text = readFileSync(path, 'utf8');
      return path.endsWith('.ts') ? withChecks(text) + (path === entry ? CHECK : '') : text;
    } catch {
      return null;
    }
  };
  const options = {
    baseDir: packageRoot,
    config: 'native-workers/kernels/asconfig.json',
    transform: './packaging/kernel-bindings.js',
    outFile: 'out/soak/kernels.wasm',
  };
  const flags = Object.entries(options).flatMap(([name, value]) => [`--${name}`, value]);
  const { error, stderr } = await asc.main([...flags, '--debug'], { readFile });
  if (error) throw new Error(`The checked kernels do not compile: ${stderr}`);
  process.env.NODE_OPTIONS = `--conditions=checked --import=${import.meta.resolve('./checked-heap.ts')}`;
}
