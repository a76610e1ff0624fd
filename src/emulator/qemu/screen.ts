import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { PebbleError } from '../../errors.js';
import { nearestColor, type Size, type WatchImage } from '../../formats/image.js';
import type { Monitor } from './monitor.js';

const DUMP_FILE = 'screen.ppm';
const FRAME_INTERVAL_MS = 80;
/** QEMU shows white as 170 with the backlight off, 255 with it on, and between the two as it fades. */
const WHITE_LEVELS = [170, 255, ...Array.from({ length: 84 }, (_, step) => 254 - step)];

/** The level of white under which every value in the picture is one of a channel's four. */
function whiteLevel(values: number[]): number {
  const explains = (white: number): boolean =>
    values.every((value) => value <= white && Math.abs(value - (Math.round((value * 3) / white) * white) / 3) <= 1);
  return WHITE_LEVELS.find(explains) ?? Math.max(...values);
}

/** The watch's own pixels in one of QEMU's PPM dumps, without its border and its dimming. */
export function screenInDump(dump: Buffer, { width, height }: Size): WatchImage {
  const [header = '', columns, rows] = /^P6\s+(\d+)\s+(\d+)\s+255\s/.exec(dump.toString('latin1', 0, 32)) ?? [];
  const [dumpWidth, dumpHeight] = [Number(columns), Number(rows)];
  const rgb = dump.subarray(header.length);
  if (!(dumpWidth >= width && dumpHeight >= height && rgb.length >= dumpWidth * dumpHeight * 3)) {
    throw new PebbleError("QEMU's picture does not hold the watch's screen.");
  }
  const white = whiteLevel([...new Set(rgb)]);
  const [left, top] = [(dumpWidth - width) >> 1, (dumpHeight - height) >> 1];
  const level = (at: number): number => ((rgb[at] as number) * 255) / white;
  const pixels = new Uint8Array(width * height).map((_, pixel) => {
    const at = ((top + Math.floor(pixel / width)) * dumpWidth + left + (pixel % width)) * 3;
    return nearestColor(level(at), level(at + 1), level(at + 2), 255);
  });
  return { width, height, pixels };
}

/** QEMU announces no new frames, so it is asked for its screen for as long as someone looks. */
export function followQemuScreen(
  monitor: Monitor,
  dataFolder: string,
  size: Size,
  show: (screen: WatchImage) => void,
): () => void {
  let following = true;
  let lastDump: Buffer | undefined;
  const look = async (): Promise<void> => {
    await monitor.execute('screendump', { filename: DUMP_FILE });
    const dump = await readFile(join(dataFolder, DUMP_FILE));
    if (following && !lastDump?.equals(dump)) show(screenInDump(dump, size));
    lastDump = dump;
  };
  void (async () => {
    // A frame that cannot be had is skipped: the next one follows at once.
    while (following) await Promise.all([look().catch(() => {}), sleep(FRAME_INTERVAL_MS)]);
  })();
  return () => {
    following = false;
  };
}
