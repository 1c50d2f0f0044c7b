import { noChange } from "lit";
import { Directive, directive, type ElementPart } from "lit/directive.js";

const IS_NATIVE = CSS.supports("field-sizing", "content");

function fit(field: HTMLElement): void {
  if (!field.offsetWidth) return;
  // Its parent keeps its height meanwhile, or the page would scroll.
  const { style } = field.parentElement ?? (field.getRootNode() as ShadowRoot & { host: HTMLElement }).host;
  const { minHeight } = style;
  style.minHeight = `${field.offsetHeight}px`;
  field.style.height = "0";
  field.style.height = `${field.scrollHeight + field.offsetHeight - field.clientHeight}px`;
  style.minHeight = minHeight;
}

class FitText extends Directive {
  private refit?: () => unknown;

  override update({ element }: ElementPart) {
    if (IS_NATIVE) return noChange;
    if (!this.refit) {
      this.refit = () => requestAnimationFrame(() => fit(element as HTMLElement));
      element.addEventListener("input", this.refit);
      new ResizeObserver(this.refit).observe(element);
    }
    this.refit();
    return noChange;
  }

  render() {}
}

/** Makes a `<textarea ${fitText()}>` as tall as its text, in browsers that lack `field-sizing`. */
export const fitText = directive(FitText);
