import type { Connection } from '../connection/connection.js';
import { pinUuid, readPin } from '../services/pin.js';
import { offerPinToPhone, type PhoneAnswer, pinForPhone } from '../services/pin-by-phone.js';
import * as timeline from '../services/timeline.js';
import { TimelineInput } from '../services/timeline-input.js';
import type { JsonDocument } from '../system/json.js';
import { printNote, printSuccess, printWarning } from '../ui/output.js';
import { type ConnectionFlags, type WatchSession, withWatch } from './connect.js';
import { readJsonArgument } from './json-argument.js';
import { publishedIcons, targetApp } from './target-app.js';

const RECONNECT_SECONDS = 15;

function pinId({ value, locate }: JsonDocument, flag: string | undefined): string {
  const id = new TimelineInput(value, { locate }).at('id');
  if (!id.isGiven) {
    if (flag === undefined) throw id.error('is missing', 'Add it to the pin, or give --id.');
    return flag;
  }
  if (flag !== undefined && flag !== id.text())
    throw id.error(`is not "${flag}", which --id gives`, 'Leave one of them out.');
  return id.text();
}

/** A phone that does not know pins hangs up, so reaching the watch's database may take a new connection. */
async function unlessPhoneDidIt(
  session: WatchSession,
  answer: PhoneAnswer,
  flags: ConnectionFlags,
  change: (connection: Connection) => Promise<void>,
): Promise<void> {
  if (answer === 'done') return;
  if (flags.verbose && session.connection.hasPhone) printNote("Going past the phone, to the watch's own database.");
  if (!session.connection.isOpen) await session.reconnect(undefined, RECONNECT_SECONDS);
  await change(session.connection);
}

export async function insertPin(
  file: string,
  flags: ConnectionFlags & { id?: string; appUuid?: string },
): Promise<void> {
  const app = targetApp(flags.appUuid);
  const document = await readJsonArgument(file);
  const id = pinId(document, flags.id);
  const identity = { app: app.uuid, uuid: pinUuid(id) };
  const pin = readPin(document.value, {
    ...identity,
    appIcons: publishedIcons(app),
    locate: document.locate,
    warn: printWarning,
  });
  await withWatch(flags, async (session) => {
    const json = pinForPhone({ ...(document.value as object), id }, identity);
    const answer = await offerPinToPhone(session.connection, { kind: 'insert', json });
    await unlessPhoneDidIt(session, answer, flags, (connection) => timeline.insertPin(connection, pin));
    printSuccess('The pin is on the timeline.');
  });
}

export function deletePin(flags: ConnectionFlags & { id: string }): Promise<void> {
  const uuid = pinUuid(flags.id);
  return withWatch(flags, async (session) => {
    const answer = await offerPinToPhone(session.connection, { kind: 'delete', id: uuid });
    await unlessPhoneDidIt(session, answer, flags, (connection) => timeline.deletePin(connection, uuid));
    printSuccess('The pin is off the timeline.');
  });
}
