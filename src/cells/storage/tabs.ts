const channel = new BroadcastChannel("petribook");

/** Tells the other tabs that a stored notebook has changed. */
export function announceSave(id: string): void {
  channel.postMessage(id);
}

export function onSaveElsewhere(listener: (id: string) => void, signal: AbortSignal): void {
  channel.addEventListener("message", ({ data }) => listener(data), { signal });
}
