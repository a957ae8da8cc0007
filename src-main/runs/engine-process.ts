/**
 * The child process that does one job. The engine blocks its thread, so it runs on a second one, started from
 * this same file. The main thread stays free to encode iterations and to notice that the parent has gone.
 */
import { flushCompileCache } from 'node:module';
import { isMainThread, type MessagePort, parentPort, Worker, workerData } from 'node:worker_threads';
import { keepTrianglesIn } from '../../native-workers/formats/triangle-cache.ts';
import type { IterationRecord } from '../../native-workers/records.ts';
import type { Answer } from '../../src-shared/api.ts';
import { faultOf } from '../../src-shared/fault.ts';
import { cacheFolder } from '../paths.ts';
import type { EncodedIteration } from '../store/iteration.ts';
import type { JobName, Progress } from './jobs.ts';

export interface Request {
  job: JobName;
  input: unknown;
}

export type Message<Iteration = EncodedIteration> = Progress<Iteration> | Answer;

/**
 * Encoding an iteration beside the solver would take a core from one of its threads, and hold up all the others. So it
 * waits, for this long at most, until the engine opens the gate.
 */
const LONGEST_WAIT_MS = 100;
const [SHUT, OPEN] = [0, 1];

/** Exiting in order would wait for threads that are deep in a solve. */
const die = (): void => void process.kill(process.pid, 'SIGKILL');

async function relay(): Promise<void> {
  const send = (message: Message): void =>
    void process.send?.(message, (error: Error | null) => error && die());
  process.on('disconnect', die);
  if (!process.connected) die();
  // Ctrl-C reaches the whole process group, and it is for the parent to act on.
  process.on('SIGINT', () => undefined);
  const gate = new Int32Array(new SharedArrayBuffer(4));
  const engine = new Worker(import.meta.filename, { workerData: gate });
  process.once('message', (request) => engine.postMessage(request));
  const encoder = import('../store/iteration.ts');
  engine.on('message', async (message: Message<IterationRecord>) => {
    const { encodeIteration } = await encoder;
    Atomics.wait(gate, 0, SHUT, LONGEST_WAIT_MS);
    try {
      send('iteration' in message ? { iteration: encodeIteration(message.iteration) } : message);
    } catch (error) {
      send({ fault: faultOf(error) });
    }
  });
  engine.on('error', (error) => send({ fault: faultOf(error) }));
  await encoder;
  // The parent kills this process when it has its answer, so nothing is saved at exit.
  flushCompileCache();
}

/** The engine has no more use for a record's arrays, so they are handed over and not copied. */
function buffersOf({ design, surface, arrays }: IterationRecord): ArrayBuffer[] {
  const fields = surface.loadCases.flatMap((one) => [
    one.displacement,
    one.vonMises,
    one.topologicalGradient,
  ]);
  const own = Object.values(arrays).filter(Boolean);
  return [design.samples, surface.positions, surface.triangles, ...fields, ...own].map(
    ({ buffer }) => buffer as ArrayBuffer,
  );
}

async function work(port: MessagePort, gate: Int32Array): Promise<void> {
  const { jobs } = await import('./jobs.ts');
  keepTrianglesIn(cacheFolder());
  const open = (): void => {
    Atomics.store(gate, 0, OPEN);
    Atomics.notify(gate, 0);
  };
  const send = (message: Message<IterationRecord>): void => {
    if ('iteration' in message) Atomics.store(gate, 0, SHUT);
    else open();
    port.postMessage(message, 'iteration' in message ? buffersOf(message.iteration) : []);
  };
  flushCompileCache();
  port.on('message', async ({ job, input }: Request) => {
    const answer: Answer = await jobs[job](input as never, send, open).then(
      (value) => ({ value }),
      (error) => ({ fault: faultOf(error) }),
    );
    flushCompileCache();
    send(answer);
  });
}

await (isMainThread ? relay() : work(parentPort as MessagePort, workerData));
