// The build gives markdown-it this in place of the `entities` package, whose table the browser already has.

/** The character of one reference such as `&amp;`, or the reference itself if there is none. */
export function decodeHTMLStrict(reference: string): string {
  // In an attribute, a known name at the start of a longer one is not decoded.
  const page = new DOMParser().parseFromString(`<p title="${reference}">`, "text/html");
  return page.querySelector("p")?.title ?? reference;
}
