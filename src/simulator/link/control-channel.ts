import { Duplex } from 'node:stream';
import { encodeFrame, type Frame, FrameSplitter } from '../../protocol/frames.js';
import {
  encodeQemuPacket,
  type FromQemu,
  fromQemu,
  fromQemuPacket,
  QemuSplitter,
  type ToQemu,
  toQemu,
  toQemuPacket,
} from '../../protocol/qemu.js';
import { METRIC } from '../api/health.js';
import type { Device, Surroundings } from '../device/device.js';
import { Buttons } from '../os/buttons.js';
import { PhoneLink } from './phone-link.js';

const SAMPLE_CAPACITY = 256;
/** Output that its reader has not taken is dropped beyond this, as a serial port's would be. */
const MOST_UNREAD_BYTES = 8 * 1024 * 1024;

const HEALTH_METRICS: Record<string, number> = {
  steps: METRIC.steps,
  activeSeconds: METRIC.activeSeconds,
  restingCalories: METRIC.restingKcal,
  activeCalories: METRIC.activeKcal,
  distanceMeters: METRIC.metres,
  sleepSeconds: METRIC.sleep,
  restfulSleepSeconds: METRIC.restfulSleep,
};

function indexIn(names: readonly string[], value: string | number): number {
  return typeof value === 'number' ? value : names.indexOf(value);
}

/** The byte stream that QEMU offers on its control serial port: the watch's packets, and its sensors and buttons. */
export class ControlChannel extends Duplex {
  private readonly packets = new QemuSplitter();
  private readonly frames = new FrameSplitter();

  /** `beforeInput` brings the watch's clock up to date. */
  constructor(
    private readonly device: Device,
    private readonly beforeInput: () => void,
  ) {
    super({ allowHalfOpen: false });
    const link = device.use(PhoneLink);
    const onFrame = (frame: Frame): void => this.transmit({ kind: 'watchData', data: encodeFrame(frame) });
    const onVibration = (on: boolean): void => this.transmit({ kind: 'vibration', on });
    link.on('frame', onFrame);
    device.on('vibration', onVibration);
    this.once('close', () => {
      link.off('frame', onFrame);
      device.off('vibration', onVibration);
    });
  }

  override _read(): void {}

  override _final(done: () => void): void {
    this.push(null);
    done();
  }

  override _write(chunk: Buffer, _: BufferEncoding, done: () => void): void {
    this.beforeInput();
    for (const packet of this.packets.push(chunk)) {
      const message = fromQemuPacket(toQemu, packet);
      if (message) this.handle(message);
    }
    done();
  }

  private transmit(message: FromQemu): void {
    const bytes = encodeQemuPacket(toQemuPacket(fromQemu, message));
    // The reader must not answer while the watch is still in the middle of an event.
    queueMicrotask(() => !this.writableEnded && this.readableLength < MOST_UNREAD_BYTES && this.push(bytes));
  }

  private handle(message: ToQemu): void {
    const { device } = this;
    const { surroundings } = device;
    const change = (
      values: Partial<Surroundings>,
      event?: 'battery' | 'connection' | 'compass' | 'quickView',
    ): void => {
      const differs = Object.entries(values).some(
        ([name, value]) => surroundings[name as keyof Surroundings] !== value,
      );
      Object.assign(surroundings, values);
      if (event && differs) device.emit(event);
    };
    switch (message.kind) {
      case 'watchData':
        for (const frame of this.frames.push(message.data)) device.use(PhoneLink).receive(frame);
        break;
      case 'buttons':
        device.use(Buttons).hold(message.held);
        break;
      case 'tap':
        device.emit('tap', indexIn(['x', 'y', 'z'], message.axis), message.direction);
        break;
      case 'bluetooth':
        change({ connected: message.connected }, 'connection');
        break;
      case 'battery':
        change({ battery: { percent: Math.min(100, message.percent), charging: message.charging } }, 'battery');
        break;
      case 'compass': {
        const status = indexIn(['uncalibrated', 'calibrating', 'calibrated'], message.calibration);
        change({ compass: { heading: message.heading, status } }, 'compass');
        break;
      }
      case 'accelerometer':
        if (message.samples.length > 0) change({ acceleration: message.samples });
        this.transmit({ kind: 'accelerometerSpace', freeSamples: SAMPLE_CAPACITY });
        break;
      case 'timeFormat':
        change({ is24Hour: message.is24Hour });
        break;
      case 'quickView':
        change({ quickView: message.shown }, 'quickView');
        break;
      case 'contentSize':
        change({ contentSize: indexIn(['small', 'medium', 'large', 'x-large'], message.size) });
        break;
      case 'health':
        this.setHealth(HEALTH_METRICS[message.metric], message.value);
        break;
      case 'heartRate':
        surroundings.health.set(METRIC.rawHeartRate, message.bpm);
        this.setHealth(METRIC.heartRate, message.bpm);
        break;
    }
  }

  private setHealth(metric: number | undefined, value: number): void {
    if (metric === undefined) return;
    this.device.surroundings.health.set(metric, value);
    this.device.emit('health', metric);
  }
}
