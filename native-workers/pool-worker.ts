/** A thread of the pool: runs chunks of kernels and tasks until it is terminated. */
import { receiveMessageOnPort, workerData } from 'node:worker_threads';
// The modules that define tasks.
import './optimize/casting/draw-lines.ts';
import './optimize/casting/lateral.ts';
import './optimize/casting/parting.ts';
import * as job from './runtime/job.ts';

const { memory, control, values, port } = workerData as job.WorkerSetup;
const kernels = Object.values(job.instantiate(workerData as job.WorkerSetup));
// The memory may have grown while this thread was starting.
memory.grow(0);
const pins = new Map<number, object>();
let current = { serial: 0, task: '', input: {} as Record<string, unknown> };

function readOrders(serial: number): void {
  while (current.serial !== serial) {
    const order = receiveMessageOnPort(port)?.message as job.Order;
    if ('pin' in order) {
      pins.set(order.pin, order.value);
      continue;
    }
    for (const [key, pin] of Object.entries(order.pinned)) order.input[key] = pins.get(pin);
    current = order;
  }
}

function runChunk(): void {
  const size = control[job.CHUNK];
  const chunk = Math.ceil(control[job.COUNT] / size) - 1 - Atomics.add(control, job.TAKEN_BY_WORKERS, 1);
  const from = chunk * size;
  const to = Math.min(control[job.COUNT], from + size);
  if (control[job.KERNEL] >= 0) {
    const inputs = [from, to];
    for (let i = 2; i < control[job.ARGUMENT_COUNT]; i++) inputs.push(values[i]);
    kernels[control[job.KERNEL]](...inputs);
    return;
  }
  readOrders(control[job.SERIAL]);
  const task = job.tasks.get(current.task);
  if (!task) throw new Error(`The module of task ${current.task} is not listed in the worker.`);
  task.run(current.input as never, from, to);
}

for (;;) {
  job.awaitChange(control, job.TICKETS, 0);
  while (job.takeTicket(control)) {
    try {
      runChunk();
    } catch (error) {
      port.postMessage(error);
      control[job.FAILED] = 1;
    }
    Atomics.add(control, job.DONE, 1);
    Atomics.notify(control, job.DONE);
  }
}
