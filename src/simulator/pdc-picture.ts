import type { WatchImage } from '../formats/image.js';
import type { PdcImage } from '../formats/pdc.js';
import { PLATFORMS, type Platform } from '../platforms.js';
import { Canvas } from './graphics/canvas.js';
import { COMMAND_TYPE, drawCommand } from './graphics/draw-commands.js';

/** Light grey, on which both black and white art show. */
const BACKGROUND = 0xea;
const TYPE_NUMBERS = { path: COMMAND_TYPE.path, circle: COMMAND_TYPE.circle, 'precise-path': COMMAND_TYPE.precisePath };

/** A vector image as a colour watch draws it, on a screen of the image's own size. */
export function paintPdcImage({ width, height, commands }: PdcImage): WatchImage {
  const watch = PLATFORMS.find(({ color, round }) => color && !round) as Platform;
  const canvas = new Canvas({ ...watch, width, height });
  canvas.frame.data.fill(BACKGROUND);
  for (const { type, points, ...paint } of commands.filter(({ hidden }) => !hidden)) {
    drawCommand(canvas, { ...paint, type: TYPE_NUMBERS[type], points: points.map(([x, y]) => ({ x, y })) });
  }
  return canvas.toScreen();
}
