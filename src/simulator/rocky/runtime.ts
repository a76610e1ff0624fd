import { LOG_LEVELS } from '../../protocol/logs.js';
import { guestScript, Sandbox } from '../../sandbox/sandbox.js';
import { formatTime } from '../api/strftime.js';
import { MINUTE_UNIT, SECOND_UNIT, Ticker } from '../api/timers.js';
import type { Timer } from '../device/clock.js';
import { firmwareVersion, MODELS } from '../os/identity.js';
import type { App } from '../runtime/app.js';
import { UnobstructedArea } from '../widgets/unobstructed-area.js';
import type { Window } from '../widgets/window.js';
import type { RockyGuest, RockyHost, WatchFacts } from './guest/contract.js';
import { painterFor } from './painter.js';
import { PostMessageSession } from './post-message.js';

const LEVELS = { log: LOG_LEVELS.info, warn: LOG_LEVELS.warning, error: LOG_LEVELS.error };
const CONTENT_SIZES = ['small', 'medium', 'large', 'x-large'];
const MEMORY_BYTES = 32 * 1024 * 1024;

function factsOf({ device: { platform, surroundings } }: App): WatchFacts {
  const firmware = { ...firmwareVersion(platform), suffix: 'builtin' };
  return {
    watchInfo: { platform: platform.name, model: MODELS[platform.name].name, language: 'en-US', firmware },
    userPreferences: { contentSize: CONTENT_SIZES[surroundings.contentSize] ?? 'medium' },
  };
}

/** The engine reads dates in the host's zone, so it is told a time that reads the same there as the watch's does. */
function zoneShift({ device }: App): number {
  return 1000 * device.localTime().utcOffset + 60_000 * new Date(device.clock.utc).getTimezoneOffset();
}

/** Makes the engine, and gives the function that runs `source` in it as an event of the app. */
export async function prepareRocky(app: App, window: Window, source: string): Promise<() => void> {
  const { device } = app;
  const timers = new Map<number, Timer>();
  const log = (level: keyof typeof LEVELS, text: string): void => app.log(LEVELS[level], 'JS', 0, Buffer.from(text));
  let session: PostMessageSession | undefined;

  const host: RockyHost = {
    ...painterFor(app),
    log,
    facts: () => factsOf(app),
    now: () => device.clock.utc + zoneShift(app),
    formatTime: (format, time) => formatTime(format, device.localTime(Math.floor((time - zoneShift(app)) / 1000))),
    is24Hour: () => device.surroundings.is24Hour,
    requestDraw: () => window.markDirty(),
    wantTicks: (seconds) =>
      app.use(Ticker).subscribe(seconds ? SECOND_UNIT : MINUTE_UNIT, (_, changed) => sandbox.call('tick', changed)),
    setTimer(id, delay) {
      const fire = (): void => {
        timers.delete(id);
        sandbox.call('timer', id);
      };
      timers.set(id, app.after(Math.max(1, Number(delay) || 0), fire));
    },
    clearTimer(id) {
      timers.get(id)?.cancel();
      timers.delete(id);
    },
    postMessage: (json) => session?.post(json),
  };
  const sandbox = await Sandbox.create<RockyHost, RockyGuest>({
    environment: guestScript('rocky'),
    host,
    memoryBytes: MEMORY_BYTES,
    onError: ({ message }) => log('error', `Unhandled ${message}`),
    onHalt({ message }) {
      log('error', message);
      app.exit();
    },
  });
  app.once('ended', () => sandbox.stop());

  return () => {
    session = new PostMessageSession(app, {
      message: (json) => sandbox.call('message', json),
      messageFailed: (json) => sandbox.call('messageFailed', json),
      session: (open) => sandbox.call('session', open),
    });
    if (!sandbox.run(source, 'rocky-app.js')) app.exit();
    window.drawInstead = () => sandbox.call('draw', window.bounds.w, window.bounds.h, app.use(UnobstructedArea).area.h);
  };
}
