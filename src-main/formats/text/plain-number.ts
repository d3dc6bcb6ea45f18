// Clinger (1990), "How to read floating point numbers accurately", for up to 15 digits; Dekker's (1971) exact
// products for up to 19.

/** What the last number showed of its decimal mark. */
export const SHOWS = { nothing: 0, mark: 1, markOrThousands: 2 };

/** Every one of these is an exact double. */
const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));
const EXACT_DIGITS = 15;
const MOST_DIGITS = 19;
const SPLITTER = 134_217_729;
const ZERO = 0x30;
const PLUS = 0x2b;
const MINUS = 0x2d;

/** `a * b - product`, exactly, where `product` is `a * b` rounded. */
function productError(a: number, b: number, product: number): number {
  const aHigh = SPLITTER * a - (SPLITTER * a - a);
  const bHigh = SPLITTER * b - (SPLITTER * b - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

/** Doubles go in and out of `divideLong` through here, because as arguments each would be allocated. */
const operands = new Float64Array(2);

/** Puts `(head * 10^tailDigits + tail) / 10^scale` in place of the head: exactly rounded, or NaN if too near half-way. */
function divideLong(tailDigits: number, scale: number): void {
  const head = operands[0];
  const tail = operands[1];
  const shift = POWERS_OF_TEN[tailDigits];
  const divisor = POWERS_OF_TEN[scale];
  const high = head * shift;
  const quotient = high / divisor;
  const back = quotient * divisor;
  const remainder = high - back - productError(quotient, divisor, back) + (productError(head, shift, high) + tail);
  const correction = remainder / divisor;
  const rounded = quotient + correction * (1 + 1e-12);
  operands[0] = rounded === quotient + correction * (1 - 1e-12) ? rounded : NaN;
}

/** Reads numbers such as `-12.5e3` straight from bytes, to the same double as `Number` gives. */
export class PlainNumberReader {
  shows = SHOWS.nothing;
  private readonly mark: number;

  constructor(mark: string) {
    this.mark = mark.charCodeAt(0);
  }

  /** False for anything else, and for what may be an identifier: leading zeros, too many digits, or a code like 1E5. */
  read(bytes: Buffer, start: number, end: number, target: Float64Array, row: number): boolean {
    const sign = bytes[start];
    const first = sign === MINUS || sign === PLUS ? start + 1 : start;
    let at = first;
    let head = 0;
    let tail = 0;
    let digits = 0;
    let markAt = -1;
    for (; at < end; at++) {
      const digit = bytes[at] - ZERO;
      if (digit >>> 0 <= 9) {
        if (digits < EXACT_DIGITS) head = 10 * head + digit;
        else tail = 10 * tail + digit;
        if (head > 0) digits++;
      } else if (bytes[at] === this.mark && markAt < 0) markAt = at;
      else break;
    }
    const decimals = markAt < 0 ? 0 : at - markAt - 1;
    const whole = (markAt < 0 ? at : markAt) - first;
    if (whole + decimals === 0 || (whole > 1 && bytes[first] === ZERO) || (markAt < 0 && whole > EXACT_DIGITS))
      return false;
    if (at < end && markAt < 0 && (bytes[at + 1] - ZERO) >>> 0 <= 9) return false;
    const mayBeThousands = decimals === 3 && whole > 0 && whole <= 3 && bytes[first] !== ZERO && at === end;
    this.shows = markAt < 0 ? SHOWS.nothing : mayBeThousands ? SHOWS.markOrThousands : SHOWS.mark;

    const scale = at === end ? decimals : decimals - exponentOf(bytes, at, end);
    let value = NaN;
    if (scale >= 0 && scale <= 22) {
      if (digits <= EXACT_DIGITS) value = head / POWERS_OF_TEN[scale];
      else if (digits <= MOST_DIGITS) {
        operands[0] = head;
        operands[1] = tail;
        divideLong(digits - EXACT_DIGITS, scale);
        value = operands[0];
      }
    } else if (Number.isNaN(scale)) return false;
    if (Number.isNaN(value)) value = Number(bytes.toString('latin1', first, end).replace(',', '.'));
    if (value === Infinity) return false;
    target[row] = sign === MINUS ? -value : value;
    return true;
  }
}

/** NaN unless the bytes are like `e-12`. */
function exponentOf(bytes: Buffer, start: number, end: number): number {
  const sign = bytes[start + 1];
  const first = sign === MINUS || sign === PLUS ? start + 2 : start + 1;
  if ((bytes[start] | 0x20) !== 0x65 || first >= end) return NaN;
  let exponent = 0;
  for (let at = first; at < end; at++) {
    if ((bytes[at] - ZERO) >>> 0 > 9) return NaN;
    exponent = 10 * exponent + bytes[at] - ZERO;
  }
  return sign === MINUS ? -exponent : exponent;
}
