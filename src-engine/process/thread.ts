// The pool's handle on one worker thread.
import { Worker } from 'node:worker_threads';
import { errorOf, type Failure } from './protocol/failure.ts';

export type ToWorker =
  | { kind: 'begin'; task: string; shared: unknown; spareThreads: Int32Array }
  | { kind: 'item'; item: unknown }
  | { kind: 'end' };
export type FromWorker =
  { kind: 'report'; report: unknown } | { kind: 'result'; result: unknown; kernelBytes: number } | Failure;

interface Question {
  resolve(result: unknown): void;
  reject(error: unknown): void;
  onReport(report: unknown): void;
}

export class Thread {
  /** The size of its kernel's memory, which never shrinks. */
  kernelBytes = 0;
  private readonly worker: Worker;
  /** The thread answers them in order. */
  private readonly questions: Question[] = [];

  constructor(script: URL) {
    this.worker = new Worker(script);
    this.worker.on('message', (message: FromWorker) => this.receive(message));
    this.worker.on('error', (error) => {
      // With no question to fail, the process ends, or the next would wait for ever.
      if (this.questions.length === 0) throw error;
      for (const question of this.questions.splice(0)) question.reject(error);
    });
  }

  tell(message: ToWorker): void {
    this.worker.postMessage(message);
  }

  ask(item: unknown, onReport: Question['onReport']): Promise<unknown> {
    return new Promise((resolve, reject) => {
      this.questions.push({ resolve, reject, onReport });
      this.tell({ kind: 'item', item });
    });
  }

  async terminate(): Promise<void> {
    this.worker.removeAllListeners('message');
    await this.worker.terminate();
  }

  private receive(message: FromWorker): void {
    if (message.kind === 'report') return this.questions[0].onReport(message.report);
    const question = this.questions.shift()!;
    if (message.kind !== 'result') return question.reject(errorOf(message));
    this.kernelBytes = message.kernelBytes;
    question.resolve(message.result);
  }
}
