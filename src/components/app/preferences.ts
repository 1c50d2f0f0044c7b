/** Choices that belong to this browser, not to a notebook. */
type Preference = "theme" | "threads" | "outline" | `solved-${string}`;

/** Where localStorage is blocked, a choice lasts until the tab closes. */
const chosen = new Map<Preference, string>();

export function preference(name: Preference): string | undefined {
  try {
    return chosen.get(name) ?? localStorage.getItem(`petribook-${name}`) ?? undefined;
  } catch {
    return undefined;
  }
}

export function prefer(name: Preference, value: string): void {
  chosen.set(name, value);
  try {
    localStorage.setItem(`petribook-${name}`, value);
  } catch {}
}

/** The most threads to compute on; undefined for all cores. */
export function preferredThreads(): number | undefined {
  const threads = Number(preference("threads"));
  return threads >= 1 ? threads : undefined;
}
