import { css } from "lit";

/** The look of an `<input type="range" class="slider">`. Its `--filled` is the share of the track left of the thumb. */
export const rangeStyles = css`
  .slider { height: 28px; margin: 0; background: none; appearance: none; cursor: pointer; }
  .slider::-webkit-slider-runnable-track { height: 4px; border-radius: 2px; background: linear-gradient(to right, var(--accent) var(--filled), var(--border) 0); }
  .slider::-moz-range-track { height: 4px; border-radius: 2px; background: linear-gradient(to right, var(--accent) var(--filled), var(--border) 0); }
  .slider::-webkit-slider-thumb { width: 16px; height: 16px; margin-top: -6px; border: 2px solid var(--accent); border-radius: 50%; background: var(--surface); appearance: none; }
  .slider::-moz-range-thumb { width: 12px; height: 12px; border: 2px solid var(--accent); border-radius: 50%; background: var(--surface); }
`;
