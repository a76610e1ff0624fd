import { MESSAGE } from '../os/mailbox.js';
import { type Api, fn } from '../runtime/api.js';
import type { App } from '../runtime/app.js';
import { pointer, struct, u8, u16, u32, type ValueOf } from '../runtime/c-types.js';
import { Messages } from './app-message.js';
import { merge } from './dictionary.js';
import { DICT, DictionaryCursor, ITERATOR, iterator, readTuplets } from './dictionary-cursor.js';

/** An AppSync starts with its iterator, and these follow. */
const SETTINGS = struct({ buffer: pointer, size: u16, changed: pointer, error: pointer, context: pointer });

function startSync(
  app: App,
  current: DictionaryCursor,
  settings: ValueOf<typeof SETTINGS>,
  tuplets: number,
  count: number,
): void {
  const { buffer, size, changed, error, context } = settings;
  const report = (dictionaryResult: number, messageResult: number): void => {
    if (dictionaryResult !== DICT.ok || messageResult !== MESSAGE.ok)
      app.notify(error, dictionaryResult, messageResult, context);
  };
  const tell = (key: number, tuple: number, old: number): void => app.notify(changed, key, tuple, old, context);
  const update = (message = 0): void =>
    report(merge(app, current, size, new DictionaryCursor(app, message), true, tell), MESSAGE.ok);

  app.write(SETTINGS, current.address + ITERATOR.size, settings);
  const result = current.fill(buffer, size, readTuplets(app, tuplets, count));
  const messages = app.use(Messages);
  messages.context = current.address;
  messages.handlers = {
    received: update,
    sent: update,
    dropped: (reason = 0) => report(DICT.ok, reason),
    failed: (_, reason = 0) => report(DICT.ok, reason),
  };
  app.after(0, () => {
    for (const tuple of current.all()) tell(app.read(u32, tuple), tuple, 0);
  });
  report(result, MESSAGE.ok);
}

export const appSyncApi: Api = {
  app_sync_init: fn(
    [iterator, pointer, u16, pointer, u8, pointer, pointer, pointer],
    (current, buffer, size, tuplets, count, changed, error, context, app) =>
      startSync(app, current, { buffer, size, changed, error, context }, tuplets, count),
  ),
  app_sync_deinit: fn([], (app) => app.use(Messages).deregister()),
  app_sync_get: fn([iterator, u32], (current, key) => current.find(key)),
  app_sync_set: fn([pointer, pointer, u8], (_, tuplets, count, app) => {
    const messages = app.use(Messages);
    const outbox = messages.begin();
    if (typeof outbox === 'number') return outbox;
    for (const tuple of readTuplets(app, tuplets, count)) outbox.write(tuple);
    return messages.send();
  }),
};
