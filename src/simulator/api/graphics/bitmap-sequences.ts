import { readApng } from '../../../formats/apng.js';
import { chunkData, readPngFile } from '../../../formats/png-chunks.js';
import { ApngPlayer } from '../../graphics/apng-player.js';
import { depthOf, FORMAT } from '../../graphics/pixmap.js';
import { stopsAtFirmware3 } from '../../os/identity.js';
import { type Api, fn, returning } from '../../runtime/api.js';
import type { App } from '../../runtime/app.js';
import { optional, pointer, u32 } from '../../runtime/c-types.js';
import { AppFault } from '../../runtime/fault.js';
import { Handle } from '../../runtime/handles.js';
import { resourceData } from '../resources.js';
import { decoded, INFLATE_SIZES, PNG_DECODER_SIZE } from './bitmap-loading.js';
import { type GBitmap, gbitmap } from './gbitmap.js';
import { withScratch } from './scratch.js';
import { gsize } from './types.js';

const HEAP_SIZE = 88;
const FRAME_HEADER_SIZE = 28;
/** The work that one call may do to catch up with the time, in pixels. A frame costs some whatever its size. */
const CATCH_UP_LIMIT = 20_000_000;
const FRAME_COST = 5000;

class Sequence {
  /** The heap that the watch's decoder keeps: its state and palettes, and the latest frame. */
  private kept: number[] = [];
  private frameBuffer = 0;
  private readonly depth: number;
  private readonly playsInOneBit: boolean;
  private readonly keptSizes: number[];

  constructor(
    private readonly app: App,
    readonly address: number,
    readonly player: ApngPlayer,
    bytes: Buffer,
  ) {
    const file = readPngFile(bytes);
    const [colors = 0, opacities = 0] = ['PLTE', 'tRNS'].map((type) => chunkData(file, type)?.length);
    this.depth = file.header.depth;
    this.playsInOneBit = colors === 0 && !stopsAtFirmware3(app.device.platform);
    this.keptSizes = [PNG_DECODER_SIZE, colors, opacities, colors && 2 ** this.depth].filter((size) => size > 0);
  }

  /** False when the heap has no room for the decoder. */
  open(): boolean {
    this.kept = this.keptSizes.map((size) => this.app.heap.allocateForFirmware(size, 'APNG decoder'));
    return !this.kept.includes(0);
  }

  destroy(): void {
    for (const address of [this.address, this.frameBuffer, ...this.kept]) this.app.heap.free(address);
  }

  showNext(bitmap: GBitmap | undefined): boolean {
    const { width, height } = this.player.animation;
    const target = bitmap?.pixmap();
    const suits = target && (depthOf(target.format) === 8 || (target.format === FORMAT.oneBit && this.playsInOneBit));
    if (!suits || target.bounds.w < width || target.bounds.h < height) {
      this.app.diagnostics.warn(
        `An APNG needs an 8-bit bitmap of at least ${width}x${height} (1-bit will do for greyscale, from firmware 4),`,
      );
      return false;
    }
    return this.player.showNext(target) && this.holdFrame();
  }

  /** Shows every frame up to the one that is due at `time`. False when there is none to show. */
  catchUp(bitmap: GBitmap | undefined, time: number): boolean {
    const { width, height } = this.player.animation;
    let shown = 0;
    while (this.player.isBehind(time) && this.showNext(bitmap)) {
      if (++shown * (width * height + FRAME_COST) > CATCH_UP_LIMIT)
        throw new AppFault(`Endless loop: ${shown} APNG frames are decoded without reaching ${time} ms,`);
    }
    return shown > 0;
  }

  private holdFrame(): boolean {
    const { app, player } = this;
    const { width, height } = player.animation.frames[player.position - 1] ?? player.animation;
    if (this.frameBuffer === 0 && player.playCount > 0)
      this.kept.push(app.heap.allocateForFirmware(FRAME_HEADER_SIZE, 'APNG decoder'));
    app.heap.free(this.frameBuffer);
    this.frameBuffer = app.heap.allocateForFirmware((Math.ceil((width * this.depth) / 8) + 1) * height, 'APNG frame');
    if (this.frameBuffer !== 0 && withScratch(app, INFLATE_SIZES, () => true)) return true;
    app.diagnostics.warn(`The heap has no room to decode a ${width}x${height} APNG frame`);
    return false;
  }
}

const gbitmapSequence = new Handle<Sequence>('GBitmapSequence');
const sequenceOrNull = optional(gbitmapSequence);

function createSequence(id: number, app: App): Sequence | undefined {
  const bytes = resourceData(app, id);
  const animation = bytes && decoded(app, bytes, readApng);
  if (!animation) return undefined;
  const player = new ApngPlayer(animation);
  const sequence = gbitmapSequence.create(app, HEAP_SIZE, (address) => new Sequence(app, address, player, bytes));
  if (sequence?.open()) return sequence;
  sequence?.destroy();
  return undefined;
}

export const bitmapSequencesApi: Api = {
  gbitmap_sequence_create_with_resource: fn([u32], createSequence),
  gbitmap_sequence_destroy: fn([sequenceOrNull], (sequence) => sequence?.destroy()),
  gbitmap_sequence_restart: fn([sequenceOrNull], (sequence) => {
    sequence?.player.restart();
    return sequence !== undefined;
  }),
  gbitmap_sequence_update_bitmap_next_frame: fn(
    [sequenceOrNull, optional(gbitmap), pointer],
    (sequence, bitmap, delay, app) => {
      if (!sequence?.showNext(bitmap)) return false;
      if (delay !== 0) app.write(u32, delay, sequence.player.delay);
      return true;
    },
  ),
  gbitmap_sequence_update_bitmap_by_elapsed: fn([sequenceOrNull, optional(gbitmap), u32], (sequence, bitmap, time) =>
    sequence?.catchUp(bitmap, time),
  ),
  gbitmap_sequence_get_current_frame_idx: fn([sequenceOrNull], (sequence) => sequence?.player.position ?? -1),
  gbitmap_sequence_get_total_num_frames: fn([sequenceOrNull], (sequence) => sequence?.player.animation.frames.length),
  gbitmap_sequence_get_play_count: fn([sequenceOrNull], (sequence) => sequence?.player.playCount),
  gbitmap_sequence_set_play_count: fn([sequenceOrNull, u32], (sequence, count) => {
    if (sequence && count > 0) sequence.player.playCount = count;
  }),
  gbitmap_sequence_get_bitmap_size: returning(gsize, [sequenceOrNull], (sequence) => {
    const { width = 0, height = 0 } = sequence?.player.animation ?? {};
    return { w: width, h: height };
  }),
};
