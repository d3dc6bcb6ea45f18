// Runs the whole command line, as a user would.
import { spawn } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const LACUNA = join(import.meta.dirname, '..', '..', 'bin', 'lacuna.js');

/** Peak resident bytes of a process and of each of its children, as far as Linux's /proc tells. */
function notePeaks(pid, peaks) {
  try {
    peaks.set(pid, 1024 * Number(/VmHWM:\s+(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]));
    const children = readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').split(' ').filter(Boolean);
    for (const child of children) notePeaks(child, peaks);
  } catch {
    // The process has just ended.
  }
}

/** Seconds from start to exit, and the sum of the processes' peak memory. */
export async function measureRun(setupPath, dataFolder = dirname(setupPath), outFolder = dirname(setupPath)) {
  const started = performance.now();
  const child = spawn(
    process.execPath,
    [LACUNA, 'run', setupPath, '--data', dataFolder, '--out', outFolder, '--quiet'],
    { stdio: 'inherit' },
  );
  const peaks = new Map();
  const watch = existsSync('/proc') ? setInterval(() => notePeaks(child.pid, peaks), 50) : undefined;
  const status = await new Promise((resolve) => child.on('exit', resolve));
  clearInterval(watch);
  if (status !== 0) throw new Error(`${setupPath} ended with status ${status}.`);
  return { seconds: (performance.now() - started) / 1000, bytes: [...peaks.values()].reduce((a, b) => a + b, 0) };
}

export async function secondsOfRuns(runs, ...where) {
  const seconds = [];
  for (let run = 0; run < runs; run++) seconds.push((await measureRun(...where)).seconds);
  return seconds;
}
