import type { GraphicsContext } from '../api/graphics/context.js';
import type { Timer } from '../device/clock.js';
import { alignRect, type Rect, rect } from '../graphics/geometry.js';
import { fillPolygon, placePoints } from '../graphics/polygons.js';
import { fillRect } from '../graphics/rectangles.js';
import type { App } from '../runtime/app.js';
import { Handle } from '../runtime/handles.js';
import type { Layer } from './layer.js';

export const DIRECTION = { up: 0, down: 1 } as const;
export const CONTENT_INDICATOR = new Handle<ContentIndicator>('ContentIndicator');

const INDICATOR_SIZE = 108;
const TIMEOUT_MS = 1200;
const ARROW = rect(0, 0, 13, 6);

export interface IndicatorConfig {
  layer: Layer;
  timesOut: boolean;
  alignment: number;
  foreground: number;
  background: number;
}

function drawArrow(context: GraphicsContext, box: Rect, direction: number, alignment: number, fillColor: number): void {
  const [base, tip] = direction === DIRECTION.up ? [ARROW.h, 0] : [0, ARROW.h];
  const corners = [
    { x: 0, y: base },
    { x: ARROW.h + 1, y: tip },
    { x: ARROW.w, y: base },
  ];
  const { x, y } = alignRect(ARROW, box, alignment, true);
  context.with({ fillColor, antialiased: false }, () => fillPolygon(context, placePoints(corners, 0, { x, y })));
}

/** Draws an arrow in a layer of the app's while there is more content in that direction. */
export class ContentIndicator {
  private readonly sides: { config?: IndicatorConfig; available: boolean; timer?: Timer }[] = [
    { available: false },
    { available: false },
  ];

  private constructor(
    private readonly app: App,
    readonly address: number,
  ) {}

  static create(app: App): ContentIndicator | undefined {
    return CONTENT_INDICATOR.create(app, INDICATOR_SIZE, (address) => new ContentIndicator(app, address));
  }

  configure(direction: number, config: IndicatorConfig | undefined): boolean {
    const side = this.sides[direction];
    if (!side || (config && this.sides[1 - direction]?.config?.layer === config.layer)) return false;
    this.setAvailable(direction, false);
    side.config = config;
    return true;
  }

  isAvailable(direction: number): boolean {
    return this.sides[direction]?.available ?? false;
  }

  setAvailable(direction: number, available: boolean): void {
    const side = this.sides[direction];
    if (!side) return;
    side.available = available;
    side.timer?.cancel();
    if (!side.config) return;
    const { layer, timesOut, alignment, foreground, background } = side.config;
    const draw = (context: GraphicsContext): void => {
      context.with({ fillColor: background }, () => fillRect(context, layer.bounds));
      drawArrow(context, layer.bounds, direction, alignment, foreground);
    };
    layer.change({ drawInstead: available ? draw : undefined });
    if (available && timesOut) side.timer = this.app.after(TIMEOUT_MS, () => layer.change({ drawInstead: undefined }));
  }

  destroy(): void {
    for (const direction of Object.values(DIRECTION)) this.configure(direction, undefined);
    this.app.heap.free(this.address);
  }
}
