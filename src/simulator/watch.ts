import { EventEmitter } from 'node:events';
import type { Duplex } from 'node:stream';
import { messageOf } from '../errors.js';
import type { AppBuild } from '../formats/pbw.js';
import type { Platform } from '../platforms.js';
import { NIL_UUID } from '../protocol/fields.js';
import { LOG_LEVELS } from '../protocol/logs.js';
import { FIRMWARE_API } from './api/all.js';
import type { TimeZone } from './device/calendar.js';
import { Device } from './device/device.js';
import type { Screen } from './device/display.js';
import { Flash } from './device/flash.js';
import { RealTime } from './device/real-time.js';
import { AppTransfer } from './link/app-transfer.js';
import { serveBlobDb } from './link/blob-db.js';
import { ControlChannel } from './link/control-channel.js';
import { serveSystem } from './link/system-endpoints.js';
import { AppManager, LAUNCH_REASON } from './os/app-manager.js';
import { DataLogs } from './os/data-logs.js';
import { InstalledApps } from './os/installed-apps.js';
import { Launcher } from './os/launcher.js';
import { Mailbox } from './os/mailbox.js';
import { Overlays } from './os/overlays.js';
import { Voice } from './os/voice.js';
import { Wakeups } from './os/wakeups.js';
import { bestFonts } from './text/font-sources.js';
import { SystemFonts } from './text/system-fonts.js';

export interface WatchOptions {
  platform: Platform;
  /** Where apps and their data are kept. Without it they last as long as the watch. */
  dataFolder?: string;
  /** Starts the clock at this time, in milliseconds since 1970, and moves it only in `advance`. */
  virtualTime?: number;
  /** By default the host's offset, until a phone sets the zone. */
  zone?: TimeZone;
  /** Draws with the firmware's own fonts if an official SDK is installed. Stand-ins are the same on every machine. */
  realFonts?: boolean;
}

/** A watch that runs app binaries in this process. It is driven as QEMU is, through `connect`. */
export class BuiltinWatch extends EventEmitter<{ frame: [] }> {
  readonly device: Device;
  private readonly realTime: RealTime | undefined;
  private readonly channels = new Set<Duplex>();

  constructor({ platform, dataFolder, virtualTime, zone, realFonts = virtualTime === undefined }: WatchOptions) {
    super();
    const time = virtualTime ?? Date.now();
    const flash = new Flash(dataFolder, (error) => this.logFailure(error));
    const hostZone = { offset: -60 * new Date(time).getTimezoneOffset(), region: '' };
    const device = new Device(platform, FIRMWARE_API, flash, time, zone ?? hostZone);
    this.device = device;
    device.on('frame', () => this.emit('frame'));

    if (realFonts) device.use(SystemFonts).source = bestFonts(platform, ({ message }) => this.logFailure(message));
    serveSystem(device);
    serveBlobDb(device);
    for (const service of [AppTransfer, Mailbox, DataLogs, Voice, Wakeups, Launcher]) device.use<unknown>(service);
    device
      .use(AppManager)
      .on('started', () => device.use(Overlays).dismissAll())
      .boot();
    if (virtualTime === undefined) this.realTime = new RealTime(device.clock);
  }

  /** A byte stream like that of QEMU's control serial port. */
  connect(): Duplex {
    const channel = new ControlChannel(this.device, () => this.realTime?.catchUp());
    this.channels.add(channel);
    return channel.once('close', () => this.channels.delete(channel));
  }

  screen(): Screen {
    return this.device.display.screen;
  }

  /** Installs an app with no phone, and has it launched as soon as the clock moves. */
  install({ header, binary, resources, worker }: AppBuild): void {
    const [installed, apps] = [this.device.use(InstalledApps), this.device.use(AppManager)];
    apps.evict(header.uuid);
    installed.list(header.uuid, header.name, header.flags);
    installed.store(
      header.uuid,
      new Map([
        ['app', binary],
        ['resources', resources],
        ['worker', worker],
      ]),
    );
    apps.launch(header.uuid, { reason: LAUNCH_REASON.phone });
  }

  /** Lets time pass on a virtual clock. */
  advance(milliseconds: number): void {
    this.device.clock.advance(milliseconds);
  }

  /** As `advance`, but first waits for a Rocky.js app's engine to load. */
  async run(milliseconds: number): Promise<void> {
    this.advance(1);
    await this.device.use(AppManager).foreground?.loading;
    this.advance(milliseconds - 1);
  }

  /** Switches the watch off. As on a real one, the app in front gets to clean up and save first. */
  stop(): void {
    this.realTime?.stop();
    this.device.use(AppManager).shutDown();
    this.device.flash.save();
    for (const channel of this.channels) channel.destroy();
  }

  private logFailure(error: unknown): void {
    const entry = {
      uuid: NIL_UUID,
      level: LOG_LEVELS.error,
      file: 'builtin',
      line: 0,
      text: Buffer.from(messageOf(error)),
    };
    queueMicrotask(() => this.device.emit('log', entry));
  }
}
