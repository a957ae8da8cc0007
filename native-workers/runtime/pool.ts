import { availableParallelism } from 'node:os';
import { extname } from 'node:path';
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from 'node:worker_threads';
import type { Functions, Kernels } from '#kernels';
import { bindings } from './bindings.ts';
import { Heap, type HeapArray } from './heap.ts';
import * as job from './job.ts';
import { WORKSPACE_BYTES } from './kernels/constants.ts';

/** Beyond this the solver is bound by memory, not by cores. */
const MAX_DEFAULT_THREADS = 16;

/**
 * Runs WebAssembly kernels and TypeScript tasks on all threads, the caller's included. Calls block until the
 * work is done, so the code that uses them reads like serial code.
 */
export class Pool {
  readonly heap = new Heap();
  readonly threads: number;
  /** Told when the other threads will have nothing to do for some milliseconds. */
  onLull: (() => void) | undefined;
  private readonly kernels: Record<string, job.Kernel>;
  private readonly kernelIndex: Map<string, number>;
  private readonly control = new Int32Array(new SharedArrayBuffer(4 * job.CONTROL_LENGTH));
  private readonly values = new Float64Array(new SharedArrayBuffer(8 * 32));
  private readonly workers: Worker[] = [];
  private readonly ports: MessagePort[] = [];
  private readonly pins = new WeakMap<object, number>();
  private serial = 0;
  /** What `overlap` has waiting for the next job, and whether a job is running now. */
  private readonly asides: (() => void)[] = [];
  private busy = false;

  constructor(threads = Math.min(availableParallelism(), MAX_DEFAULT_THREADS)) {
    this.threads = threads;
    const { module } = bindings();
    // New memory holds zeros, as the workspaces must.
    const workspace = (): number => this.heap.bytes(WORKSPACE_BYTES).byteOffset;
    this.kernels = job.instantiate({
      module,
      memory: this.heap.memory,
      thread: 0,
      workspace: workspace(),
    });
    this.kernelIndex = new Map(Object.keys(this.kernels).map((name, index) => [name, index]));
    const script = new URL(
      import.meta.url.replace(/runtime\/[^/]*$/, `pool-worker${extname(import.meta.url)}`),
    );
    for (let thread = 1; thread < threads; thread++) {
      const { port1, port2: port } = new MessageChannel();
      const { control, values } = this;
      const workerData: job.WorkerSetup = {
        thread,
        workspace: workspace(),
        module,
        memory: this.heap.memory,
        control,
        values,
        port,
      };
      const worker = new Worker(script, { workerData, transferList: [port] });
      worker.unref();
      this.workers.push(worker);
      this.ports.push(port1);
    }
  }

  /** Runs a kernel on `count` items in chunks of `chunk`. The inputs are named as its parameters; null is address 0. */
  kernel<Name extends keyof Kernels>(name: Name, count: number, chunk: number, inputs: Kernels[Name]): void {
    const kernel = this.kernels[name];
    const values = this.heap.valuesOf(name, inputs, [0, 0]);
    if (this.isShared(count, chunk)) {
      this.values.set(values);
      this.control[job.KERNEL] = this.kernelIndex.get(name) ?? -1;
      this.control[job.ARGUMENT_COUNT] = values.length;
    }
    this.share(count, chunk, (from, to) => {
      values[0] = from;
      values[1] = to;
      kernel(...values);
    });
  }

  /** Runs a kernel on all its items as one chunk. */
  serially<Name extends keyof Kernels>(name: Name, count: number, inputs: Kernels[Name]): void {
    this.kernel(name, count, count || 1, inputs);
  }

  /** Sets every byte of an array on the heap: 0 gives zeros, and -1 gives integers of -1. `fill` is slow on shared memory. */
  fill<T extends HeapArray>(array: T, byte: 0 | -1): T {
    this.kernels.fillBytes(0, array.byteLength, array.byteOffset, byte);
    return array;
  }

  /** Calls a function on this thread. */
  call<Name extends keyof Functions>(name: Name, inputs: Functions[Name]): number {
    return this.kernels[name](...this.heap.valuesOf(name, inputs));
  }

  /** The same call, ready to be made many times: looking up the inputs takes as long as a short function. */
  bind<Name extends keyof Functions>(name: Name, inputs: Functions[Name]): () => number {
    return this.kernels[name].bind(null, ...this.heap.valuesOf(name, inputs));
  }

  /** Runs a task on `count` items in chunks of `chunk`. Arrays in `input` are copied unless they are shared. */
  task<Input extends object>(task: job.Task<Input>, input: Input, count: number, chunk: number): void {
    if (this.isShared(count, chunk)) {
      const order = {
        serial: ++this.serial,
        task: task.name,
        input: {} as Record<string, unknown>,
        pinned: {} as Record<string, number>,
      };
      for (const [key, value] of Object.entries(input)) {
        const pin = this.pins.get(value);
        if (pin === undefined) order.input[key] = value;
        else order.pinned[key] = pin;
      }
      this.post(order);
      this.control[job.KERNEL] = -1;
      this.control[job.SERIAL] = order.serial;
    }
    this.share(count, chunk, (from, to) => task.run(input, from, to));
  }

  /**
   * Does two things of which neither needs the other. The other threads start on the first kernel or task of `work`,
   * while this one does `aside` and then joins them. `aside` runs its kernels alone, and what it allocates on the heap
   * does not outlive it. Nested calls have all their asides done at that first job.
   */
  overlap<A, B>(aside: () => A, work: () => B): [A, B] {
    let result: { value: A } | undefined;
    const waiting = this.asides.length;
    this.asides.push(() => (result = { value: aside() }));
    let main: B;
    try {
      main = work();
    } finally {
      this.asides.splice(waiting);
    }
    return [result ? result.value : aside(), main];
  }

  /** Sends an unchanging value to the workers once. Tasks that have it as a field of their input then reuse it. */
  pin<T extends object>(value: T): T {
    this.pins.set(value, ++this.serial);
    this.post({ pin: this.serial, value });
    return value;
  }

  close(): void {
    for (const worker of this.workers) void worker.terminate();
    for (const port of this.ports) port.close();
  }

  private post(order: job.Order): void {
    for (const port of this.ports) port.postMessage(order);
  }

  /** Workers send nothing but their errors. */
  private throwFailure(): never {
    const errors: unknown[] = [];
    for (const port of this.ports)
      for (let next = receiveMessageOnPort(port); next; next = receiveMessageOnPort(port))
        errors.push(next.message);
    throw errors[0];
  }

  private isShared(count: number, chunk: number): boolean {
    return this.threads > 1 && !this.busy && count > (this.asides.length ? 0 : chunk);
  }

  /** This thread takes chunks from the start and the workers from the end, so data tends to stay in one cache. */
  private share(count: number, chunk: number, run: (from: number, to: number) => void): void {
    const { control } = this;
    const chunks = Math.ceil(count / chunk);
    if (!this.isShared(count, chunk)) {
      for (let from = 0; from < count; from += chunk) run(from, Math.min(count, from + chunk));
      return;
    }
    control[job.COUNT] = count;
    control[job.CHUNK] = chunk;
    control[job.TAKEN_BY_WORKERS] = control[job.DONE] = control[job.FAILED] = 0;
    Atomics.store(control, job.TICKETS, chunks);
    Atomics.notify(control, job.TICKETS);
    let own = 0;
    try {
      this.busy = true;
      for (const aside of this.asides.splice(0)) aside();
      while (job.takeTicket(control)) run(own * chunk, Math.min(count, ++own * chunk));
    } finally {
      this.busy = false;
      const others = chunks - own - Atomics.exchange(control, job.TICKETS, 0);
      for (let done; (done = Atomics.load(control, job.DONE)) < others;)
        job.awaitChange(control, job.DONE, done);
    }
    if (control[job.FAILED]) this.throwFailure();
  }
}

/** Runs `work` with a pool of its own. */
export function withPool<T>(threads: number | undefined, work: (pool: Pool) => T): T {
  const pool = new Pool(threads);
  try {
    return work(pool);
  } finally {
    pool.close();
  }
}
