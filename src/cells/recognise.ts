// This stands apart from the reader, so that asking what a file is loads no schema.

/** Where the notebook starts in a page that `htmlFile` wrote. */
export const DATA_TAG = '<script type="application/json" id="notebook">';

/** The notebook in a file's decoded text, which is JSON or an exported web page. Undefined for anything else. */
export function notebookTextIn(text: string): string | undefined {
  if (/^\s*\{(?!\\rtf)/.test(text)) return text;
  const at = /^\s*<!doctype html/i.test(text) ? text.indexOf(DATA_TAG) : -1;
  return at < 0 ? undefined : text.slice(at + DATA_TAG.length, text.indexOf("</script>", at));
}
