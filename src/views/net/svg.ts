import type { Net } from "../../engine/net/net.ts";
import { grown } from "./geometry.ts";
import { FONT_SIZE } from "./labels.ts";
import { bodyMarkup, escaped, labelsMarkup } from "./markup.ts";
import { itemsOf, type SceneOptions, sceneOf } from "./scene.ts";
import { THEMES } from "./theme.ts";

const MARGIN = 14;
const SCALE = 1.5;

export interface SvgOptions extends SceneOptions {
  /** `inherit` takes the colours of the app's page and has no background. The default is `light`. */
  readonly theme?: keyof typeof THEMES;
}

/** One page of a net as an SVG document. Nodes need graphics: see `withLayout`. */
export function netToSvg(net: Net, options: SvgOptions = {}): string {
  const theme = THEMES[options.theme ?? "light"];
  const scene = sceneOf(net, options);
  const box = grown(scene.bounds, MARGIN);
  const [x, y, width, height] = [box.left, box.top, box.right - box.left, box.bottom - box.top].map(Math.round);
  const size = `width="${Math.round(width * SCALE)}" height="${Math.round(height * SCALE)}"`;
  const font = `font-family="Inter, Helvetica, Arial, 'DejaVu Sans', sans-serif" font-size="${FONT_SIZE}" text-anchor="middle"`;
  const items = itemsOf(scene);
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" role="img" ${size} viewBox="${x} ${y} ${width} ${height}" ${font}>`,
    `<title>${escaped(net.name)}</title>`,
    options.theme === "inherit"
      ? ""
      : `<rect x="${x}" y="${y}" width="${width}" height="${height}" fill="${theme.paper}"/>`,
    ...items.map((item) => bodyMarkup(item, theme)),
    ...items.map((item) => labelsMarkup(item, theme)),
    "</svg>\n",
  ]
    .filter(Boolean)
    .join("\n");
}
