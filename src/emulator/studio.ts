import { setImmediate } from 'node:timers/promises';
import { Connection } from '../connection/connection.js';
import { qemuTransport } from '../connection/stream-transport.js';
import type { AppBuild, Pbw } from '../formats/pbw.js';
import { Phone } from '../phone/phone.js';
import { platformNamed } from '../platforms.js';
import { followLogs, type LogEntry } from '../services/logs.js';
import { setTime } from '../services/time.js';
import type { Screen } from '../simulator/device/display.js';
import { AppManager } from '../simulator/os/app-manager.js';
import { BuiltinWatch } from '../simulator/watch.js';
import type { WatchTime } from './time-input.js';

/** The watch and the phone hear from each other this often. */
const STEP_MS = 50;

/** One app on a built-in watch and a phone with no network, all on a virtual clock, so that every run is the same. */
export class Studio {
  private constructor(
    private readonly watch: BuiltinWatch,
    private readonly phone: Phone,
    private readonly uuid: string,
  ) {}

  static async open(pbw: Pbw, build: AppBuild, at: WatchTime, onLog: (entry: LogEntry) => void): Promise<Studio> {
    const watch = new BuiltinWatch({
      platform: platformNamed(build.platform),
      virtualTime: 1000 * at.time,
      realFonts: true,
    });
    const { clock } = watch.device;
    const connection = new Connection(qemuTransport(watch.connect(), 'the built-in watch'));
    const phone = await Phone.attach(connection, {
      network: 'off',
      clock: { now: () => clock.utc, schedule: (delay, ring) => clock.schedule(delay, ring).cancel },
    });
    const studio = new Studio(watch, phone, pbw.uuid);
    followLogs(connection, onLog);
    await studio.setTime(at);
    phone.data.addApp(pbw);
    watch.install(build);
    return studio;
  }

  get appIsRunning(): boolean {
    return this.watch.device.use(AppManager).runningUuid === this.uuid;
  }

  screen(): Screen {
    return this.watch.screen();
  }

  async setTime({ time, zone }: WatchTime): Promise<void> {
    setTime(this.phone.connection, time, zone);
    await this.exchange();
  }

  async wait(milliseconds: number): Promise<void> {
    for (let left = milliseconds; left > 0; left -= STEP_MS) {
      await this.watch.run(Math.min(left, STEP_MS));
      await this.exchange();
    }
  }

  async close(): Promise<void> {
    await this.phone.connection.close();
    this.watch.stop();
  }

  /** Lets all that is on its way between the two arrive, while the clock stands still. */
  private async exchange(): Promise<void> {
    await setImmediate();
    await this.phone.scripts.started();
    await setImmediate();
  }
}
