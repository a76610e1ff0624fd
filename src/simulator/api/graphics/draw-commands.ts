import { readPdcImage, readPdcSequence } from '../../../formats/pdc.js';
import { FOR_EVER } from '../../graphics/apng-player.js';
import { COMMAND_TYPE } from '../../graphics/draw-commands.js';
import { EMPTY_RECT, ORIGIN } from '../../graphics/geometry.js';
import { type Api, type ApiFunction, fn, returning } from '../../runtime/api.js';
import type { App } from '../../runtime/app.js';
import { bool, type CType, optional, pointer, pointerTo, u8, u16, u32 } from '../../runtime/c-types.js';
import { gcontext } from './context.js';
import {
  clonePdc,
  commandAddresses,
  commandHeader,
  drawCommandAt,
  drawList,
  frameAddresses,
  frameHeader,
  HIDDEN,
  imageHeader,
  listEnd,
  loadPdc,
  sequenceHeader,
} from './pdc-memory.js';
import { gcolor, gpoint, gsize } from './types.js';

const STORED_FOR_EVER = 0xffff;
const [IMAGE, SEQUENCE] = ['GDrawCommandImage', 'GDrawCommandSequence'];

/** Every getter gives zero for NULL. */
function getter<Header>(header: CType<Header>, get: (header: Header) => number | boolean): ApiFunction {
  return fn([optional(pointerTo(header))], (fields) => fields !== undefined && get(fields));
}

/** Every setter ignores NULL. */
function setter<Header, Value>(
  header: CType<Header>,
  type: CType<Value>,
  change: (value: Value, header: Header) => Partial<Header>,
): ApiFunction {
  return fn([pointer, type], (address, value, app) => {
    if (address === 0) return;
    const fields = app.read(header, address);
    app.write(header, address, { ...fields, ...change(value as Value, fields) });
  });
}

const boundsSize = returning(gsize, [optional(pointerTo(imageHeader))], (header) => header?.size ?? EMPTY_RECT);
const setBoundsSize = setter(imageHeader, gsize, (size) => ({ size }));
const destroy = fn([pointer], (address, app) => app.heap.free(address));

function isCircle({ type }: { type: number }): boolean {
  return type === COMMAND_TYPE.circle;
}

function pointAddress(app: App, command: number, index: number): number {
  const exists = command !== 0 && index < app.read(commandHeader, command).count;
  return exists ? command + commandHeader.size + index * gpoint.size : 0;
}

function commandsOf(app: App, list: number): number[] {
  return list === 0 ? [] : commandAddresses(app, list).slice(0, -1);
}

function framesOf(app: App, sequence: number): { address: number; duration: number }[] {
  const addresses = sequence === 0 ? [] : frameAddresses(app, sequence).slice(0, -1);
  return addresses.map((address) => ({ address, ...app.read(frameHeader, address) }));
}

function durations(app: App, sequence: number): { once: number; total: number } {
  const once = framesOf(app, sequence).reduce((sum, { duration }) => sum + duration, 0);
  const playCount = sequence && app.read(sequenceHeader, sequence).playCount;
  return { once, total: playCount === STORED_FOR_EVER ? FOR_EVER : (once * playCount) >>> 0 };
}

function frameByElapsed(sequence: number, elapsed: number, app: App): number | undefined {
  const frames = framesOf(app, sequence);
  const { once, total } = durations(app, sequence);
  let left = elapsed < total ? elapsed % once : Infinity;
  const current = frames.find(({ duration }) => {
    left -= duration;
    return left < 0;
  });
  return (current ?? frames.at(-1))?.address;
}

export const drawCommandsApi: Api = {
  gdraw_command_draw: fn([gcontext, pointer], (context, command, app) => {
    if (command !== 0) drawCommandAt(app, context, command);
  }),
  gdraw_command_get_type: getter(commandHeader, ({ type }) => type),
  gdraw_command_get_fill_color: getter(commandHeader, ({ fillColor }) => fillColor),
  gdraw_command_get_stroke_color: getter(commandHeader, ({ strokeColor }) => strokeColor),
  gdraw_command_get_stroke_width: getter(commandHeader, ({ strokeWidth }) => strokeWidth),
  gdraw_command_get_num_points: getter(commandHeader, ({ count }) => count),
  gdraw_command_get_hidden: getter(commandHeader, ({ flags }) => flags & HIDDEN),
  gdraw_command_get_radius: getter(commandHeader, (command) => isCircle(command) && command.shape),
  gdraw_command_get_path_open: getter(commandHeader, (command) => !isCircle(command) && (command.shape & 0xff) !== 0),
  gdraw_command_set_fill_color: setter(commandHeader, gcolor, (fillColor) => ({ fillColor })),
  gdraw_command_set_stroke_color: setter(commandHeader, gcolor, (strokeColor) => ({ strokeColor })),
  gdraw_command_set_stroke_width: setter(commandHeader, u8, (strokeWidth) => ({ strokeWidth })),
  gdraw_command_set_hidden: setter(commandHeader, bool, (hidden, { flags }) => ({
    flags: (flags & ~HIDDEN) | Number(hidden),
  })),
  gdraw_command_set_radius: setter(commandHeader, u16, (shape, command) => (isCircle(command) ? { shape } : {})),
  gdraw_command_set_path_open: setter(commandHeader, bool, (open, command) =>
    isCircle(command) ? {} : { shape: Number(open) },
  ),
  gdraw_command_get_point: returning(gpoint, [pointer, u16], (command, index, app) => {
    const address = pointAddress(app, command, index);
    return address === 0 ? ORIGIN : app.read(gpoint, address);
  }),
  gdraw_command_set_point: fn([pointer, u16, gpoint], (command, index, point, app) => {
    const address = pointAddress(app, command, index);
    if (address !== 0) app.write(gpoint, address, point);
  }),

  gdraw_command_list_draw: fn([optional(gcontext), pointer], (context, list, app) => {
    if (context && list !== 0) drawList(app, context, list, ORIGIN);
  }),
  gdraw_command_list_get_num_commands: getter(u16, (count) => count),
  gdraw_command_list_get_command: fn([pointer, u16], (list, index, app) => commandsOf(app, list)[index]),
  gdraw_command_list_iterate: fn([pointer, pointer, pointer], (list, visit, data, app) => {
    if (visit !== 0) commandsOf(app, list).every((command, index) => app.call(visit, command, index, data) & 0xff);
  }),

  gdraw_command_image_create_with_resource: fn([u32], (id, app) => loadPdc(app, id, readPdcImage, IMAGE)),
  gdraw_command_image_clone: fn(
    [pointer],
    (image, app) => image && clonePdc(app, image, listEnd(app, image + imageHeader.size), IMAGE),
  ),
  gdraw_command_image_destroy: destroy,
  gdraw_command_image_draw: fn([optional(gcontext), pointer, gpoint], (context, image, offset, app) => {
    if (context && image !== 0) drawList(app, context, image + imageHeader.size, offset);
  }),
  gdraw_command_image_get_bounds_size: boundsSize,
  gdraw_command_image_set_bounds_size: setBoundsSize,
  gdraw_command_image_get_command_list: fn([pointer], (image) => image && image + imageHeader.size),

  gdraw_command_frame_draw: fn(
    [optional(gcontext), pointer, pointer, gpoint],
    (context, _sequence, frame, offset, app) => {
      if (context && frame !== 0) drawList(app, context, frame + frameHeader.size, offset);
    },
  ),
  gdraw_command_frame_get_duration: getter(frameHeader, ({ duration }) => duration),
  gdraw_command_frame_set_duration: setter(frameHeader, u32, (duration) => ({ duration })),
  gdraw_command_frame_get_command_list: fn([pointer], (frame) => frame && frame + frameHeader.size),

  gdraw_command_sequence_create_with_resource: fn([u32], (id, app) => loadPdc(app, id, readPdcSequence, SEQUENCE)),
  gdraw_command_sequence_clone: fn(
    [pointer],
    (sequence, app) => sequence && clonePdc(app, sequence, frameAddresses(app, sequence).at(-1) as number, SEQUENCE),
  ),
  gdraw_command_sequence_destroy: destroy,
  gdraw_command_sequence_get_bounds_size: boundsSize,
  gdraw_command_sequence_set_bounds_size: setBoundsSize,
  gdraw_command_sequence_get_num_frames: getter(sequenceHeader, ({ count }) => count),
  gdraw_command_sequence_get_play_count: getter(sequenceHeader, ({ playCount }) =>
    playCount === STORED_FOR_EVER ? FOR_EVER : playCount,
  ),
  gdraw_command_sequence_set_play_count: setter(sequenceHeader, u32, (count) => ({
    playCount: Math.min(count, STORED_FOR_EVER),
  })),
  gdraw_command_sequence_get_total_duration: fn([pointer], (sequence, app) => durations(app, sequence).total),
  gdraw_command_sequence_get_frame_by_index: fn(
    [pointer, u32],
    (sequence, index, app) => framesOf(app, sequence)[index],
  ),
  gdraw_command_sequence_get_frame_by_elapsed: fn([pointer, u32], frameByElapsed),
};
