// The entry of the thread that reads or writes one project file.
import { parentPort } from 'node:worker_threads';
import { byCloning, Channel } from '../../src-engine/process/protocol/channel.ts';
import { failureOf } from '../../src-engine/process/protocol/failure.ts';
import type { ProjectJob, ProjectReply } from './project-client.ts';
import { readProject } from './read-project.ts';
import { writeProject } from './write-project.ts';

const channel = new Channel(
  'engine',
  byCloning((packet) => parentPort!.postMessage(packet)),
);

async function answer(job: ProjectJob): Promise<ProjectReply> {
  if (job.kind === 'read') return { kind: 'done', value: await readProject(job.path) };
  return { kind: 'done', value: await writeProject(job.path, job.project, job.replaces) };
}

parentPort!.on('message', (packet) => {
  const job = channel.receive(packet) as ProjectJob | undefined;
  if (!job) return;
  void answer(job)
    .catch(failureOf)
    .then((reply) => channel.send(reply));
});
