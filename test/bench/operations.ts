// Counts the kernel's multiplications and additions on dense columns, and measures its peak rate.
// It wraps the kernel as that is loaded, so import it before the engine.
let operations = 0;

let memory;

/** One multiplication for each row, and one addition for each of its marks. */
function marksIn(rowsAt, rowCount, startsAt) {
  const [rows, starts] = [new Int32Array(memory.buffer, rowsAt, rowCount), new Int32Array(memory.buffer, startsAt)];
  return rows.reduce((count, row) => count + 1 + starts[row + 1] - starts[row], 0);
}

const passOf =
  (each) =>
  (from, to, _, stride, ...rest) =>
    each * (to - from) * (stride / 8) * rest[4];

const COUNTS = {
  multiply: passOf(2),
  transposeMultiply: passOf(2),
  logitPass: passOf(4),
  canonicalPass: passOf(4),
  crossProducts: (from, to, ...rest) => {
    const [dense, equations] = [rest[7], rest[10]];
    return ((to - from) * dense * (dense + 1) * equations * (equations + 1)) / 2;
  },
  changeColumn: (_, stride, ...rest) => (rest[8] ? (stride / 8) * marksIn(...rest.slice(2)) : 0),
  cholesky: (...operands) => operands[3] ** 3 / 3,
};

const { Instance } = WebAssembly;
WebAssembly.Instance = function (...parts) {
  const { exports } = new Instance(...parts);
  if (!exports.crossProducts) return { exports };
  ({ memory } = parts[1].env);
  const counting = Object.entries(COUNTS).map(([name, count]) => [
    name,
    (...operands) => ((operations += count(...operands)), exports[name](...operands)),
  ]);
  return { exports: { ...exports, ...Object.fromEntries(counting) } };
};

export async function operationsOf(work) {
  const before = operations;
  await work();
  return operations - before;
}

/** Operations a second on one core, in X'X for 20,480 rows by 96 columns. */
export async function peakRate() {
  const { crossProduct } = await import('../../src-engine/numeric/cross-products.ts');
  const { denseMatrix } = await import('../../src-engine/numeric/matrix.ts');
  const x = denseMatrix(20_480, Array(96).fill(new Float64Array(20_480).map(Math.random)));
  let best = 0;
  for (let round = 0; round < 50; round++) {
    const started = performance.now();
    best = Math.max(best, (1000 * (await operationsOf(() => crossProduct(x)))) / (performance.now() - started));
  }
  return best;
}
