/** The colours that Snoopy's `a-c` or `g1-g3` stands for; any other text is one colour. `limit` may refuse a count. */
export function dashRange(text: string, limit: (count: number) => void): string[] {
  const [first, last, more] = text.startsWith('"') ? [] : text.split("-").map((end) => end.trim());
  if (last === undefined || more !== undefined) return [text];
  const numbers = (from: number, to: number) => {
    limit(to - from + 1);
    return Array.from({ length: to - from + 1 }, (_, k) => from + k);
  };
  const [from, to] = [first, last].map((end) => /^(\D*)(\d+)$/.exec(end));
  if (from && to && from[1] === to[1]) return numbers(Number(from[2]), Number(to[2])).map((n) => `${from[1]}${n}`);
  if (first.length !== 1 || last.length !== 1) return [text];
  return numbers(first.charCodeAt(0), last.charCodeAt(0)).map((code) => String.fromCharCode(code));
}
