// Cuts a kernel routine's rows into parts that spare threads can take. The cuts depend on the rows alone, and results
// are joined in order, so they are the same with any number of threads.
import { allocate, kernel, kernelOn, memory, ROUTINES, type RoutineName } from './kernel.ts';

const MOST_PARTS = 8;
const LEAST_ROWS = 4096;
/** Per part: its result, the routine, the number of operands, then the operands. */
const SLOT = 24;
const [UNCLAIMED, UNFINISHED, FAILED] = [0, 1, 2];
/** Parts come in quick runs, so a thread looks this often before it sleeps. */
const LOOKS = 20_000;

/** All that a helping thread needs of the thread that it helps. */
export interface Workplace {
  memory: typeof memory;
  counters: Int32Array;
  slots: Float64Array;
}

const own: Workplace = {
  memory,
  counters: new Int32Array(new SharedArrayBuffer(12)),
  slots: new Float64Array(new SharedArrayBuffer(8 * SLOT * MOST_PARTS)),
};

let recruit: ((workplace: Workplace, wanted: number) => void) | undefined;

/** `callback` is told whenever there is work for helpers, and may start threads that call `help`. */
export function onSpareWork(callback: typeof recruit): void {
  recruit = callback;
}

export const partCount = (rowCount: number): number =>
  Math.max(1, Math.min(MOST_PARTS, Math.floor(rowCount / LEAST_ROWS)));

export const zerosByPart = (parts: number, length: number): Float64Array[] =>
  Array.from({ length: parts }, () => allocate(Float64Array, length));

/** Adds the others to the first, always in the same order. */
export function sumOfParts([total, ...others]: Float64Array[]): Float64Array {
  for (const other of others) kernel.addScaled(total.byteOffset, other.byteOffset, total.length, 1);
  return total;
}

function takeParts({ counters, slots }: Workplace, routines: typeof kernel): void {
  for (let left; (left = Atomics.load(counters, UNCLAIMED)) > 0;) {
    if (Atomics.compareExchange(counters, UNCLAIMED, left, left - 1) !== left) continue;
    const at = (left - 1) * SLOT;
    try {
      slots[at] = routines[ROUTINES[slots[at + 1]]](...slots.subarray(at + 3, at + 3 + slots[at + 2]));
    } catch {
      // A helper that ended here would leave the thread that it helps waiting for ever.
      Atomics.store(counters, FAILED, 1);
    }
    if (Atomics.sub(counters, UNFINISHED, 1) === 1) Atomics.notify(counters, UNFINISHED);
  }
}

function waitWhile(counters: Int32Array, index: number, value: number): void {
  for (let look = 0; look < LOOKS; look++) if (Atomics.load(counters, index) !== value) return;
  Atomics.wait(counters, index, value);
}

/** A helping thread's whole life: it ends by being terminated. */
export function help(workplace: Workplace): never {
  const routines = kernelOn(workplace.memory);
  for (;;) {
    waitWhile(workplace.counters, UNCLAIMED, 0);
    takeParts(workplace, routines);
  }
}

/** Runs a routine on each part of the rows, and gives the sum of what it returns. */
export function inParts(
  routine: RoutineName,
  rowCount: number,
  parts: number,
  operandsOf: (part: number) => number[],
): number {
  if (parts === 1) return kernel[routine](0, rowCount, ...operandsOf(0));
  const { counters, slots } = own;
  const cut = (part: number) => (part === parts ? rowCount : 8 * Math.floor((rowCount * part) / parts / 8));
  for (let part = 0; part < parts; part++) {
    const operands = [cut(part), cut(part + 1), ...operandsOf(part)];
    slots.set([0, ROUTINES.indexOf(routine), operands.length, ...operands], part * SLOT);
  }
  recruit?.(own, parts - 1);
  Atomics.store(counters, UNFINISHED, parts);
  Atomics.store(counters, UNCLAIMED, parts);
  Atomics.notify(counters, UNCLAIMED);
  takeParts(own, kernel);
  for (let left; (left = Atomics.load(counters, UNFINISHED)) > 0;) waitWhile(counters, UNFINISHED, left);
  if (Atomics.exchange(counters, FAILED, 0)) throw new Error(`A part of the kernel's ${routine} failed.`);
  let total = 0;
  for (let part = 0; part < parts; part++) total += slots[part * SLOT];
  return total;
}
