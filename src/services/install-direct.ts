// An install with no phone in between: we are the one that the watch fetches the app from.
import type { Connection } from '../connection/connection.js';
import type { AppBuild } from '../formats/pbw.js';
import { APP_FETCH, appEntry, RUN_STATE } from '../protocol/apps.js';
import { insertBlob } from './blob-db.js';
import { putBytes, type TransferOptions } from './put-bytes.js';
import { startApp } from './run-state.js';

export interface SendOptions extends Omit<TransferOptions, 'onChunk'> {
  onProgress?: (sentBytes: number, totalBytes: number) => void;
}

const ASK_AGAIN_MS = 2000;

function filesOf({ binary, resources, worker }: AppBuild) {
  const files = [
    { object: 'binary', data: binary },
    { object: 'resources', data: resources },
    { object: 'worker', data: worker },
  ] as const;
  // The watch refuses an empty file.
  return files.flatMap(({ object, data }) => (data?.length ? [{ object, data }] : []));
}

export function transferSize(build: AppBuild): number {
  return filesOf(build).reduce((sum, { data }) => sum + data.length, 0);
}

/** Answers the watch's request for an app that it lists and has no copy of. */
export async function serveAppFetch(
  connection: Connection,
  build: AppBuild,
  appId: number,
  options: SendOptions = {},
): Promise<void> {
  const total = transferSize(build);
  let sent = 0;
  const onChunk = (bytes: number) => {
    sent += bytes;
    options.onProgress?.(sent, total);
  };
  connection.send(APP_FETCH, { status: 'starting' });
  for (const file of filesOf(build)) await putBytes(connection, { ...file, appId }, { ...options, onChunk });
}

/** Lists the app, which drops any old copy and keeps its stored data, and has the watch ask for it. */
function provokeFetch(connection: Connection, { header }: AppBuild, signal?: AbortSignal): Promise<number> {
  const { major, minor } = header.sdkVersion;
  const step = {
    waitingFor: 'the watch to ask for the app',
    seconds: 15,
    hint: `Look at its screen: it stays silent when an app is too new for its firmware. This one needs SDK version ${major}.${minor}.`,
  };
  return connection.inbox(APP_FETCH, signal).during(async (requests) => {
    await insertBlob(
      connection,
      'apps',
      header.uuid,
      appEntry.encode({ ...header, backgroundColor: 0, templateId: 0 }),
    );
    startApp(connection, header.uuid);
    return (await requests.next(step, ({ app }) => app === header.uuid)).appId;
  });
}

/** Installs and starts an app. Every step can be acknowledged and the app still not run, so this waits until it does. */
export async function installDirectly(
  connection: Connection,
  build: AppBuild,
  options: SendOptions = {},
): Promise<void> {
  const appId = await provokeFetch(connection, build, options.signal);
  const step = {
    waitingFor: 'the app to start',
    seconds: 10,
    hint: 'The watch took all of it, and then did not run it. Its screen may say why, or `pebble logs --flash`.',
  };
  await connection.inbox(RUN_STATE, options.signal).during(async (changes) => {
    await serveAppFetch(connection, build, appId, options);
    const asking = setInterval(() => {
      // After a broken install the watch stays on its "Failed" screen, which then does not start the next app either.
      startApp(connection, build.header.uuid);
      // A watch that has not been told that we follow its run state says it only when asked.
      connection.send(RUN_STATE, { kind: 'get' });
    }, ASK_AGAIN_MS);
    await changes
      .next(step, ({ kind, app }) => kind === 'started' && app === build.header.uuid)
      .finally(() => clearInterval(asking));
  });
}
