import { type Canvas, COMPOSITING } from './canvas.js';
import { BLACK, blackOrWhite, CLEAR, mix, nearestGray, OPAQUE, opacityOf, WHITE, withOpacity } from './color.js';
import { FORMAT, type Pixmap } from './pixmap.js';

/** Puts a bitmap's stored value on the screen. The caller clips. */
export type Painter = (x: number, y: number, value: number) => void;

/** What each GCompOp draws for the 0 and the 1 of a one-bit bitmap. */
const ONE_BIT_COLORS: readonly (readonly [number, number])[] = [
  [BLACK, WHITE],
  [WHITE, BLACK],
  [CLEAR, WHITE],
  [BLACK, CLEAR],
  [CLEAR, BLACK],
  [WHITE, CLEAR],
];

export function oneBitPainter({ frame, state: { compositing, tintColor } }: Canvas): Painter {
  const tinted = [frame.color ? tintColor : blackOrWhite(tintColor), CLEAR];
  const colors = ONE_BIT_COLORS[compositing] ?? tinted;
  return (x, y, bit) => {
    const color = colors[bit] as number;
    if (color === CLEAR) return;
    if (frame.color) frame.data[frame.row(y).offset + x] = color;
    else frame.set(x, y, color);
  };
}

function tint(color: number, { state: { compositing, tintColor } }: Canvas): number {
  return compositing === COMPOSITING.tint ? withOpacity(tintColor, opacityOf(color)) : color;
}

function colorPainter(canvas: Canvas, palette: ArrayLike<number> | undefined): Painter {
  const { frame, state } = canvas;
  const { data } = frame;
  if (state.compositing < COMPOSITING.set) {
    return (x, y, value) => {
      data[frame.row(y).offset + x] = palette ? (palette[value] ?? CLEAR) : value;
    };
  }
  return (x, y, value) => {
    const at = frame.row(y).offset + x;
    const color = tint(palette ? (palette[value] ?? CLEAR) : value, canvas);
    data[at] = mix(color, data[at] as number, opacityOf(color));
  };
}

function grayPainter(canvas: Canvas, palette: ArrayLike<number>): Painter {
  const ignoresOpacity = canvas.state.compositing === COMPOSITING.assign;
  const grays = Array.from(palette, (color) =>
    nearestGray(ignoresOpacity ? withOpacity(color, OPAQUE) : tint(color, canvas)),
  );
  return (x, y, index) => {
    const gray = grays[index] ?? CLEAR;
    if (gray !== CLEAR) canvas.frame.fill(y, x, x, gray);
  };
}

/** How this bitmap is drawn in the canvas's compositing mode. Undefined when the watch draws nothing for the pair. */
export function painterFor(canvas: Canvas, { format, palette }: Pixmap): Painter | undefined {
  const { compositing, tintColor } = canvas.state;
  if (compositing === COMPOSITING.tint && tintColor === CLEAR) return undefined;
  if (format === FORMAT.oneBit) return oneBitPainter(canvas);
  if (format === FORMAT.eightBit || format === FORMAT.circular)
    return canvas.frame.color ? colorPainter(canvas, undefined) : undefined;
  if (!palette || (compositing > COMPOSITING.assign && compositing < COMPOSITING.set)) return undefined;
  if (canvas.frame.color) return colorPainter(canvas, palette);
  return format === FORMAT.palette4 ? undefined : grayPainter(canvas, palette);
}
