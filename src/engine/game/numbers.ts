/** Whole numbers in full, others to a few digits: as many as it takes to tell it from `other`. */
export function brief(value: number, other?: number): string {
  if (Number.isSafeInteger(value)) return String(value);
  let digits = Math.min(15, Math.max(3, Math.ceil(Math.log10(Math.abs(value)))));
  while (digits < 12 && value !== other && Number(value.toPrecision(digits)) === other) digits++;
  return String(Number(value.toPrecision(digits || 3)));
}

export const timeText = (time: number): string => String(Number(time.toPrecision(5)));

export function percent(chance: number): string {
  const rounded = Math.round(100 * chance);
  if (rounded === 0 && chance > 0) return "<1\u202f%";
  return rounded === 100 && chance < 1 ? ">99\u202f%" : `${rounded}\u202f%`;
}

const MOST_NAMED = 3;

export function listed(names: readonly string[]): string {
  const rest = names.length - MOST_NAMED;
  return new Intl.ListFormat("en-GB").format(rest > 1 ? [...names.slice(0, MOST_NAMED), `${rest} more`] : names);
}
