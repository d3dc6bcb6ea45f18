const ARRAY_TYPES = { Float64Array, Int32Array, Uint16Array, Uint8Array };

export type ArrayName = keyof typeof ARRAY_TYPES;
export type NumberArray = Float64Array | Int32Array | Uint16Array | Uint8Array;

export const ARRAY_NAMES = Object.keys(ARRAY_TYPES) as ArrayName[];

export const arrayName = (array: NumberArray): ArrayName => array[Symbol.toStringTag];

export const bytesOf = (array: NumberArray): Uint8Array =>
  new Uint8Array(array.buffer, array.byteOffset, array.byteLength);

export function viewOf(name: ArrayName, buffer: ArrayBufferLike): NumberArray {
  return new (ARRAY_TYPES[name] as new (buffer: ArrayBufferLike) => NumberArray)(buffer);
}

/** A copy that threads can read without copying it again. */
export function sharedCopy<T extends NumberArray>(array: T): T {
  const copy = viewOf(arrayName(array), new SharedArrayBuffer(array.byteLength));
  bytesOf(copy).set(bytesOf(array));
  return copy as T;
}

export const isNumberArray = (value: unknown): value is NumberArray =>
  ArrayBuffer.isView(value) && Object.hasOwn(ARRAY_TYPES, arrayName(value as NumberArray));

/** A copy of plain data in which each object that passes the test is replaced. */
export function replaceParts<T>(
  value: unknown,
  test: (part: unknown) => part is T,
  replace: (part: T) => unknown,
): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (test(value)) return replace(value);
  if (ArrayBuffer.isView(value)) return value;
  if (Array.isArray(value)) return value.map((item) => replaceParts(item, test, replace));
  if (value instanceof Map || value instanceof Set) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, replaceParts(item, test, replace)]));
}
