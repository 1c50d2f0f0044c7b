import { applyPalette, GIFEncoder, quantize } from "gifenc";

export interface Pixels {
  /** Red, green, blue and alpha. */
  readonly data: Uint8ClampedArray | Uint8Array;
  readonly width: number;
  readonly height: number;
}

/** In milliseconds. The last frame stays, to mark the end of the loop. */
const FRAME_TIME = 100;
const LAST_FRAME_TIME = 1200;

/** A picture, or an animation of several. They are drawn one at a time, since each takes megabytes. */
export async function encodeGif<Frame>(frames: readonly Frame[], draw: (frame: Frame) => Promise<Pixels>) {
  const gif = GIFEncoder();
  for (const [index, frame] of frames.entries()) {
    const { data, width, height } = await draw(frame);
    // Quantising averages near-white with the paper, which should stay white.
    const palette = [[255, 255, 255], ...quantize(data, 255).filter((colour) => Math.min(...colour) < 248)];
    const delay = index < frames.length - 1 ? FRAME_TIME : LAST_FRAME_TIME;
    gif.writeFrame(applyPalette(data, palette), width, height, { palette, delay });
  }
  gif.finish();
  return gif.bytes();
}
