// Selection in a list box by mouse and keyboard, with Shift for a run and Ctrl or Command for one more.
import { indexAfterKey } from '../../controls/keys.ts';
import type { Tray } from './tray.svelte.ts';

const AS_VERTICAL = new Map([
  ['ArrowRight', 'ArrowDown'],
  ['ArrowLeft', 'ArrowUp'],
]);

const isAdding = (event: MouseEvent | KeyboardEvent) => event.ctrlKey || event.metaKey;

export class Picking {
  readonly #tray: Tray;
  readonly #keys: () => readonly string[];
  #at = $state(0);
  #anchor = 0;

  constructor(tray: Tray, keys: () => readonly string[]) {
    this.#tray = tray;
    this.#keys = keys;
  }

  get cursor(): number {
    return Math.min(this.#at, this.#keys().length - 1);
  }

  /** What an action on the item applies to: the selection if the item is in it, and otherwise the item alone. */
  with(index = this.cursor): string[] {
    const { selected } = this.#tray;
    const keys = this.#keys();
    return selected.has(keys[index]) ? keys.filter((key) => selected.has(key)) : keys.slice(index, index + 1);
  }

  /** What the keyboard acts on. */
  get current(): string[] {
    const selected = this.#keys().filter((key) => this.#tray.selected.has(key));
    return selected.length > 0 ? selected : this.with();
  }

  pick(index: number, how: 'only' | 'toggle' | 'run' = 'only'): void {
    const keys = this.#keys();
    if (index < 0 || index >= keys.length) return;
    this.#at = index;
    if (how !== 'run') this.#anchor = index;
    const run = keys.slice(Math.min(this.#anchor, index), Math.max(this.#anchor, index) + 1);
    const selected = [...this.#tray.selected];
    const others = selected.filter((key) => key !== keys[index]);
    this.#tray.select(how !== 'toggle' ? run : others.length < selected.length ? others : [...others, keys[index]]);
  }

  click(event: MouseEvent, index: number): void {
    this.pick(index, event.shiftKey ? 'run' : isAdding(event) ? 'toggle' : 'only');
  }

  /** Whether the key was one of selection. */
  press(event: KeyboardEvent): boolean {
    const index = indexAfterKey(AS_VERTICAL.get(event.key) ?? event.key, this.cursor, this.#keys().length);
    if (index !== undefined) {
      if (isAdding(event)) this.#at = index;
      else this.pick(index, event.shiftKey ? 'run' : 'only');
    } else if (event.key === ' ') this.pick(this.cursor, 'toggle');
    else if (event.key === 'a' && isAdding(event)) this.#tray.select(this.#keys());
    else return false;
    event.preventDefault();
    return true;
  }
}
