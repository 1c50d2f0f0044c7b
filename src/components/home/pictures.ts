const files = import.meta.glob<string>("../../../notebooks/pictures/*.svg", { query: "?raw", import: "default" });

/** An example's result as SVG. `npm run pictures` draws them beforehand, so that the gallery simulates nothing. */
export const pictureOfExample = (name: string) => files[`../../../notebooks/pictures/${name}.svg`]?.();
