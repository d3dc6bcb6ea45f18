import { allocateUnset } from '../../numeric/kernel.ts';
import { ascendingOrder } from '../../numeric/ordering.ts';
import type { Replicates } from '../../survey/replicates.ts';

export type Jackknife = Extract<Replicates, { kind: 'jackknife' }>;

const NO_ROWS = new Int32Array(0);

/** Where each run of equal keys begins and ends among the rows in `order`. */
function runsOf(order: Int32Array, keyOfRow: Int32Array): Map<number, [number, number]> {
  const runs = new Map<number, [number, number]>();
  for (let from = 0, to = 0; from < order.length; from = to) {
    while (to < order.length && keyOfRow[order[to]] === keyOfRow[order[from]]) to++;
    runs.set(keyOfRow[order[from]], [from, to]);
  }
  return runs;
}

/** The rows that each jackknife replicate touches, and its weights at the cost of only those that change. */
export class Deletions {
  private readonly replicates: Jackknife;
  /** The rows by PSU, and so by stratum. */
  private readonly order: Int32Array;
  private readonly psus: Map<number, [number, number]>;
  private readonly strata: Map<number, [number, number]>;
  private readonly weights: Float64Array;
  private last = -1;

  constructor(replicates: Jackknife) {
    const { psuOfRow, stratumOfRow, weights } = (this.replicates = replicates);
    this.order = ascendingOrder(new Float64Array(psuOfRow));
    this.psus = runsOf(this.order, psuOfRow);
    this.strata = runsOf(this.order, stratumOfRow);
    this.weights = allocateUnset(Float64Array, weights.length);
    this.weights.set(weights);
  }

  psuRows(r: number): Int32Array {
    const run = this.psus.get(this.replicates.psu[r]);
    return run ? this.order.subarray(...run) : NO_ROWS;
  }

  stratumRows(r: number): Int32Array {
    return this.order.subarray(...this.strata.get(this.replicates.stratum[r])!);
  }

  /** In the kernel's memory, and good until the next call. */
  weightsOf(r: number): Float64Array {
    const { last } = this;
    const { stratum, factor } = this.replicates;
    if (last >= 0 && stratum[last] === stratum[r]) this.scale(this.psuRows(last), factor[r]);
    else {
      if (last >= 0) this.scale(this.stratumRows(last), 1);
      this.scale(this.stratumRows(r), factor[r]);
    }
    this.scale(this.psuRows(r), 0);
    this.last = r;
    return this.weights;
  }

  private scale(rows: Int32Array, factor: number): void {
    const full = this.replicates.weights;
    for (let i = 0; i < rows.length; i++) this.weights[rows[i]] = full[rows[i]] * factor;
  }
}
