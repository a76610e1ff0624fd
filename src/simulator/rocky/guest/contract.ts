// What crosses between a Rocky.js script's sandbox and the watch.

/** The settings of a drawing context. Colours are AARRGGBB. */
export interface Brush {
  fill: number;
  stroke: number;
  lineWidth: number;
  font: string;
  textAlign: 'left' | 'center' | 'right';
}

export type Box = [x: number, y: number, width: number, height: number];

export type PathStep =
  | ['moveTo' | 'lineTo', x: number, y: number]
  | ['rect', ...Box]
  | ['arc', x: number, y: number, radius: number, start: number, end: number, anticlockwise: number];

/** Angles are in radians, clockwise from three o'clock. */
export interface Painter {
  /** Null for a colour that the watch does not know. */
  parseColor(text: string): number | null;
  hasFont(name: string): boolean;
  fillRect(brush: Brush, box: Box): void;
  fillRadial(brush: Brush, x: number, y: number, radius: number, otherRadius: number, start: number, end: number): void;
  fill(brush: Brush, path: PathStep[]): void;
  stroke(brush: Brush, path: PathStep[]): void;
  fillText(brush: Brush, text: string, x: number, y: number, width: number): void;
  measureText(brush: Brush, text: string, width: number): { width: number; height: number };
}

export interface WatchFacts {
  watchInfo: { platform: string; model: string; language: string; firmware: object };
  userPreferences: { contentSize: string };
}

export interface RockyHost extends Painter {
  facts(): WatchFacts;
  now(): number;
  formatTime(format: string, time: number): string;
  is24Hour(): boolean;
  log(level: 'log' | 'warn' | 'error', text: string): void;
  requestDraw(): void;
  /** Asks for `tick` calls: each second, or else each minute. */
  wantTicks(seconds: boolean): void;
  setTimer(id: number, delay: number): void;
  clearTimer(id: number): void;
  postMessage(json: string): void;
}

export interface RockyGuest {
  draw(width: number, height: number, unobstructedHeight: number): void;
  /** `changed` is a mask of TimeUnits. */
  tick(changed: number): void;
  timer(id: number): void;
  message(json: string): void;
  messageFailed(json: string): void;
  session(open: boolean): void;
}
