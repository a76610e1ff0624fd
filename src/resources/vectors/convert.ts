import { PebbleError, type Warn } from '../../errors.js';
import { type PdcImage, writePdcImage, writePdcSequence } from '../../formats/pdc.js';
import type { SourceFile } from '../source-files.js';
import { drawCommandsFor, PLACEHOLDER } from './draw-commands.js';
import { readDrawing } from './drawing.js';
import type { VectorSettings } from './plan.js';

/** Several times what fits in a resource pack. */
const MAX_SEQUENCE_POINTS = 1_000_000;

function pdcImageOf({ bytes, path }: SourceFile, warn: Warn): PdcImage {
  const { width, height, shapes } = readDrawing(bytes, path, warn);
  return { width, height, commands: shapes.flatMap(drawCommandsFor) };
}

function framesOf(files: readonly SourceFile[], warn: Warn): PdcImage[] {
  let points = 0;
  return files.map((file) => {
    const image = pdcImageOf(file, warn);
    points += image.commands.reduce((sum, command) => sum + command.points.length, 0);
    if (points <= MAX_SEQUENCE_POINTS) return image;
    const hint = 'Simplify the drawings, or drop frames.';
    throw new PebbleError(`The frames have over ${MAX_SEQUENCE_POINTS} points in all.`, { hint });
  });
}

export function convertSvg(files: readonly SourceFile[], { sequence }: VectorSettings, warn: Warn): Buffer {
  const images = framesOf(files, warn);
  if (images.every(({ commands }) => commands.length === 0)) {
    warn({ message: 'Nothing in it is drawn.', hint: 'Give its shapes a fill or a stroke.' });
  }
  const lists = images.map(({ commands }) => (commands.length > 0 ? commands : [PLACEHOLDER]));
  const [width = 0, height = 0] = (['width', 'height'] as const).map((side) =>
    images.reduce((longest, image) => Math.max(longest, image[side]), 0),
  );
  if (!sequence) return writePdcImage({ width, height, commands: lists.flat() });
  if (images.some((image) => image.width !== width || image.height !== height)) {
    warn({
      message: `Its frames differ in size. The sequence is ${width}x${height}.`,
      hint: 'Export them all at one size.',
    });
  }
  const frames = lists.map((commands) => ({ durationMs: sequence.frameMs, commands }));
  return writePdcSequence({ width, height, playCount: sequence.playCount, frames });
}
