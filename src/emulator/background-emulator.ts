import { randomBytes } from 'node:crypto';
import { EventEmitter } from 'node:events';
import { watch, watchFile } from 'node:fs';
import { createServer } from 'node:http';
import { dirname, join } from 'node:path';
import { PebbleError } from '../errors.js';
import { serveDeveloperConnection } from '../phone/developer-server.js';
import { listen } from '../system/listen.js';
import type { EmulatorStatus } from './control-channel.js';
import { controlServer, replyFor } from './control-server.js';
import { dataNameOf, openDataFolder } from './data-folders.js';
import type { Debugger } from './engine.js';
import {
  claimRecord,
  type EmulatorOrder,
  type EmulatorRecord,
  isCurrent,
  RECORD_VERSION,
  recordFile,
  removeRecord,
  updateRecord,
} from './record.js';
import { faceOf } from './time-input.js';
import { startWatchAndPhone, type WatchAndPhone } from './watch-and-phone.js';
import type { ControlPage } from './web/control-page.js';

/** The life of a background process: it claims its platform, starts the watch, and answers commands until it stops. */
export class BackgroundEmulator {
  private readonly events = new EventEmitter<{ console: [string]; stopped: [] }>().setMaxListeners(0);
  /** Resolves when nothing is left but to exit. */
  readonly stopped = new Promise<void>((resolve) => this.events.once('stopped', resolve));

  private readonly record: EmulatorRecord;
  private starting: Promise<WatchAndPhone> | undefined;
  private running: WatchAndPhone | undefined;
  private page: ControlPage | undefined;
  private pageRequests: Promise<unknown> = Promise.resolve();
  private dismissTools: (() => Promise<void>) | undefined;
  private isStopping = false;
  private debugSessions = 0;

  constructor(order: EmulatorOrder) {
    const token = randomBytes(16).toString('hex');
    this.record = { version: RECORD_VERSION, ...order, pid: process.pid, port: 0, token };
  }

  /** Gives its record once the watch is ready, or undefined if the platform has an emulator already. */
  async start(): Promise<EmulatorRecord | undefined> {
    const server = createServer(this.controls());
    try {
      this.record.port = await listen(server, 0);
      if (!claimRecord(this.record)) return void this.stop();
      this.stopIfDisowned();
      this.starting = this.startWatch().then((running) => {
        this.running = running;
        this.dismissTools = serveDeveloperConnection(server, running.phone);
        void running.lost.then((error) => this.stop(error));
        return running;
      });
      await this.starting;
      return this.record;
    } catch (error) {
      // Commands that wait for this start hear the error first.
      setImmediate(() => this.stop());
      throw error;
    }
  }

  /** A `failure` stays in the state file, for the next command to explain. */
  async stop(failure?: unknown): Promise<void> {
    if (this.isStopping) return;
    this.isStopping = true;
    try {
      if (failure) this.save({ failure: replyFor(failure).problem });
      await this.running?.stop();
      await this.dismissTools?.();
      if (!failure) removeRecord(this.record);
    } finally {
      this.events.emit('stopped');
    }
  }

  private startWatch(): Promise<WatchAndPhone> {
    const { plan, marker, network } = this.record;
    const folder = openDataFolder(dataNameOf(plan));
    const setting = {
      marker,
      dataFolder: join(folder, 'watch'),
      onProcess: (qemuPid: number) => this.save({ qemuPid }),
      onConsole: (line: string) => void this.events.emit('console', line),
    };
    return startWatchAndPhone(plan, setting, { dataFolder: join(folder, 'phone'), network });
  }

  private save(changes: Partial<EmulatorRecord>): void {
    updateRecord(Object.assign(this.record, changes));
  }

  /** With its state file gone or damaged, no command could find this process again. */
  private stopIfDisowned(): void {
    const file = recordFile(this.record.plan.platform);
    const check = (): void => void (isCurrent(this.record) || this.stop());
    try {
      watch(dirname(file), check).on('error', check);
    } catch {
      // The system has run out of watches.
      watchFile(file, { interval: 1000 }, check);
    }
    check();
  }

  private status(): EmulatorStatus {
    if (!this.running) return { state: 'starting' };
    const { phone, engine } = this.running;
    return {
      state: 'running',
      firmware: phone.watch.firmware,
      app: phone.scripts.frontApp?.name,
      time: phone.clock.isChosen ? faceOf({ time: phone.clock.unixSeconds, zone: phone.clock.zone }) : undefined,
      bluetoothOff: phone.isBluetoothOff,
      debugging: this.debugSessions > 0,
      controlPage: this.page?.url,
      vncPort: engine.vncPort,
    };
  }

  private async controlPage(port?: number): Promise<string> {
    const { serveControlPage } = await import('./web/control-page.js');
    if (this.page && (!port || port === Number(new URL(this.page.url).port))) return this.page.url;
    const page = await serveControlPage(await this.whenReady(), this.record.plan, port ?? 0);
    this.page?.close();
    this.page = page;
    return page.url;
  }

  private whenReady(): Promise<WatchAndPhone> {
    return this.starting ?? Promise.reject(new PebbleError('The emulator did not start.'));
  }

  private async debugger(): Promise<Debugger> {
    const { engine } = await this.whenReady();
    if (engine.debugger) return engine.debugger;
    throw new PebbleError('Only QEMU can be debugged with gdb.');
  }

  private controls(): ReturnType<typeof controlServer> {
    return controlServer(
      this.record,
      {
        status: () => this.status(),
        ready: () => this.whenReady().then(() => this.status()),
        stop: () => void setImmediate(() => this.stop()),
        controlPage: (port) => {
          // One at a time, so that two commands get the same page.
          const url = this.pageRequests.then(() => this.controlPage(port));
          this.pageRequests = url.catch(() => {});
          return url;
        },
        locate: async (base64) => (await this.debugger()).locate(Buffer.from(base64, 'base64')),
      },
      {
        console: async (send, closed) => {
          this.events.on('console', send);
          await closed;
          this.events.off('console', send);
        },
        debugger: async (send, closed) => {
          const port = await this.debugger();
          send(String(await port.open()));
          this.debugSessions++;
          await closed;
          this.debugSessions--;
          await port.close();
        },
      },
    );
  }
}
