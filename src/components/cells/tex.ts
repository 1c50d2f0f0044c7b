import katex from "katex";
import rules from "katex/dist/katex.min.css?inline";

/** For the shadow root that shows formulas. The document has it too, since only there can fonts be declared. */
export const texStyles = new CSSStyleSheet();
texStyles.replaceSync(rules);
document.adoptedStyleSheets.push(texStyles);

/** Undefined if KaTeX gives up, as on very deep nesting. */
export function renderTex(source: string, displayMode: boolean): string | undefined {
  try {
    return katex.renderToString(source, { displayMode, throwOnError: false, strict: false, trust: false, maxSize: 20 });
  } catch {
    return undefined;
  }
}
