import { spawn } from 'node:child_process';
import type { Readable, Writable } from 'node:stream';
import { fileURLToPath } from 'node:url';
import { frameReader, FROM_ENGINE, TO_ENGINE, writeFrame } from '../../src-engine/process/protocol/frames.ts';
import type { StartEngine } from './engine.ts';
import { engineEnvironment } from './environment.ts';

/** Starts the bundled engine as a child process, for the hosts that run under Node. */
export function forkEngine(script: string | URL): StartEngine {
  return (listeners) => {
    const child = spawn(process.execPath, [script instanceof URL ? fileURLToPath(script) : script], {
      stdio: ['ignore', 'ignore', 'ignore', 'pipe', 'pipe'],
      env: engineEnvironment(),
      windowsHide: true,
    });
    const [outgoing, incoming] = [child.stdio[TO_ENGINE] as Writable, child.stdio[FROM_ENGINE] as Readable];
    incoming.on(
      'data',
      frameReader((packet) => listeners.onPacket(packet)),
    );
    child.on('exit', () => listeners.onExit());
    for (const part of [child, outgoing, incoming]) part.on('error', () => listeners.onExit());
    return {
      post: (packet) => writeFrame(outgoing, packet),
      kill() {
        child.kill('SIGKILL');
        // This process may end without waiting for that one's memory to be freed.
        child.unref();
        for (const pipe of [outgoing, incoming]) pipe.destroy();
      },
    };
  };
}
