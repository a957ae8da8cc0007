/** The kernels' module, and what packaging/kernel-bindings.js has written into it. */
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';

export interface Bindings {
  module: WebAssembly.Module;
  /** For each kernel the names of its inputs, and for each record those of its fields, in order. */
  names: Record<string, string[]>;
}

let loaded: Bindings | undefined;

export function bindings(): Bindings {
  if (loaded) return loaded;
  const path = createRequire(import.meta.url).resolve('#kernels.wasm');
  const module = new WebAssembly.Module(readFileSync(path));
  const [section] = WebAssembly.Module.customSections(module, 'inputs');
  return (loaded = { module, names: JSON.parse(new TextDecoder().decode(section)) });
}
