/** Offsets into a setup's text. */
export interface Span {
  from: number;
  to: number;
}

/** Something wrong in a setup or its data. The message names the cause and the mend; the span is the place. */
export interface Mistake {
  severity: 'error' | 'warning';
  message: string;
  span?: Span;
}

/** Thrown for what the user can mend. Any other error is a fault in Lacuna. */
export class Refusal extends Error {
  readonly mistakes: Mistake[];

  constructor(cause: string | Mistake[], span?: Span) {
    const mistakes: Mistake[] = typeof cause === 'string' ? [{ severity: 'error', message: cause, span }] : cause;
    super(mistakes.map(({ message }) => message).join('\n'));
    this.name = 'Refusal';
    this.mistakes = mistakes;
  }
}

export const isError = (mistake: Mistake): boolean => mistake.severity === 'error';

/** Runs `attempt`, and moves a refusal into `mistakes` so that checking can go on. */
export function collecting<T>(mistakes: Mistake[], attempt: () => T): T | undefined {
  try {
    return attempt();
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    mistakes.push(...error.mistakes);
    return undefined;
  }
}

/** Line and column of an offset, both from 1. */
export function placeOf(text: string, offset: number): { line: number; column: number } {
  const lines = text.slice(0, offset).split(/\r\n|\r|\n/);
  return { line: lines.length, column: lines[lines.length - 1].length + 1 };
}

/** Each mistake once, by its place in the text. */
export function inOrder<M extends Mistake>(mistakes: M[]): M[] {
  const distinct = new Map(mistakes.map((mistake) => [`${mistake.span?.from} ${mistake.message}`, mistake]));
  return [...distinct.values()].sort((a, b) => (a.span?.from ?? 0) - (b.span?.from ?? 0));
}
