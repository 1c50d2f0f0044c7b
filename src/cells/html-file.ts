import type { Notebook } from "./notebook.ts";
import { DATA_TAG } from "./recognise.ts";

const escapeText = (text: string) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");

/** One page that holds a notebook and the app, and may load nothing else. */
export function htmlFile(notebook: Notebook, script: string): string {
  const nonce = btoa(String.fromCharCode(...crypto.getRandomValues(new Uint8Array(18))));
  const policy = [
    "default-src 'none'",
    // Rates are compiled to JavaScript and WebAssembly, from indices and numbers only.
    `script-src 'nonce-${nonce}' 'unsafe-eval'`,
    "worker-src blob:",
    "style-src 'unsafe-inline'",
    "img-src data: blob:",
    "font-src data:",
    "base-uri 'none'",
    "form-action 'none'",
  ];
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy.join("; ")}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeText(notebook.title)}</title>
<body>
<noscript>This notebook simulates in your browser, and needs JavaScript to do so.</noscript>
${DATA_TAG}${JSON.stringify(notebook).replaceAll("<", "\\u003c")}</script>
<script type="module" id="app" nonce="${nonce}">${script.replace(/<(?=\/script|!--)/gi, "\\x3c")}</script>
</body>
</html>
`;
}
