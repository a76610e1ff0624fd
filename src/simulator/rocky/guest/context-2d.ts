// Runs inside the sandbox.
import type { Box, Brush, Painter, PathStep } from './contract.js';

const [BLACK, UNBOUNDED] = [0xc0, 10_000];
const ALIGNMENTS: Record<string, Brush['textAlign']> = {
  left: 'left',
  start: 'left',
  center: 'center',
  right: 'right',
  end: 'right',
};

function numbers<List extends unknown[]>(...values: List): { [Index in keyof List]: number } {
  values.forEach((value, index) => {
    if (value === undefined) throw new TypeError('Not enough arguments');
    if (typeof value !== 'number') throw new TypeError(`Argument at index ${index} is not a Number`);
  });
  return values as { [Index in keyof List]: number };
}

function colorText(color: number): string {
  const channel = (shift: number): string => (0x55 * ((color >> shift) & 3)).toString(16).padStart(2, '0');
  return color >> 6 <= 1 ? 'transparent' : `#${channel(4)}${channel(2)}${channel(0)}`.toUpperCase();
}

/** The part of the web's canvas that Rocky.js has. A setting that is given a bad value keeps its old one. */
export class CanvasRenderingContext2D {
  #brush: Brush = { fill: BLACK, stroke: BLACK, lineWidth: 1, font: '14px bold Gothic', textAlign: 'left' };
  #path: PathStep[] = [];
  readonly #saved: Brush[] = [];
  readonly #painter: Painter;

  constructor(
    painter: Painter,
    readonly canvas: object,
  ) {
    this.#painter = painter;
  }

  get fillStyle(): string {
    return colorText(this.#brush.fill);
  }

  set fillStyle(color: unknown) {
    this.#brush.fill = this.#painter.parseColor(String(color)) ?? this.#brush.fill;
  }

  get strokeStyle(): string {
    return colorText(this.#brush.stroke);
  }

  set strokeStyle(color: unknown) {
    this.#brush.stroke = this.#painter.parseColor(String(color)) ?? this.#brush.stroke;
  }

  get lineWidth(): number {
    return this.#brush.lineWidth;
  }

  set lineWidth(width: unknown) {
    this.#brush.lineWidth = numbers(width)[0] & 0xff || this.#brush.lineWidth;
  }

  get font(): string {
    return this.#brush.font;
  }

  set font(name: unknown) {
    if (this.#painter.hasFont(String(name))) this.#brush.font = String(name);
  }

  get textAlign(): string {
    return this.#brush.textAlign;
  }

  set textAlign(name: unknown) {
    this.#brush.textAlign = ALIGNMENTS[String(name)] ?? this.#brush.textAlign;
  }

  save(): void {
    this.#saved.push({ ...this.#brush });
  }

  restore(): void {
    this.#brush = this.#saved.pop() ?? this.#brush;
  }

  clearRect(...[x, y, width, height]: Box): void {
    this.#painter.fillRect({ ...this.#brush, fill: BLACK }, numbers(x, y, width, height));
  }

  fillRect(...[x, y, width, height]: Box): void {
    this.#painter.fillRect(this.#brush, numbers(x, y, width, height));
  }

  strokeRect(...[x, y, width, height]: Box): void {
    this.#painter.stroke(this.#brush, [['rect', ...numbers(x, y, width, height)]]);
  }

  rockyFillRadial(x: number, y: number, inner: number, outer: number, start: number, end: number): void {
    this.#painter.fillRadial(this.#brush, ...numbers(x, y, inner, outer, start, end));
  }

  fillText(text: unknown, x: number, y: number, width = UNBOUNDED): void {
    this.#painter.fillText(this.#brush, String(text), ...numbers(x, y, width));
  }

  measureText(text: unknown, _x?: number, _y?: number, width = UNBOUNDED): object {
    return this.#painter.measureText(this.#brush, String(text), width);
  }

  beginPath(): void {
    this.#path = [];
  }

  moveTo(x = 0, y = 0): void {
    this.#path.push(['moveTo', Number(x), Number(y)]);
  }

  lineTo(x = 0, y = 0): void {
    this.#path.push(['lineTo', Number(x), Number(y)]);
  }

  rect(...[x, y, width, height]: Box): void {
    this.#path.push(['rect', ...numbers(x, y, width, height)]);
  }

  arc(x: number, y: number, radius: number, start: number, end: number, anticlockwise = false): void {
    this.#path.push(['arc', ...numbers(x, y, radius, start, end), Number(anticlockwise)]);
  }

  closePath(): void {
    const start = this.#path.findLast(([kind]) => kind === 'moveTo') ?? this.#path[0];
    if (start && start[0] !== 'arc') this.#path.push(['lineTo', start[1], start[2]]);
  }

  fill(): void {
    if (this.#path.some(([kind]) => kind === 'arc')) throw new TypeError('fill() does not support arc()');
    this.#painter.fill(this.#brush, this.#path);
  }

  stroke(): void {
    this.#painter.stroke(this.#brush, this.#path);
  }
}
