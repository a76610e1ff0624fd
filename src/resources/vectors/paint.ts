import { colord, extend, type Plugin, type RgbaColor } from 'colord';
import names from 'colord/plugins/names';
import { CLEAR, nearestColor } from '../../formats/image.js';
import { parseLength } from './geometry.js';
import type { NoteLoss } from './losses.js';
import type { Style, Styles } from './styles.js';
import { linkOf, referredTo, type SvgDocument, type SvgElement } from './xml.js';

const BLACK: RgbaColor = { r: 0, g: 0, b: 0, a: 1 };
const MAX_GRADIENT_LINKS = 10;
const MAX_STOPS = 32;
/** Less than this is not worth a warning. */
const VISIBLE_OPACITY_STEP = 0.05;

// The plug-in's types describe its CommonJS form.
extend([names as unknown as Plugin]);

export function parseOpacity(text: string | undefined): number {
  return Math.min(1, Math.max(0, parseLength(text, 1) ?? 1));
}

/** Turns `fill` and `stroke` into the watch's colours. */
export class Painter {
  private readonly gradients = new Map<SvgElement, RgbaColor | undefined>();

  constructor(
    private readonly document: SvgDocument,
    private readonly styles: Styles,
    private readonly noteLoss: NoteLoss,
  ) {}

  /** Solid or clear, since the watch does not blend shapes. `opacity` is that of the element and its groups. */
  colorOf(part: 'fill' | 'stroke', style: Style, opacity: number, element: SvgElement): number {
    const color = this.paint(style[part] ?? (part === 'fill' ? 'black' : 'none'), style, element);
    if (!color) return CLEAR;
    const alpha = color.a * opacity * parseOpacity(style[`${part}-opacity`]);
    if (Math.min(alpha, 1 - alpha) > VISIBLE_OPACITY_STEP) this.noteLoss('opacity', element);
    return alpha < 0.5 ? CLEAR : nearestColor(color.r, color.g, color.b, 0xff);
  }

  private paint(value: string, style: Style, element: SvgElement): RgbaColor | undefined {
    if (!value.startsWith('url(')) return this.flatColor(value, style, element);
    const server = referredTo(this.document, value);
    if (server?.name.endsWith('Gradient')) {
      if (!this.gradients.has(server)) this.gradients.set(server, this.averageColor(server, element));
      return this.gradients.get(server);
    }
    this.noteLoss(server ? 'patterns' : 'links', element);
    return this.flatColor(value.slice(value.indexOf(')') + 1).trim() || 'none', style, element);
  }

  private flatColor(value: string, style: Style, element: SvgElement): RgbaColor | undefined {
    const name = (value.toLowerCase() === 'currentcolor' ? (style.color ?? 'black') : value).toLowerCase();
    if (name === 'none') return undefined;
    // Editors add a print or wide-gamut colour after the plain one.
    const color = colord(name.replace(/ icc-color.*/, ''));
    if (color.isValid()) return color.toRgb();
    this.noteLoss('colors', element);
    return BLACK;
  }

  // Inkscape keeps a gradient's stops in another gradient, and makes a swatch from a gradient of one stop.
  private stopsOf(gradient: SvgElement | undefined, linksLeft: number): SvgElement[] {
    if (!gradient || linksLeft === 0) return [];
    const stops = gradient.children.slice(0, MAX_STOPS).filter(({ name }) => name === 'stop');
    return stops.length > 0 ? stops : this.stopsOf(referredTo(this.document, linkOf(gradient)), linksLeft - 1);
  }

  private averageColor(gradient: SvgElement, user: SvgElement): RgbaColor | undefined {
    const colors = this.stopsOf(gradient, MAX_GRADIENT_LINKS).map((stop) => {
      const style = this.styles.of(stop);
      const color = this.flatColor(style['stop-color'] ?? 'black', style, stop) ?? BLACK;
      return { ...color, a: color.a * parseOpacity(style['stop-opacity']) };
    });
    if (colors.length > 1) this.noteLoss('gradients', user);
    const mean = (channel: keyof RgbaColor) => colors.reduce((sum, color) => sum + color[channel], 0) / colors.length;
    return colors.length > 0 ? { r: mean('r'), g: mean('g'), b: mean('b'), a: mean('a') } : undefined;
  }
}
