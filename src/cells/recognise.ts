/** Whether a file's decoded text is a notebook and not a model. It stands apart so that asking loads no schema. */
export function isNotebook(text: string): boolean {
  return /^\s*\{/.test(text);
}
