import { setImmediate } from 'node:timers/promises';
import { utilityProcess } from 'electron';
import { byCloning } from '../../../src-engine/process/protocol/channel.ts';
import type { StartEngine } from '../../engine/engine.ts';
import { engineEnvironment } from '../../engine/environment.ts';

export function utilityEngine(script: string): StartEngine {
  return (listeners) => {
    const child = utilityProcess.fork(script, [], {
      serviceName: 'Lacuna engine',
      stdio: 'ignore',
      env: engineEnvironment(),
    });
    let isWanted = true;
    function kill(): void {
      isWanted = false;
      try {
        // The child's own `kill` asks politely and may block this process while it waits.
        if (child.pid !== undefined) process.kill(child.pid, 'SIGKILL');
      } catch {
        // It has ended already.
      }
    }
    // Until it has spawned there is no process to kill.
    child.on('spawn', () => isWanted || kill());
    child.on('message', (packet) => listeners.onPacket(packet));
    child.on('exit', () => listeners.onExit());
    // A fatal error of V8, such as a full heap. Unheard, it would be thrown in this process.
    child.on('error', () => listeners.onExit());
    return {
      kill,
      post: byCloning((packet) => {
        if (!isWanted) return Promise.reject(new Error('The engine process has been killed.'));
        child.postMessage(packet);
        return setImmediate();
      }),
    };
  };
}
