/** A colour is a byte, AARRGGBB. */
import { BLACK, CLEAR, WHITE } from '../../formats/image.js';

export { BLACK, CLEAR, WHITE };
export const DARK_GRAY = 0xd5;
export const LIGHT_GRAY = 0xea;
/** The highest of the four opacities. */
export const OPAQUE = 3;

const ALPHA_BITS = 0xc0;
const RGB_BITS = 0x3f;
const LEGIBLE_BRIGHTNESS = 4510;

/** A third of the colour in the high six bits of the index, and two thirds of the one in the low six. */
const THIRDS = Uint8Array.from({ length: 64 * 64 }, (_, pair) => {
  const channel = (shift: number): number =>
    Math.round((((pair >> (shift + 6)) & 3) + 2 * ((pair >> shift) & 3)) / 3) << shift;
  return ALPHA_BITS | channel(4) | channel(2) | channel(0);
});

export function opacityOf(color: number): number {
  return color >> 6;
}

export function withOpacity(color: number, opacity: number): number {
  return (color & RGB_BITS) | (opacity << 6);
}

/** `color` laid over `ground` at an opacity from 0 to 3, whatever its own. */
export function mix(color: number, ground: number, opacity: number): number {
  if (opacity === 0) return ground;
  if (opacity === OPAQUE) return color | ALPHA_BITS;
  const [less, more] = opacity === 1 ? [color, ground] : [ground, color];
  return THIRDS[((less & RGB_BITS) << 6) | (more & RGB_BITS)] as number;
}

export function sameColor(a: number, b: number): boolean {
  return a === b || (opacityOf(a) === 0 && opacityOf(b) === 0);
}

/** Shapes and text have no partial opacity. */
export function solidOrClear(color: number): number {
  return opacityOf(color) <= 1 ? CLEAR : color | ALPHA_BITS;
}

/** From 0 to 10,000, with the Rec. 709 weights. */
function brightness(color: number): number {
  return Math.floor((2126 * ((color >> 4) & 3) + 7152 * ((color >> 2) & 3) + 722 * (color & 3)) / 3);
}

export function blackOrWhite(color: number): number {
  return solidOrClear(color) && (brightness(color) < 5000 ? BLACK : WHITE);
}

/** The nearest that a black-and-white screen can fill with. It shows both greys as the same checks. */
export function nearestGray(color: number): number {
  if (solidOrClear(color) === CLEAR) return CLEAR;
  const level = brightness(color);
  if (level < 3333) return BLACK;
  if (level > 6666) return WHITE;
  return level < 4999 ? DARK_GRAY : LIGHT_GRAY;
}

export function legibleOver(background: number): number {
  return solidOrClear(background) && (brightness(background) >= LEGIBLE_BRIGHTNESS ? BLACK : WHITE);
}

/** The colour for a GColor of SDK 2, which was 0, 1 or clear. */
export function fromTwoBitColor(value: number): number {
  return [BLACK, WHITE][value] ?? CLEAR;
}
