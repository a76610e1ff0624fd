import { setTimeout as sleep } from 'node:timers/promises';
import { type AppBuild, buildFor, type Pbw } from '../formats/pbw.js';
import { APP_FETCH, PUT_BYTES } from '../protocol/apps.js';
import { fittingBuild } from '../services/app-fit.js';
import { installDirectly, serveAppFetch } from '../services/install-direct.js';
import { inOneLine, type PhoneContext } from './context.js';
import type { ScriptRunner } from './script-runner.js';

const MAX_TRIES = 3;
/** For the watch to close the refused transfer. */
const RETRY_PAUSE_MS = 500;

/** Puts apps on the watch, one transfer at a time. */
export class Installer {
  private queue: Promise<unknown> = Promise.resolve();
  private waiting = 0;

  constructor(
    private readonly phone: PhoneContext,
    private readonly scripts: ScriptRunner,
  ) {
    phone.connection.onPacket(APP_FETCH, ({ app, appId }) => {
      if (this.waiting > 0) return;
      this.inTurn(() => this.sendAgain(app, appId)).catch((error) => {
        phone.remark(`The watch asked for an app again, and did not get it: ${inOneLine(error)}`);
      });
    });
  }

  /** Resolves once the app is running. */
  install(pbw: Pbw): Promise<void> {
    return this.inTurn(async () => {
      const { watch, data } = this.phone;
      const build = fittingBuild(pbw, watch);
      data.addApp(pbw);
      this.scripts.leave(pbw.uuid);
      if (pbw.js) void this.scripts.prepare(pbw);
      await this.send(build);
    });
  }

  /** Firmware that is busy for a moment may refuse a piece of the app, and take it when the transfer starts over. */
  private async send(build: AppBuild, triesLeft = MAX_TRIES - 1): Promise<void> {
    const { connection } = this.phone;
    let wasRefused = false;
    const stopListening = connection.onPacket(PUT_BYTES, ({ kind }) => {
      wasRefused ||= kind === 'nack';
    });
    try {
      await installDirectly(connection, build).finally(stopListening);
    } catch (error) {
      if (!wasRefused || triesLeft === 0) throw error;
      await sleep(RETRY_PAUSE_MS);
      await this.send(build, triesLeft - 1);
    }
  }

  /** A watch that is short of room drops an app's files, and asks for them when the app is next opened. */
  private async sendAgain(uuid: string, appId: number): Promise<void> {
    const { connection, watch, data } = this.phone;
    const pbw = data.app(uuid);
    const build = pbw && watch.platform && buildFor(pbw, watch.platform);
    if (build) await serveAppFetch(connection, build, appId);
  }

  private inTurn(transfer: () => Promise<void>): Promise<void> {
    this.waiting++;
    const done = this.queue.then(transfer).finally(() => this.waiting--);
    this.queue = done.catch(() => {});
    return done;
  }
}
