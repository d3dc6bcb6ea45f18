import { Worker } from 'node:worker_threads';
import type { MapOptions, Task, Workers } from '../step.ts';
import { isNumberArray, replaceParts, sharedCopy, type NumberArray } from '../table/arrays.ts';
import { errorOf, type Failure } from './protocol/failure.ts';

export type ToWorker =
  | { kind: 'begin'; task: string; shared: unknown; spareThreads: Int32Array }
  | { kind: 'item'; item: unknown }
  | { kind: 'end' };
export type FromWorker =
  { kind: 'report'; report: unknown } | { kind: 'result'; result: unknown; kernelBytes: number } | Failure;

const SMALLEST_SHARED = 4096;
/** A kernel's memory never shrinks, so a thread that has taken more than this is ended when it runs out of items. */
const MOST_IDLE_BYTES = 2 ** 27;

type Answer = Extract<FromWorker, { kind: 'result' }>;

function share(value: unknown): unknown {
  const copies = new Map<NumberArray, NumberArray>();
  return replaceParts(value, isNumberArray, (array) => {
    if (array.buffer instanceof SharedArrayBuffer) return array;
    if (array.byteLength < SMALLEST_SHARED) return array.slice();
    if (!copies.has(array)) copies.set(array, sharedCopy(array));
    return copies.get(array);
  });
}

function ask(worker: Worker, item: unknown, onReport: (report: unknown) => void): Promise<Answer> {
  return new Promise((resolve, reject) => {
    const onMessage = (message: FromWorker) => {
      if (message.kind === 'report') return onReport(message.report);
      worker.off('message', onMessage).off('error', reject);
      if (message.kind === 'result') resolve(message);
      else reject(errorOf(message));
    };
    worker.on('message', onMessage).once('error', reject);
    worker.postMessage({ kind: 'item', item } satisfies ToWorker);
  });
}

/** Worker threads that take items as they come free. One `map` runs at a time; later ones wait their turn. */
export class Pool implements Workers {
  threads: number;
  private readonly script: URL;
  private workers: Worker[] = [];
  private turn: Promise<unknown> = Promise.resolve();

  constructor(script: URL, threads: number) {
    this.script = script;
    this.threads = threads;
  }

  /** Starts threads ahead of need, while the data are still on their way. */
  start(count: number): Worker[] {
    while (this.workers.length < count) this.workers.push(new Worker(this.script));
    return this.workers.slice(0, count);
  }

  map<Shared, Item, Result, Report>(
    task: Task<Shared, Item, Result, Report>,
    shared: Shared,
    items: readonly Item[],
    { onReport, mostThreads = Infinity }: MapOptions<Report> = {},
  ): Promise<Result[]> {
    const run = async () => {
      const workers = this.start(Math.min(this.threads, mostThreads, items.length));
      // How many more threads each busy worker may call on, which rises as others run out of items.
      const spareThreads = new Int32Array(new SharedArrayBuffer(4));
      let busy = workers.length;
      const shareOut = () => Atomics.store(spareThreads, 0, Math.floor(this.threads / Math.max(1, busy)) - 1);
      shareOut();
      const begin: ToWorker = { kind: 'begin', task: task.name, shared: share(shared), spareThreads };
      const results = new Array<Result>(items.length);
      let next = 0;
      const drain = async (worker: Worker) => {
        worker.postMessage(begin);
        let kernelBytes = 0;
        for (let index = next++; index < items.length; index = next++) {
          const answer = await ask(worker, items[index], (report) => onReport?.(report as Report));
          [results[index], kernelBytes] = [answer.result as Result, answer.kernelBytes];
        }
        worker.postMessage({ kind: 'end' } satisfies ToWorker);
        if (kernelBytes > MOST_IDLE_BYTES) {
          this.workers = this.workers.filter((other) => other !== worker);
          await worker.terminate();
        }
        busy--;
        shareOut();
      };
      try {
        await Promise.all(workers.map(drain));
        return results;
      } catch (error) {
        for (const worker of this.workers.splice(0)) void worker.terminate();
        throw error;
      }
    };
    const mapped = this.turn.then(run);
    this.turn = mapped.catch(() => {});
    return mapped;
  }
}
