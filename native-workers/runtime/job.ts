/** What the pool and its workers agree on: how a job is posted, and how its chunks are taken and run. */
import type { MessagePort } from 'node:worker_threads';

/** Places in the shared control array. The counters that change often have a cache line each. */
export const TICKETS = 0;
export const DONE = 16;
export const TAKEN_BY_WORKERS = 32;
/** Index of the kernel, or -1 for a task. */
export const KERNEL = 48;
export const COUNT = 49;
export const CHUNK = 50;
export const ARGUMENT_COUNT = 51;
export const SERIAL = 52;
export const FAILED = 53;
export const CONTROL_LENGTH = 64;

export type Kernel = (...values: number[]) => number;

export interface ThreadSetup {
  thread: number;
  module: WebAssembly.Module;
  memory: WebAssembly.Memory;
  /** The address of the thread's own memory; `space` in kernels/memory.ts. */
  workspace: number;
}

export interface WorkerSetup extends ThreadSetup {
  control: Int32Array;
  values: Float64Array;
  port: MessagePort;
}

export type Order =
  | { pin: number; value: object }
  | { serial: number; task: string; input: Record<string, unknown>; pinned: Record<string, number> };

/** TypeScript work on the items `from` to `to`, which any thread may run. Its module is listed in pool-worker.ts. */
export interface Task<Input> {
  name: string;
  run(input: Input, from: number, to: number): void;
}

export const tasks = new Map<string, Task<never>>();

export function defineTask<Input extends object>(name: string, run: Task<Input>['run']): Task<Input> {
  tasks.set(name, { name, run });
  return { name, run };
}

export function instantiate({ thread, module, memory, workspace }: ThreadSetup): Record<string, Kernel> {
  const kernels = new WebAssembly.Instance(module, { env: { memory } }).exports as Record<string, Kernel>;
  kernels.setThread(thread, workspace);
  return kernels;
}

/**
 * Takes the right to run one chunk. The job cannot change while a ticket is out, so it is read only afterwards.
 * A worker that is asleep or not yet started holds no ticket, and so never holds up a job.
 */
export function takeTicket(control: Int32Array): boolean {
  for (let left = Atomics.load(control, TICKETS); left > 0; left = Atomics.load(control, TICKETS)) {
    if (Atomics.compareExchange(control, TICKETS, left, left - 1) === left) return true;
  }
  return false;
}

/** Waits until a counter leaves `value`. Solver steps follow within microseconds, so it spins before it sleeps. */
export function awaitChange(control: Int32Array, index: number, value: number): void {
  for (let spin = 0; spin < 20_000; spin++) if (Atomics.load(control, index) !== value) return;
  Atomics.wait(control, index, value);
}
