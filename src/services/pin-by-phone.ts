// A phone that holds a pin itself can carry out its actions, so it gets the first offer.
import type { Connection } from '../connection/connection.js';
import { ConnectionError } from '../connection/errors.js';
import type { OfKind } from '../protocol/codec.js';
import type { ToPhone } from '../protocol/developer.js';

export type PhoneAnswer = 'done' | 'declined';

/** The official simulator says nothing of a delete that works, so that wait is short. */
const SECONDS = { insert: 10, delete: 1.5 };

/** The pin with the fields that the timeline's server would have added. */
export function pinForPhone(pin: object, { app, uuid }: { app: string; uuid: string }): string {
  const now = new Date().toISOString().replace(/\.\d+/, '');
  const origin = { topicKeys: [], source: 'sdk', dataSource: `sandbox-uuid:${app}` };
  return JSON.stringify({ ...pin, guid: uuid, createTime: now, updateTime: now, ...origin });
}

/** Today's phone app declines by hanging up, so one that has made itself known is not asked. */
export async function offerPinToPhone(
  connection: Connection,
  change: OfKind<ToPhone, 'pin'>['change'],
): Promise<PhoneAnswer> {
  if (!connection.hasPhone || connection.phoneAnnouncedWatch) return 'declined';
  const seconds = Math.min(SECONDS[change.kind], connection.timeoutSeconds ?? Number.POSITIVE_INFINITY);
  try {
    const reply = await connection.phoneInbox().during((messages) => {
      connection.sendToPhone({ kind: 'pin', change });
      return messages.poll({ waitingFor: 'the phone to take the pin', seconds }, ({ kind }) => kind === 'pinResult');
    });
    return reply?.kind === 'pinResult' && reply.succeeded ? 'done' : 'declined';
  } catch (error) {
    if (error instanceof ConnectionError) return 'declined';
    throw error;
  }
}
