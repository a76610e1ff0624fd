import type { Device } from '../device/device.js';
import type { Screen } from '../device/display.js';
import { Canvas } from '../graphics/canvas.js';
import { BLACK, WHITE } from '../graphics/color.js';
import { type Rect, rect } from '../graphics/geometry.js';
import { fillRect } from '../graphics/rectangles.js';
import { drawText, measureText, OVERFLOW, TEXT_ALIGN } from '../text/layout.js';
import { SystemFonts } from '../text/system-fonts.js';

const ROW_HEIGHT = 48;
const [TITLE_FONT, BODY_FONT] = ['GOTHIC_24_BOLD', 'GOTHIC_18'];

/** A white screen for the watch's own messages. */
class Page {
  readonly canvas: Canvas;
  /** What is clear of a round screen's edge. */
  readonly content: Rect;

  constructor(private readonly device: Device) {
    const { width, height, round } = device.platform;
    const margin = round ? Math.round(width / 7) : 6;
    this.canvas = new Canvas(device.platform);
    this.content = rect(margin, margin, width - 2 * margin, height - 2 * margin);
    this.fill(rect(0, 0, width, height), WHITE);
  }

  fill(box: Rect, fillColor: number): void {
    this.canvas.with({ fillColor }, () => fillRect(this.canvas, box));
  }

  /** Writes from row `y`, in at most `height` rows, and gives the row below the text. */
  write(text: string, fontKey: string, y: number, height: number, textColor = BLACK): number {
    const font = this.device.use(SystemFonts).get(fontKey);
    const style = {
      font,
      overflow: OVERFLOW.ellipsis,
      alignment: this.device.platform.round ? TEXT_ALIGN.center : TEXT_ALIGN.left,
    };
    const box = { ...this.content, y, h: height };
    this.canvas.with({ textColor }, () => drawText(this.canvas, text, box, style));
    return y + measureText(text, box, style).h;
  }
}

export function drawCard(device: Device, title: string, body: string): Screen {
  const page = new Page(device);
  const { y, h } = page.content;
  const below = page.write(title, TITLE_FONT, y, body ? h / 2 : h) + 4;
  page.write(body, BODY_FONT, below, y + h - below);
  return page.canvas.toScreen();
}

/** A menu with its selected row in the middle of the screen. */
export function drawList(
  device: Device,
  rows: readonly { title: string; subtitle?: string }[],
  selected: number,
): Screen {
  const page = new Page(device);
  const { width, height } = device.platform;
  rows.forEach(({ title, subtitle }, index) => {
    const top = ((height - ROW_HEIGHT) >> 1) + (index - selected) * ROW_HEIGHT;
    const color = index === selected ? WHITE : BLACK;
    if (index === selected) page.fill(rect(0, top, width, ROW_HEIGHT), BLACK);
    page.write(title, TITLE_FONT, subtitle ? top - 3 : top + 7, 28, color);
    page.write(subtitle ?? '', BODY_FONT, top + 22, 20, color);
  });
  return page.canvas.toScreen();
}
