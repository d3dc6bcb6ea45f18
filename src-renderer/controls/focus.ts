/** For a button that its own click removes: the focus moves to what holds it, and not to the top of the window. */
export function keepFocusNear({ currentTarget }: Event): void {
  (currentTarget as Element).closest<HTMLElement>('[tabindex="-1"]')?.focus({ preventScroll: true });
}

export const isModalOpen = (): boolean => document.querySelector('dialog[open]') !== null;
