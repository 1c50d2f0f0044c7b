import { BAND_GROWTH, NARROWEST_BAND } from "../tolerances.ts";

/**
 * The band within which a gap keeps its side, after it has proved too narrow; all in tolerances. It starts as a sliver
 * and grows geometrically, so that it costs little more accuracy than it must. Once it is past `widest`, it stays.
 */
export const widenedBand = (band: number, widest: number): number =>
  band > widest ? band : Math.max(NARROWEST_BAND, BAND_GROWTH * band);
