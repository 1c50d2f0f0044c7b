/** Sends an event up through every shadow root. */
export function emit<Detail>(source: EventTarget, type: string, detail?: Detail): void {
  source.dispatchEvent(new CustomEvent(type, { detail, bubbles: true, composed: true }));
}

/** The text in the field that sent `event`. */
export function textOf(event: Event): string {
  return (event.target as HTMLInputElement).value;
}

/** Most fields report their text only when they are left, so this leaves the one in use. */
export function commitTyping(): void {
  let focused = document.activeElement;
  while (focused?.shadowRoot?.activeElement) focused = focused.shadowRoot.activeElement;
  if (!(focused instanceof HTMLElement)) return;
  focused.blur();
  focused.focus({ preventScroll: true });
}
