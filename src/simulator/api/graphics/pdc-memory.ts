/** A PDC file lies in the app's heap as it is, less its first eight bytes, and the app holds pointers into it. */
import { COMMAND_TYPE, drawCommand } from '../../graphics/draw-commands.js';
import type { Point } from '../../graphics/geometry.js';
import type { App } from '../../runtime/app.js';
import { struct, u8, u16 } from '../../runtime/c-types.js';
import { AppFault } from '../../runtime/fault.js';
import { resourceData } from '../resources.js';
import { decoded } from './bitmap-loading.js';
import type { GraphicsContext } from './context.js';
import { gcolor, gpoint, gsize, pointsAt } from './types.js';

const FILE_HEADER_SIZE = 8;
export const HIDDEN = 1;

/** `shape` is a circle's radius, or in its low byte whether a path is open. The points follow. */
export const commandHeader = struct(
  { type: u8, flags: u8, strokeColor: gcolor, strokeWidth: u8, fillColor: gcolor, shape: u16, count: u16 },
  { packed: true },
);
/** A list of commands follows each of these two. A list is a count and its commands. */
export const imageHeader = struct({ version: u16, size: gsize });
export const frameHeader = struct({ duration: u16 });
/** The frames follow. */
export const sequenceHeader = struct({ version: u16, size: gsize, playCount: u16, count: u16 });

/** The addresses of a list's commands, and then that of its end. */
export function commandAddresses(app: App, list: number): number[] {
  const addresses = [list + u16.size];
  for (let left = app.read(u16, list), at = list + u16.size; left > 0; left--) {
    at += commandHeader.size + gpoint.size * app.read(commandHeader, at).count;
    addresses.push(at);
  }
  return addresses;
}

export function listEnd(app: App, list: number): number {
  return commandAddresses(app, list).at(-1) as number;
}

/** The addresses of a sequence's frames, and then that of its end. */
export function frameAddresses(app: App, sequence: number): number[] {
  const addresses = [sequence + sequenceHeader.size];
  for (let left = app.read(sequenceHeader, sequence).count; left > 0; left--)
    addresses.push(listEnd(app, (addresses.at(-1) as number) + frameHeader.size));
  return addresses;
}

function copyToHeap(app: App, bytes: Buffer, label: string): number {
  const address = app.heap.allocate(bytes.length, label);
  if (address !== 0) app.memory.write(address, bytes);
  return address;
}

/** Copies a resource to the heap if `check` can read it. */
export function loadPdc(app: App, id: number, check: (file: Buffer) => object, label: string): number {
  const file = resourceData(app, id);
  if (!file || !decoded(app, file, check)) return 0;
  return copyToHeap(app, file.subarray(FILE_HEADER_SIZE, FILE_HEADER_SIZE + file.readUInt32LE(4)), label);
}

export function clonePdc(app: App, start: number, end: number, label: string): number {
  return copyToHeap(app, app.memory.readable(start, end - start), label);
}

export function drawCommandAt(app: App, context: GraphicsContext, address: number): void {
  const { type, flags, strokeColor, strokeWidth, fillColor, shape, count } = app.read(commandHeader, address);
  if (flags & HIDDEN) return;
  if (type < COMMAND_TYPE.path || type > COMMAND_TYPE.precisePath)
    throw new AppFault(`Failed assertion: a GDrawCommand has the unknown type ${type},`);
  const points = pointsAt(app, address + commandHeader.size, count);
  drawCommand(context, {
    type,
    strokeColor,
    strokeWidth,
    fillColor,
    open: (shape & 0xff) !== 0,
    radius: shape,
    points,
  });
}

export function drawList(app: App, context: GraphicsContext, list: number, offset: Point): void {
  context.translate(offset);
  for (const command of commandAddresses(app, list).slice(0, -1)) drawCommandAt(app, context, command);
  context.translate({ x: -offset.x, y: -offset.y });
}
