import { PebbleError, type Warn } from '../../errors.js';
import { CLEAR, checkImageSize, type Size } from '../../formats/image.js';
import type { Point } from '../../formats/pdc.js';
import {
  compose,
  fitViewBox,
  IDENTITY,
  lengthOf,
  type Matrix,
  parseLength,
  parseTransform,
  scaleOf,
  translation,
  viewBoxOf,
} from './geometry.js';
import { type Loss, lossReporter, type NoteLoss } from './losses.js';
import { type Circle, circleOf, isShape, type Outline, outlinesOf } from './outlines.js';
import { Painter, parseOpacity } from './paint.js';
import { type Property, type Style, Styles } from './styles.js';
import { linkOf, MAX_NESTING, parseSvg, referredTo, type SvgDocument, type SvgElement, tooComplex } from './xml.js';

/** Points and elements together, counting each `use` afresh. */
const MAX_WORK = 200_000;
const CHARACTERS_PER_POINT = 100;
const MAX_OUTLINES_PER_SHAPE = 500;
/** How far, in pixels, a shape may reach outside a clip path without a warning. */
const CLIP_SLACK = 0.5;
const LOST_ELEMENTS = new Map<string, Loss>([
  ['text', 'text'],
  ['flowRoot', 'text'],
  ['image', 'images'],
  ['animate', 'animation'],
  ['animateMotion', 'animation'],
  ['animateTransform', 'animation'],
]);
const LOST_PROPERTIES: readonly [Property, Loss][] = [
  ['mask', 'masks'],
  ['filter', 'filters'],
  ['marker', 'markers'],
  ['marker-start', 'markers'],
  ['marker-mid', 'markers'],
  ['marker-end', 'markers'],
];

/** A painted shape, in the picture's pixels. Colours are AARRGGBB. */
export interface Shape {
  outlines: readonly Outline[];
  /** Set when the outline is that of a circle. */
  circle?: Circle;
  fillColor: number;
  evenOdd: boolean;
  strokeColor: number;
  strokeWidth: number;
  strokeFirst: boolean;
}

export interface Drawing extends Size {
  /** From back to front. */
  shapes: readonly Shape[];
}

/** What an element takes from those around it. */
interface Setting {
  matrix: Matrix;
  viewport: Size;
  style: Style;
  opacity: number;
  depth: number;
}

function isSet(value: string | undefined): boolean {
  return value !== undefined && value !== 'none';
}

/** The work of one visit, which `use` can repeat. A long element costs more, whatever it draws. */
function weightOf({ attributes, children }: SvgElement): number {
  const length = Object.values(attributes).reduce((sum, value = '') => sum + 1 + value.length, children.length);
  return 1 + length / CHARACTERS_PER_POINT;
}

function ownTransform(style: Style, viewport: Size): Matrix {
  const words = (style['transform-origin'] ?? '0 0').replace(/left|top/g, '0').replace(/right|bottom/g, '100%');
  const [across, down = '50%'] = words.replaceAll('center', '50%').split(/\s+/);
  const [x, y] = [parseLength(across, viewport.width) ?? 0, parseLength(down, viewport.height) ?? 0];
  return compose(translation(x, y), compose(parseTransform(style.transform), translation(-x, -y)));
}

/** The size in pixels: `width` and `height` where they are absolute, and otherwise what the viewBox implies. */
function pictureSize(root: SvgElement): Size {
  const box = viewBoxOf(root);
  const [width, height] = ['width', 'height'].map((side) => parseLength(root.attributes[side], Number.NaN));
  const ratio = box ? box.width / box.height : Number.NaN;
  const size = {
    width: width ?? (height === undefined ? (box?.width ?? 0) : height * ratio),
    height: height ?? (width === undefined ? (box?.height ?? 0) : width / ratio),
  };
  if (size.width >= 0.5 && size.height >= 0.5) return size;
  throw new PebbleError('The drawing has no size.', {
    where: root.where,
    hint: 'Give <svg> a width and height, or a viewBox.',
  });
}

/** Goes through a document as a renderer would, collecting what it paints. */
class ShapeCollector {
  readonly shapes: Shape[] = [];
  private readonly styles: Styles;
  private readonly painter: Painter;
  private work = 0;

  constructor(
    private readonly document: SvgDocument,
    private readonly size: Size,
    private readonly noteLoss: NoteLoss,
  ) {
    this.styles = new Styles(document, noteLoss);
    this.painter = new Painter(document, this.styles, noteLoss);
  }

  /** `user` is the `use` element that brought this one here. */
  visit(element: SvgElement, outer: Setting, user?: SvgElement): void {
    this.spend(weightOf(element), element);
    if (outer.depth > MAX_NESTING)
      throw tooComplex(`it nests over ${MAX_NESTING} deep, or a <use> holds itself`, element.where);
    const style = this.styles.of(element, outer.style);
    // Pebble's own icons were exported from hidden layers, which left their whole <svg> marked as hidden.
    if (style.display === 'none' && element !== this.document.root) return;
    const setting: Setting = {
      matrix: compose(outer.matrix, ownTransform(style, outer.viewport)),
      viewport: outer.viewport,
      style,
      opacity: outer.opacity * parseOpacity(style.opacity),
      depth: outer.depth + 1,
    };
    const firstShape = this.shapes.length;
    this.draw(element, setting, user);
    if (this.shapes.length === firstShape) return;
    for (const [property, loss] of LOST_PROPERTIES) if (isSet(style[property])) this.noteLoss(loss, element);
    const clip = referredTo(this.document, style['clip-path']);
    if (clip && !this.clipsNothing(clip, setting, this.shapes.slice(firstShape))) this.noteLoss('clipping', element);
  }

  private draw(element: SvgElement, setting: Setting, user?: SvgElement): void {
    const { name, children } = element;
    const loss = LOST_ELEMENTS.get(name);
    if (loss) this.noteLoss(loss, element);
    else if (name === 'use') this.drawUse(element, setting);
    else if (name === 'svg' || (name === 'symbol' && user)) this.drawViewport(element, setting, user);
    else if (name === 'g' || name === 'a') this.visitAll(children, setting);
    else if (name === 'switch') {
      // Illustrator puts its private data first, behind an extension that only it has.
      const usable = children.filter(({ attributes }) => attributes.requiredExtensions === undefined);
      this.visitAll(usable.slice(0, 1), setting);
    } else if (isShape(element)) {
      this.drawShape(element, setting);
      if (children.some((child) => LOST_ELEMENTS.get(child.name) === 'animation')) this.noteLoss('animation', element);
    }
  }

  private visitAll(elements: readonly SvgElement[], setting: Setting): void {
    for (const element of elements) this.visit(element, setting);
  }

  private movedTo(element: SvgElement, { matrix, viewport }: Setting): Matrix {
    return compose(matrix, translation(lengthOf(element, 'x', viewport) ?? 0, lengthOf(element, 'y', viewport) ?? 0));
  }

  private drawUse(use: SvgElement, setting: Setting): void {
    const target = referredTo(this.document, linkOf(use));
    if (target) this.visit(target, { ...setting, matrix: this.movedTo(use, setting) }, use);
    else this.noteLoss('links', use);
  }

  private drawViewport(element: SvgElement, setting: Setting, user?: SvgElement): void {
    const isRoot = element === this.document.root;
    const side = (name: keyof Size) =>
      (user && lengthOf(user, name, setting.viewport)) ??
      lengthOf(element, name, setting.viewport) ??
      setting.viewport[name];
    const size = isRoot ? this.size : { width: side('width'), height: side('height') };
    const matrix = compose(isRoot ? setting.matrix : this.movedTo(element, setting), fitViewBox(element, size));
    this.visitAll(element.children, { ...setting, matrix, viewport: viewBoxOf(element) ?? size });
  }

  private drawShape(element: SvgElement, { matrix, viewport, style, opacity }: Setting): void {
    if (style.visibility === 'hidden' || style.visibility === 'collapse') return;
    const scale = style['vector-effect'] === 'non-scaling-stroke' ? 1 : scaleOf(matrix);
    const strokeWidth =
      scale * (parseLength(style['stroke-width'], Math.hypot(viewport.width, viewport.height) / Math.SQRT2) ?? 1);
    const fillColor = this.painter.colorOf('fill', style, opacity, element);
    const strokeColor = strokeWidth > 0 ? this.painter.colorOf('stroke', style, opacity, element) : CLEAR;
    if (fillColor === CLEAR && strokeColor === CLEAR) return;
    if (strokeColor !== CLEAR && /[1-9]/.test(style['stroke-dasharray'] ?? '')) this.noteLoss('dashes', element);
    const outlines = outlinesOf(element, matrix, viewport, (points) => this.spend(points, element));
    if (outlines.length > MAX_OUTLINES_PER_SHAPE)
      throw tooComplex(`a path has over ${MAX_OUTLINES_PER_SHAPE} parts`, element.where);
    this.shapes.push({
      outlines,
      circle: circleOf(element, matrix, viewport),
      fillColor,
      evenOdd: style['fill-rule'] === 'evenodd',
      strokeColor,
      strokeWidth,
      strokeFirst: /^(markers\s+)?stroke/.test(style['paint-order'] ?? ''),
    });
  }

  /** Figma and Illustrator clip everything to a rectangle around the picture, which is no loss. */
  private clipsNothing(clip: SvgElement, { matrix, viewport }: Setting, shapes: readonly Shape[]): boolean {
    const [child] = clip.children;
    const source = child?.name === 'use' ? referredTo(this.document, linkOf(child)) : child;
    if (!child || !source) return false;
    this.spend(weightOf(child) + weightOf(source), clip);
    const placed = compose(matrix, parseTransform(source.attributes.transform));
    const corners = outlinesOf(source, placed, viewport, (points) => this.spend(points, clip)).flatMap(
      ({ points }) => points,
    );
    const [xs, ys] = [0, 1].map((axis) => [...new Set(corners.map((corner) => corner[axis] as number))]) as [
      number[],
      number[],
    ];
    if (xs.length !== 2 || ys.length !== 2) return false;
    const isWithin = (value: number, edges: number[], side: number) => {
      const seen = Math.min(side, Math.max(0, value));
      return seen >= Math.min(...edges) - CLIP_SLACK && seen <= Math.max(...edges) + CLIP_SLACK;
    };
    const isInside = ([x, y]: Point) => isWithin(x, xs, this.size.width) && isWithin(y, ys, this.size.height);
    return shapes.every(({ outlines }) => outlines.every(({ points }) => points.every(isInside)));
  }

  private spend(amount: number, { where }: SvgElement): void {
    this.work += amount;
    if (this.work > MAX_WORK) throw tooComplex(`it has over ${MAX_WORK} points and elements`, where);
  }
}

/** Reads an SVG file into flat, painted shapes, and warns of what they cannot show. */
export function readDrawing(bytes: Buffer, file: string, warn: Warn): Drawing {
  const document = parseSvg(bytes, file);
  const exact = pictureSize(document.root);
  const size = { width: Math.round(exact.width), height: Math.round(exact.height) };
  checkImageSize(size);
  const collector = new ShapeCollector(document, exact, lossReporter(warn));
  collector.visit(document.root, { matrix: IDENTITY, viewport: exact, style: {}, opacity: 1, depth: 0 });
  return { ...size, shapes: collector.shapes };
}
