import { EventEmitter } from 'node:events';
import { PebbleError } from '../../errors.js';
import { APP_FLAGS } from '../../formats/app-binary.js';
import type { Device } from '../device/device.js';
import { App, type Launch, type Program } from '../runtime/app.js';
import { InstalledApps, type ListedApp } from './installed-apps.js';

export const LAUNCH_REASON = { system: 0, user: 1, phone: 2, wakeup: 3, worker: 4 } as const;
/** What the watch reports as running when no app is. */
const LAUNCHER_UUID = 'dec0424c-0625-4878-b1f2-147e57e83688';

/** An app that has not left this long after it was asked to is ended by force. */
const EXIT_LIMIT_MS = 3000;
const ERROR = 1;

interface AppManagerEvents {
  started: [uuid: string];
  stopped: [uuid: string];
  /** The app is listed but its binary is not here. Call `launch` again once it is. */
  missing: [app: ListedApp, launch: Launch];
}

/** Decides which app is in front and which worker runs. */
export class AppManager extends EventEmitter<AppManagerEvents> {
  /** Undefined while the launcher is shown. */
  foreground: App | undefined;
  worker: App | undefined;
  private next: { uuid: string; launch: Launch } | undefined;
  private switchedOff = false;
  private readonly installed: InstalledApps;

  constructor(private readonly device: Device) {
    super();
    this.installed = device.use(InstalledApps);
  }

  get runningUuid(): string {
    return this.foreground?.uuid ?? LAUNCHER_UUID;
  }

  get showsWatchface(): boolean {
    return this.foreground !== undefined && isWatchface(this.foreground);
  }

  boot(): void {
    const worker = this.installed.chosen('worker');
    if (worker) this.startWorker(worker);
    this.showNext(this.installed.chosen('watchface'));
  }

  launch(uuid: string, launch: Launch): void {
    const listed = this.installed.find(uuid);
    if (!listed || (this.foreground?.uuid === uuid && !this.foreground.leaving)) return;
    if (!this.installed.holds(uuid, 'app')) {
      this.emit('missing', listed, launch);
      return;
    }
    this.next = { uuid, launch };
    if (this.foreground) {
      this.close(this.foreground);
    } else {
      this.emit('stopped', LAUNCHER_UUID);
      this.showNext(undefined);
    }
  }

  /** Closes the app in front, whichever it is or only if it is `uuid`. */
  closeForeground(uuid: string = this.runningUuid): void {
    if (this.foreground?.uuid === uuid) this.close(this.foreground);
  }

  /** Ends an app and its worker, since their binaries are going away. */
  evict(uuid: string): void {
    this.closeForeground(uuid);
    if (this.worker?.uuid === uuid) this.stopWorker();
  }

  /** The watch has one worker, so this replaces any other. */
  startWorker(uuid: string): void {
    const previous = this.worker;
    const worker =
      this.installed.holds(uuid, 'worker') && this.create(uuid, 'worker', { reason: LAUNCH_REASON.system });
    if (!worker) return;
    if (previous) this.close(previous);
    this.worker = worker;
    this.installed.choose('worker', uuid);
    worker.once('ended', () => {
      if (this.worker === worker) this.worker = undefined;
    });
    this.device.clock.schedule(0, () => worker.start());
  }

  stopWorker(): void {
    if (this.worker) this.close(this.worker);
    this.installed.choose('worker', undefined);
  }

  /** Lets the app and the worker clean up, and starts nothing after them. */
  shutDown(): void {
    this.switchedOff = true;
    for (const app of [this.foreground, this.worker]) if (app) this.close(app);
    this.device.clock.advance(EXIT_LIMIT_MS);
  }

  private close(app: App): void {
    const deadline = this.device.clock.schedule(EXIT_LIMIT_MS, () => app.kill());
    app.once('ended', () => deadline.cancel());
    app.exit();
  }

  /** Starts the app that is waiting, or else the watchface, or else the launcher. */
  private showNext(watchface: string | undefined): void {
    if (this.switchedOff) return;
    const { uuid, launch } = this.next ?? { uuid: watchface, launch: { reason: LAUNCH_REASON.system } };
    this.next = undefined;
    const app = uuid && this.installed.holds(uuid, 'app') ? this.create(uuid, 'app', launch) : undefined;
    this.foreground = app;
    if (app && isWatchface(app)) this.installed.choose('watchface', app.uuid);
    this.emit('started', this.runningUuid);
    app?.once('ended', () => {
      this.foreground = undefined;
      this.emit('stopped', app.uuid);
      // A watchface that has just left, or crashed, gives way to the launcher and is not started again.
      const toLauncher = isWatchface(app) || (app.launch.reason === LAUNCH_REASON.user && !app.completedItsTask);
      this.showNext(toLauncher ? undefined : this.installed.chosen('watchface'));
    });
    if (app) this.device.clock.schedule(0, () => app.start());
  }

  private create(uuid: string, kind: Program['kind'], launch: Launch): App | undefined {
    try {
      return new App(this.device, this.installed.load(uuid, kind), launch);
    } catch (error) {
      if (!(error instanceof PebbleError)) throw error;
      const text = Buffer.from(`The ${kind} cannot be started. ${error.message}`);
      this.device.emit('log', { uuid, level: ERROR, file: 'builtin', line: 0, text });
      return undefined;
    }
  }
}

function isWatchface(app: App): boolean {
  return (app.program.binary.header.flags & APP_FLAGS.watchface) !== 0;
}
