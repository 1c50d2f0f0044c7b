/** The element that has the focus, through every shadow root. */
export function focusedElement(): HTMLElement | undefined {
  let focused = document.activeElement;
  while (focused?.shadowRoot?.activeElement) focused = focused.shadowRoot.activeElement;
  return focused && focused !== document.body ? (focused as HTMLElement) : undefined;
}

/**
 * An element loses the focus when it is moved or removed. Call this before that may happen, and what it gives after:
 * the focus then returns to the element, or if that is gone, passes to `heir`.
 */
export function keepFocus(): (heir?: HTMLElement | null) => void {
  const held = focusedElement();
  return (heir) => {
    if (!held || focusedElement()) return;
    if (held.isConnected) held.focus();
    else heir?.focus({ preventScroll: true });
  };
}

/** Moves the focus among `items` as an arrow key, Home or End asks, and around the ends. */
export function stepFocus(event: KeyboardEvent, items: readonly HTMLElement[]): void {
  const at = items.indexOf(event.target as HTMLElement);
  const [next, last] = [(at + 1) % items.length, Math.max(0, at) - 1];
  const target = { ArrowDown: next, ArrowRight: next, ArrowUp: last, ArrowLeft: last, Home: 0, End: -1 }[event.key];
  if (target === undefined || event.altKey) return;
  event.preventDefault();
  items.at(target)?.focus();
}
