import type { Connection } from '../connection/connection.js';
import type { Database } from '../protocol/blob-db.js';
import { NIL_UUID } from '../protocol/fields.js';
import { type TimelineItem, timelineItem } from '../protocol/timeline.js';
import { deleteBlob, insertBlob } from './blob-db.js';
import { MAX_REMINDERS, type Pin, readNotification, reminderUuid } from './pin.js';
import type { TimelineContext } from './timeline-input.js';

export interface Notification {
  title: string;
  subtitle?: string;
  body?: string;
  /** Such as "system://images/GENERIC_EMAIL". */
  tinyIcon?: string;
  /** "#RRGGBB", or a name such as "red". */
  backgroundColor?: string;
}

function store(connection: Connection, database: Database, item: TimelineItem): Promise<void> {
  return insertBlob(connection, database, item.id, timelineItem.encode(item));
}

async function deleteReminders(connection: Connection, pin: string, from: number): Promise<void> {
  for (let index = from; index < MAX_REMINDERS; index++)
    await deleteBlob(connection, 'reminders', reminderUuid(pin, index));
}

/** Puts a pin straight into the watch's database, replacing one with the same UUID. */
export async function insertPin(connection: Connection, { pin, reminders, notification }: Pin): Promise<void> {
  await store(connection, 'pins', pin);
  await deleteReminders(connection, pin.id, reminders.length);
  for (const reminder of reminders) await store(connection, 'reminders', reminder);
  if (notification) await store(connection, 'notifications', notification);
}

export async function deletePin(connection: Connection, uuid: string): Promise<void> {
  await deleteBlob(connection, 'pins', uuid);
  await deleteReminders(connection, uuid, 0);
}

/** `time` is in Unix seconds, and by default now. */
export async function sendNotification(
  connection: Connection,
  notification: Notification,
  options: TimelineContext & { app?: string; time?: number } = {},
): Promise<void> {
  const { app = NIL_UUID, time = Math.floor(Date.now() / 1000) } = options;
  await store(connection, 'notifications', readNotification(notification, { ...options, app, time }));
}
