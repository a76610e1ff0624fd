import { drawBitmap } from '../../graphics/blit.js';
import { Canvas, type DrawState } from '../../graphics/canvas.js';
import { fromTwoBitColor, WHITE } from '../../graphics/color.js';
import { FrameBuffer, frameLayout } from '../../graphics/frame-buffer.js';
import { FORMAT } from '../../graphics/pixmap.js';
import { type Api, type ApiFunction, fn } from '../../runtime/api.js';
import type { App } from '../../runtime/app.js';
import { bool, u8 } from '../../runtime/c-types.js';
import { Handle } from '../../runtime/handles.js';
import { GBitmap, gbitmap } from './gbitmap.js';
import { gcolor } from './types.js';

const COMPOSITING_BITS = 7;

export const gcontext = new Handle<GraphicsContext>('GContext');

/** The app's one GContext: a canvas whose frame buffer is in the app's memory. Get it with `app.use`. */
export class GraphicsContext extends Canvas {
  /** As on the watch, a GContext starts with its frame buffer's GBitmap, and some apps cast one to the other. */
  readonly address: number;

  constructor(private readonly app: App) {
    // An app built for an older watch has that watch's size, and this one's colours.
    const platform = { ...app.platform, color: app.device.platform.color };
    const layout = frameLayout(platform);
    const data = app.heap.lend(layout.byteLength, 'frame buffer');
    super(platform, new FrameBuffer(layout, app.memory.writable(data, layout.byteLength).fill(WHITE)));
    const { rowSize, format, bounds } = layout;
    this.address = GBitmap.lend(app, { data, rowSize, format, bounds }).address;
    gcontext.attach(app, this.address, this);
  }

  capture(format: number): GBitmap | undefined {
    if (this.captured) {
      this.app.diagnostics.warn('The frame buffer is captured again before it is released');
      return undefined;
    }
    const bitmap = format === this.frame.format ? new GBitmap(this.app, this.address) : this.standIn(format);
    this.captured = bitmap !== undefined;
    return bitmap;
  }

  release(bitmap: GBitmap): boolean {
    const isStandIn = bitmap.fields.format !== this.frame.format;
    if (!isStandIn && bitmap.address !== this.address) return false;
    this.captured = false;
    if (isStandIn) {
      drawBitmap(new Canvas(this.platform, this.frame), bitmap.pixmap(), bitmap.bounds);
      bitmap.destroy();
    }
    return true;
  }

  /** A rectangular colour watch offers a one-bit frame buffer too. It starts black, and replaces the screen. */
  private standIn(format: number): GBitmap | undefined {
    const offered = format === FORMAT.oneBit && this.frame.format === FORMAT.eightBit;
    const bitmap = offered ? GBitmap.create(this.app) : undefined;
    if (bitmap?.allocatePixels(this.frame.bounds, format)) return bitmap;
    bitmap?.destroy();
    return undefined;
  }
}

function colorSetter(setting: keyof DrawState, convert = (color: number): number => color): ApiFunction {
  return fn([gcontext, gcolor], (context, color) => context.set({ [setting]: convert(color) }));
}

export const contextApi: Api = {
  graphics_context_set_stroke_color: colorSetter('strokeColor'),
  graphics_context_set_fill_color: colorSetter('fillColor'),
  graphics_context_set_text_color: colorSetter('textColor'),
  graphics_context_set_stroke_color_2bit: colorSetter('strokeColor', fromTwoBitColor),
  graphics_context_set_fill_color_2bit: colorSetter('fillColor', fromTwoBitColor),
  graphics_context_set_text_color_2bit: colorSetter('textColor', fromTwoBitColor),
  graphics_context_set_compositing_mode: fn([gcontext, u8], (context, mode) =>
    context.set({ compositing: mode & COMPOSITING_BITS }),
  ),
  graphics_context_set_antialiased: fn([gcontext, bool], (context, antialiased) => context.set({ antialiased })),
  graphics_context_set_stroke_width: fn([gcontext, u8], (context, strokeWidth) => context.set({ strokeWidth })),

  graphics_capture_frame_buffer: fn([gcontext], (context) => context.capture(context.frame.format)),
  graphics_capture_frame_buffer_format: fn([gcontext, u8], (context, format) => context.capture(format)),
  graphics_capture_frame_buffer_2bit: fn([gcontext], (context) => context.capture(FORMAT.oneBit)),
  graphics_frame_buffer_is_captured: fn([gcontext], (context) => context.captured),
  graphics_release_frame_buffer: fn([gcontext, gbitmap], (context, bitmap) => context.release(bitmap)),
};
