// Sorting by radix, least significant digit first (Knuth, 1998, section 5.2.5), on the bits of each number.
import { rowsFrom } from '../table/rows.ts';

const DIGIT_BITS = 11;
const DIGITS = 2 ** DIGIT_BITS;

/** The low and high halves of each number's bits, changed so that they order as the numbers do. */
function keysOf(values: Float64Array): Int32Array[] {
  const words = new Int32Array(values.buffer, values.byteOffset, 2 * values.length);
  const [lows, highs] = [new Int32Array(values.length), new Int32Array(values.length)];
  for (let i = 0; i < values.length; i++) {
    const negative = words[2 * i + 1] >> 31;
    lows[i] = words[2 * i] ^ negative;
    highs[i] = words[2 * i + 1] ^ (negative | (1 << 31));
  }
  return [lows, highs];
}

/** Writes `order` sorted by one digit of its keys. False, with nothing written, if all have the same digit. */
function sortByDigit(keys: Int32Array, shift: number, order: Int32Array, out: Int32Array, places: Int32Array): boolean {
  places.fill(0);
  for (let i = 0; i < keys.length; i++) places[(keys[i] >>> shift) & (DIGITS - 1)]++;
  for (let digit = 0, next = 0; digit < DIGITS; digit++) {
    if (places[digit] === keys.length) return false;
    next += places[digit];
    places[digit] = next - places[digit];
  }
  for (let i = 0; i < order.length; i++) out[places[(keys[order[i]] >>> shift) & (DIGITS - 1)]++] = order[i];
  return true;
}

/** The positions of the values from lowest to highest, ties in their own order. Minus zero comes before zero. */
export function ascendingOrder(values: Float64Array): Int32Array {
  let [order, spare]: Int32Array[] = [rowsFrom(0, values.length), new Int32Array(values.length)];
  const places = new Int32Array(DIGITS);
  for (const keys of keysOf(values)) {
    for (let shift = 0; shift < 32; shift += DIGIT_BITS) {
      if (sortByDigit(keys, shift, order, spare, places)) [order, spare] = [spare, order];
    }
  }
  return order;
}
