// Square matrices, whole and by rows, from the sums that the other routines leave.
import { addNumber, addTo } from './lanes';

/** Adds `factor` times `count` numbers to those at `out`. */
export function addScaled(out: usize, source: usize, count: usize, factor: f64): void {
  const factors = f64x2.splat(factor);
  const paired = (count >> 1) << 4;
  for (let at: usize = 0; at < paired; at += 16) addTo(out + at, f64x2.mul(factors, v128.load(source + at)));
  if (count & 1) addNumber(out + paired, factor * load<f64>(source + paired));
}

/**
 * Writes one weight vector's X'WX from what `crossProducts` summed, for the `size` columns at `positions`. Its entries of
 * `pairs` are `entryBytes` apart, and the lines of `out` are `lineBytes`.
 */
export function writeSquare(
  positions: usize,
  size: usize,
  stride: usize,
  indicators: usize,
  sums: usize,
  pairs: usize,
  entryBytes: usize,
  out: usize,
  lineBytes: usize,
): void {
  const padded = stride >> 3;
  for (let i: usize = 0; i < size; i++) {
    const own: usize = load<u32>(positions + (i << 2));
    for (let j: usize = 0; j <= i; j++) {
      const other: usize = load<u32>(positions + (j << 2));
      const later = max(own, other);
      const earlier = min(own, other);
      let value: f64;
      if (earlier < padded) value = load<f64>(sums + later * stride + (earlier << 3));
      else {
        value = load<f64>(pairs + ((later - padded) * indicators + earlier - padded) * entryBytes);
        if (i !== j) value += load<f64>(pairs + ((earlier - padded) * indicators + later - padded) * entryBytes);
      }
      store<f64>(out + i * lineBytes + (j << 3), value);
      store<f64>(out + j * lineBytes + (i << 3), value);
    }
  }
}

/** Adds `factor` times `size` lines, `step` bytes apart, to a square. The lines have padding after `dense` numbers. */
export function addLines(
  out: usize,
  size: usize,
  lines: usize,
  step: usize,
  dense: usize,
  stride: usize,
  factor: f64,
): void {
  // The lines lie far apart, so a word of each cache line is read first, and their fetches overlap.
  for (let i: usize = 0; i < size; i++) {
    for (let j: usize = 0; j < size << 3; j += 64) load<u32>(lines + i * step + j);
  }
  for (let i: usize = 0; i < size; i++, out += size << 3, lines += step) {
    addScaled(out, lines, dense, factor);
    addScaled(out + (dense << 3), lines + stride, size - dense, factor);
  }
}

export function addTranspose(square: usize, size: usize): void {
  const lineBytes = size << 3;
  for (let i: usize = 0; i < size; i++) {
    const line = square + i * lineBytes;
    for (let j: usize = 0, mirror = square + (i << 3); j <= i << 3; j += 8, mirror += lineBytes) {
      const sum = load<f64>(line + j) + load<f64>(mirror);
      store<f64>(line + j, sum);
      store<f64>(mirror, sum);
    }
  }
}
