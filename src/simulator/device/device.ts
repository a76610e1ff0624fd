import { EventEmitter } from 'node:events';
import { hasLargeScreen, type Platform } from '../../platforms.js';
import type { Api } from '../runtime/api.js';
import { type CalendarTime, type TimeZone, toCalendar } from './calendar.js';
import { Clock } from './clock.js';
import { Display } from './display.js';
import type { Flash } from './flash.js';

export const BUTTONS = { back: 0, up: 1, select: 2, down: 3 } as const;

export interface LogEntry {
  uuid: string;
  level: number;
  file: string;
  line: number;
  text: Buffer;
}

export interface Acceleration {
  x: number;
  y: number;
  z: number;
}

export interface DeviceEvents {
  log: [entry: LogEntry];
  /** The screen has changed. */
  frame: [];
  vibration: [on: boolean];
  /** A button that the system left to the app in front. */
  button: [button: number, down: boolean];
  tap: [axis: number, direction: number];
  battery: [];
  connection: [];
  compass: [];
  /** Whether the app is uncovered: a notification or dictation takes the focus. */
  focus: [inFocus: boolean];
  quickView: [];
  health: [metric: number];
  timeSet: [];
  wakeup: [uuid: string, id: number, cookie: number];
  workerMessage: [to: 'app' | 'worker', uuid: string, type: number, data: Buffer];
}

/** What the sensors read and the wearer has chosen. The emulator's control channel changes it. */
export interface Surroundings {
  connected: boolean;
  battery: { percent: number; charging: boolean };
  compass: { heading: number; status: number };
  /** The samples to come. The last one is held. */
  acceleration: Acceleration[];
  is24Hour: boolean;
  quickView: boolean;
  contentSize: number;
  /** Today's totals and the latest heart rate, by HealthMetric. */
  health: Map<number, number>;
}

const MEDIUM_CONTENT = 1;
const LARGE_CONTENT = 2;

/** The watch's hardware and what outlives its apps. */
export class Device extends EventEmitter<DeviceEvents> {
  readonly clock: Clock;
  readonly display: Display;
  readonly surroundings: Surroundings;
  private readonly parts = new Map<unknown, unknown>();

  constructor(
    readonly platform: Platform,
    readonly api: Api,
    readonly flash: Flash,
    utc: number,
    public zone: TimeZone,
  ) {
    super();
    this.setMaxListeners(0);
    this.clock = new Clock(utc);
    this.display = new Display(platform, () => this.emit('frame'));
    this.surroundings = {
      connected: true,
      battery: { percent: 100, charging: false },
      compass: { heading: 0, status: 0 },
      acceleration: [{ x: 0, y: 0, z: -1000 }],
      is24Hour: true,
      quickView: false,
      contentSize: hasLargeScreen(platform) ? LARGE_CONTENT : MEDIUM_CONTENT,
      health: new Map(),
    };
  }

  /** Seconds since 1970. */
  get time(): number {
    return Math.floor(this.clock.utc / 1000);
  }

  localTime(time: number = this.time): CalendarTime {
    return toCalendar(time, this.zone);
  }

  /** This watch's one instance of a system service, made on first use. */
  use<T>(Service: new (device: Device) => T): T {
    if (!this.parts.has(Service)) this.parts.set(Service, new Service(this));
    return this.parts.get(Service) as T;
  }
}
