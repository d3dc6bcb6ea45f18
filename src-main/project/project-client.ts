import { setImmediate } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { byCloning, Channel } from '../../src-engine/process/protocol/channel.ts';
import { errorOf, type Failure } from '../../src-engine/process/protocol/failure.ts';
import type { Project } from './project.ts';
import type { SavedProject } from './read-project.ts';

export type ProjectJob =
  { kind: 'read'; path: string } | { kind: 'write'; path: string; project: Project; replaces?: string };

export type ProjectReply = { kind: 'done'; value: SavedProject | string } | Failure;

/** Reads and writes project files off the calling thread, each on a worker thread of its own. */
export class ProjectClient {
  private readonly workerPath: string;

  /** `workerPath` is the bundle of project-worker.ts. */
  constructor(workerPath: string) {
    this.workerPath = workerPath;
  }

  /** As `readProject`. */
  async read(path: string): Promise<SavedProject> {
    return (await this.run({ kind: 'read', path })) as SavedProject;
  }

  /** As `writeProject`. */
  async write(path: string, project: Project, replaces?: string): Promise<string> {
    return (await this.run({ kind: 'write', path, project, replaces })) as string;
  }

  private async run(job: ProjectJob): Promise<SavedProject | string> {
    const worker = new Worker(this.workerPath);
    // The data are copied piece by piece, so that the window is answered in between.
    const channel = new Channel(
      'main',
      byCloning((packet) => {
        worker.postMessage(packet);
        return setImmediate();
      }),
    );
    try {
      return await new Promise((resolve, reject) => {
        worker.on('message', (packet) => {
          const reply = channel.receive(packet) as ProjectReply | undefined;
          if (reply?.kind === 'done') resolve(reply.value);
          else if (reply) reject(errorOf(reply));
        });
        worker.on('error', reject);
        worker.on('exit', () => reject(new Error('The project worker ended early.')));
        channel.send(job).catch(reject);
      });
    } finally {
      await worker.terminate();
    }
  }
}
