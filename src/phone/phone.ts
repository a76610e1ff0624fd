import { EventEmitter } from 'node:events';
import type { Connection } from '../connection/connection.js';
import { PebbleError } from '../errors.js';
import type { Pbw } from '../formats/pbw.js';
import { RUN_STATE } from '../protocol/apps.js';
import { APP_LOGS } from '../protocol/logs.js';
import { fromQemuPacket, type QemuPacket, type ToQemu, toQemu } from '../protocol/qemu.js';
import { PHONE_VERSION } from '../protocol/system.js';
import { getWatchInfo, type WatchInfo } from '../services/watch-info.js';
import { type Clock, REAL_CLOCK } from './clock.js';
import { type PhoneContext, type PhoneEvents, REMARK_PREFIX } from './context.js';
import { Installer } from './installer.js';
import type { NetworkPolicy } from './network.js';
import { PhoneData } from './phone-data.js';
import { ScriptRunner } from './script-runner.js';
import { WatchClock } from './watch-clock.js';

export interface PhoneOptions {
  /** Where apps and their localStorage are kept. With none, they last as long as the phone. */
  dataFolder?: string;
  network?: NetworkPolicy;
  /** The watch is set to it, and the app's JavaScript runs on it. */
  clock?: Clock;
}

/** Stands in for the phone app, in front of one watch: it installs apps and runs their JavaScript. */
export class Phone implements PhoneContext {
  readonly events = new EventEmitter<PhoneEvents>().setMaxListeners(0);
  readonly data: PhoneData;
  readonly clock: WatchClock;
  readonly network: NetworkPolicy;
  readonly scripts: ScriptRunner;
  /** The last message of each kind that an emulated watch's sensors were sent. */
  readonly sensors = new Map<ToQemu['kind'], ToQemu>();

  private readonly installer: Installer;
  private readonly logReaders = new Set<object>();

  /** The phone lasts until `connection` closes. */
  static async attach(connection: Connection, options: PhoneOptions = {}): Promise<Phone> {
    return new Phone(connection, await getWatchInfo(connection), options);
  }

  private constructor(
    readonly connection: Connection,
    readonly watch: WatchInfo,
    options: PhoneOptions,
  ) {
    this.data = new PhoneData(options.dataFolder);
    this.clock = new WatchClock(options.clock ?? REAL_CLOCK);
    this.network = options.network ?? 'all';
    this.scripts = new ScriptRunner(this);
    this.installer = new Installer(this, this.scripts);
    connection.on('sent', (frame) => this.clock.overhear(frame) && this.events.emit('timeSet'));
    connection.on('closed', () => this.scripts.leave());
    // The watch asks this whenever it connects: after a restart, or when Bluetooth comes back.
    connection.onPacket(PHONE_VERSION, () => this.greet());
    this.greet();
  }

  readonly remark = (text: string): void => void this.events.emit('log', REMARK_PREFIX + text);

  get isBluetoothOff(): boolean {
    const last = this.sensors.get('bluetooth');
    return last?.kind === 'bluetooth' && !last.connected;
  }

  /** Resolves once the app is running and its JavaScript has had its `ready` event. */
  async install(pbw: Pbw): Promise<void> {
    if (this.isBluetoothOff) throw new PebbleError('Bluetooth is off.', { hint: 'Run `pebble emu-bt-connection`.' });
    await this.installer.install(pbw);
    await this.scripts.started();
  }

  /** Drives an emulated watch's buttons and sensors. */
  sendToSensors(packet: QemuPacket): void {
    this.connection.sendToQemu(packet);
    const message = fromQemuPacket(toQemu, packet);
    if (!message || message.kind === 'watchData') return;
    this.sensors.set(message.kind, message);
    if (this.isBluetoothOff) this.scripts.leave();
    this.events.emit('sensor', message);
  }

  setPosition(position: unknown): void {
    this.events.emit('position', this.data.setPosition(position));
  }

  /** The watch has one switch for its logs, so it stays on for as long as any reader wants it. */
  wantLogs(reader: object, wanted: boolean): void {
    if (wanted) this.logReaders.add(reader);
    else if (!this.logReaders.delete(reader)) return;
    this.connection.send(APP_LOGS, { enable: this.logReaders.size > 0 });
  }

  private greet(): void {
    this.scripts.leave();
    this.sensors.delete('bluetooth');
    this.events.emit('sensor', { kind: 'bluetooth', connected: true });
    this.clock.sendTo(this.connection);
    if (this.logReaders.size > 0) this.connection.send(APP_LOGS, { enable: true });
    this.connection.send(RUN_STATE, { kind: 'get' });
  }
}
