import type { Connection } from '../connection/connection.js';
import type { Step } from '../connection/errors.js';
import { PebbleError, type Warn } from '../errors.js';
import type { AppBuild, Pbw } from '../formats/pbw.js';
import { MAX_PUT_BYTES_CHUNK, PUT_BYTES } from '../protocol/apps.js';
import { fittingBuild, isRocky } from './app-fit.js';
import { installDirectly, type SendOptions, transferSize } from './install-direct.js';
import { getWatchInfo, type WatchInfo } from './watch-info.js';

export interface InstallOptions extends SendOptions {
  /** Skips the check that the app fits this watch and firmware. */
  force?: boolean;
  /** Saves asking the watch again. */
  watch?: WatchInfo;
  warn?: Warn;
}

/** The phone app reports failure when an app is not running after this long, and goes on sending it. */
const PHONE_LIMIT_SECONDS = 40;
const MAX_REASONS = 5;

const CONFIRMATION: Step = {
  waitingFor: 'install confirmation',
  seconds: 60,
  hint: "Turn the developer connection off and on in the phone's Pebble app, check that it is connected to the watch, and try again.",
};
/** A phone simulator may explain a failure just after reporting it. */
const LATE_REASON: Step = { waitingFor: 'the reason', seconds: 0.5 };

function failure(reasons: readonly string[], seconds: number): PebbleError {
  const said = reasons.map((reason) => `The phone said: ${reason}`);
  const slow = `Its Pebble app gives up waiting after ${PHONE_LIMIT_SECONDS} s, even when nothing is wrong. The install may still finish: look at the watch.`;
  const silent = 'The bundle is sound and the phone gave no reason. Check that the watch is connected and has room.';
  const advice = seconds >= PHONE_LIMIT_SECONDS - 1 ? [slow] : said.length === 0 ? [silent] : [];
  return new PebbleError('App install failed.', { hint: [...said, ...advice].join('\n') });
}

function installByPhone(connection: Connection, pbw: Pbw, build: AppBuild, options: SendOptions): Promise<void> {
  const inbox = connection.emptyInbox<'progress' | 'reason' | 'succeeded' | 'failed'>(options.signal);
  const total = transferSize(build);
  const reasons: string[] = [];
  let acknowledged = 0;
  inbox.own(
    connection.on('phone', (message) => {
      if (message.kind === 'installStatus') inbox.push(message.status === 0 ? 'succeeded' : 'failed');
      if (message.kind !== 'appLog' && message.kind !== 'serverLog') return;
      if (reasons.push(message.text) > MAX_REASONS) reasons.shift();
      inbox.push('reason');
    }),
    // The watch's answers to the phone reach us too. They show progress, and give a slow transfer more time.
    connection.onPacket(PUT_BYTES, () => {
      acknowledged += MAX_PUT_BYTES_CHUNK;
      options.onProgress?.(Math.min(acknowledged, total - 1), total);
      if (acknowledged < 2 * total + 20 * MAX_PUT_BYTES_CHUNK) inbox.push('progress');
    }),
  );
  return inbox.during(async () => {
    const started = Date.now();
    connection.sendToPhone({ kind: 'install', bundle: pbw.bytes });
    let event: string;
    do event = await inbox.next(CONFIRMATION, (candidate) => candidate !== 'reason');
    while (event === 'progress');
    if (event === 'succeeded') return;
    const seconds = (Date.now() - started) / 1000;
    // The failure is the news, even if the phone hangs up now.
    await inbox.rest(LATE_REASON).catch(() => {});
    throw failure(reasons, seconds);
  });
}

/** Checks that an app fits the watch, installs it and starts it. Gives the build that the watch got. */
export async function installApp(connection: Connection, pbw: Pbw, options: InstallOptions = {}): Promise<AppBuild> {
  const build = fittingBuild(pbw, options.watch ?? (await getWatchInfo(connection)), options.force);
  if (isRocky(build)) {
    options.warn?.({
      message: "This is a Rocky.js app, and today's firmware has dropped Rocky.js.",
      hint: 'It runs on firmware 4.0 to 4.9.77 and on the built-in watch. Newer firmware refuses it with a dialog.',
    });
  }
  if (connection.hasPhone) await installByPhone(connection, pbw, build, options);
  else await installDirectly(connection, build, options);
  return build;
}
