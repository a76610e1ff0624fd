import { NIL_UUID } from '../protocol/fields.js';
import { readNotification } from '../services/pin.js';
import { sendNotification } from '../services/timeline.js';
import { printSuccess, printWarning } from '../ui/output.js';
import { type ConnectionFlags, withWatch } from './connect.js';

interface NotifyFlags extends ConnectionFlags {
  subtitle?: string;
  icon?: string;
  background?: string;
}

export function notify(title: string, body: string | undefined, flags: NotifyFlags): Promise<void> {
  const notification = {
    title,
    body,
    subtitle: flags.subtitle,
    tinyIcon: flags.icon,
    backgroundColor: flags.background,
  };
  // A misspelt icon is reported before an emulator is started for it.
  readNotification(notification, { app: NIL_UUID, time: 0, warn: printWarning });
  return withWatch(flags, async (session) => {
    await sendNotification(session.connection, notification, { time: await session.now() });
    printSuccess('The notification is on the watch.');
  });
}
