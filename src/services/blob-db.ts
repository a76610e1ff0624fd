import { randomInt } from 'node:crypto';
import type { Connection } from '../connection/connection.js';
import { PebbleError } from '../errors.js';
import { BLOB_DB, type BlobStatus, type Database } from '../protocol/blob-db.js';
import { uuid } from '../protocol/fields.js';

const MAX_ATTEMPTS = 40;
const RETRY_SECONDS = 0.25;

const REFUSALS: Partial<Record<BlobStatus, [reason: string, hint: string]>> = {
  badDatabase: ['it has no such database', 'Its firmware is too old for this.'],
  unsupported: ['it does not support that', 'Its firmware is too old for this.'],
  badData: ['it finds the data invalid', 'Check the values, and that its firmware is recent enough for them.'],
  noSuchKey: ['it does not have that app or item', 'Install the app first.'],
  full: ['its storage is full', 'Remove some apps or pins from the watch.'],
  stale: ['it already has a newer one', "Check the watch's clock."],
  locked: ['its database is locked', 'Wait a moment and try again.'],
  tryLater: ['it is still not ready', 'Wait for it to finish starting, and try again.'],
};

export class BlobDbError extends PebbleError {
  override name = 'BlobDbError';

  constructor(
    readonly status: BlobStatus,
    action: string,
  ) {
    const [reason, hint] = REFUSALS[status] ?? [`it answered "${status}"`, 'Restart the watch and try again.'];
    super(`The watch refused to ${action}: ${reason}.`, { hint });
  }
}

type Change = { kind: 'insert'; key: Buffer; value: Buffer } | { kind: 'delete'; key: Buffer } | { kind: 'clear' };

function apply(connection: Connection, database: Database, change: Change, action: string): Promise<void> {
  const step = { waitingFor: `the watch to ${action}`, seconds: 10 };
  return connection.inbox(BLOB_DB).during(async (replies) => {
    for (let attempt = 1; ; attempt++) {
      // Random, because the phone and its other clients choose tokens too.
      const token = randomInt(1, 0x10000);
      connection.send(BLOB_DB, { ...change, token, database });
      const { status } = await replies.next(step, (reply) => reply.token === token);
      if (status === 'success' || (status === 'noSuchKey' && change.kind === 'delete')) return;
      if (status !== 'tryLater' || attempt === MAX_ATTEMPTS) throw new BlobDbError(status, action);
      await replies.rest({ ...step, seconds: RETRY_SECONDS });
    }
  });
}

function entryOf(database: Database): string {
  return `the ${database.replace(/s$/, '')}`;
}

/** `key` is a UUID. An entry with that key is replaced. */
export async function insertBlob(
  connection: Connection,
  database: Database,
  key: string,
  value: Buffer,
): Promise<void> {
  await apply(connection, database, { kind: 'insert', key: uuid.encode(key), value }, `store ${entryOf(database)}`);
}

/** Deleting what is not there succeeds. */
export async function deleteBlob(connection: Connection, database: Database, key: string): Promise<void> {
  await apply(connection, database, { kind: 'delete', key: uuid.encode(key) }, `delete ${entryOf(database)}`);
}

export function clearBlobs(connection: Connection, database: Database): Promise<void> {
  return apply(connection, database, { kind: 'clear' }, `clear its ${database}`);
}
