import type { Connection } from '../connection/connection.js';
import type { Step } from '../connection/errors.js';
import type { Inbox } from '../connection/inbox.js';
import { PebbleError } from '../errors.js';
import { stm32Crc } from '../formats/crc.js';
import type { Decoded, OfKind } from '../protocol/codec.js';
import { DATA_LOGGING } from '../protocol/data-logging.js';
import { integer } from '../protocol/fields.js';

type Packet = Decoded<typeof DATA_LOGGING.fromWatch>;

export interface DataSession {
  id: number;
  /** The app's UUID; all zeros for the firmware's own sessions. */
  app: string;
  /** When the session was created, in Unix seconds. */
  time: number;
  tag: number;
  itemType: OfKind<Packet, 'open'>['itemType'];
  itemSize: number;
}

/** Must have made `items` safe by the time it returns, because the watch is then told to delete them. */
export type StoreItems = (items: Buffer, session: DataSession) => void | Promise<void>;

const SECONDS = 15;
/** The watch announces sessions one by one, with no end marker. */
const LIST_QUIET_SECONDS = 0.4;
/** After 20 refusals in a row the watch deletes the session's data. */
const MAX_DAMAGED_CHUNKS = 3;

export async function getSendsEnabled(connection: Connection): Promise<boolean> {
  const step = { waitingFor: 'the watch to say whether it sends logged data', seconds: SECONDS };
  const reply = await connection.request(DATA_LOGGING, { kind: 'getSending' }, step, ({ kind }) => kind === 'sending');
  return reply.kind === 'sending' && reply.enabled;
}

/** Gives the state that the watch reports afterwards. */
export function setSendsEnabled(connection: Connection, enabled: boolean): Promise<boolean> {
  connection.send(DATA_LOGGING, { kind: 'setSending', enabled });
  return getSendsEnabled(connection);
}

async function withSends<T>(connection: Connection, enabled: boolean, work: () => Promise<T>): Promise<T> {
  if ((await getSendsEnabled(connection)) === enabled) return work();
  connection.send(DATA_LOGGING, { kind: 'setSending', enabled });
  try {
    return await work();
  } finally {
    connection.send(DATA_LOGGING, { kind: 'setSending', enabled: !enabled });
  }
}

/** Announcements go unacknowledged here, since an acknowledgement sets the data flowing. */
function collectSessions(connection: Connection): Promise<DataSession[]> {
  const step = { waitingFor: 'the list of data logging sessions', seconds: SECONDS };
  return connection.inbox(DATA_LOGGING).during(async (packets) => {
    const sessions = new Map<number, DataSession>();
    const note = (packet: Packet): boolean => {
      if (packet.kind === 'close') sessions.delete(packet.session);
      if (packet.kind !== 'open' || sessions.has(packet.session)) return false;
      const { session: id, app, time, tag, itemType, itemSize } = packet;
      sessions.set(id, { id, app, time, tag, itemType, itemSize });
      return true;
    };
    connection.send(DATA_LOGGING, { kind: 'report', known: [] });
    let known: number;
    do {
      known = sessions.size;
      // The answer to this tells a watch with no more sessions from one that has gone silent.
      connection.send(DATA_LOGGING, { kind: 'getSending' });
      await packets.next(step, (packet) => !note(packet) && packet.kind === 'sending');
      while (await packets.poll({ ...step, seconds: LIST_QUIET_SECONDS }, note));
    } while (sessions.size > known);
    return [...sessions.values()].sort((a, b) => a.id - b.id);
  });
}

/** Lists the sessions, and leaves their data on the watch. */
export function listDataSessions(connection: Connection): Promise<DataSession[]> {
  // A phone acknowledges each announcement itself, and would then take the data.
  return connection.hasPhone
    ? withSends(connection, false, () => collectSessions(connection))
    : collectSessions(connection);
}

/** The watch answers in order: if the reply to a question comes before any data, there is no data to come. */
async function nextChunks(connection: Connection, packets: Inbox<Packet>, id: number, step: Step) {
  const chunks: OfKind<Packet, 'data'>[] = [];
  connection.send(DATA_LOGGING, { kind: 'flush', session: id });
  connection.send(DATA_LOGGING, { kind: 'getSending' });
  await packets.next(step, (packet) => {
    if (packet.kind === 'data' && packet.session === id) chunks.push(packet);
    return packet.kind === 'sending';
  });
  return chunks;
}

/**
 * Moves a session's items off the watch, and gives how many bytes that was.
 * `session` must come from a listing just made, which is what leaves the watch ready to send it.
 */
export function downloadDataSession(
  connection: Connection,
  session: DataSession,
  store: StoreItems,
  signal?: AbortSignal,
): Promise<number> {
  const { id } = session;
  const drain = async (packets: Inbox<Packet>) => {
    let bytes = 0;
    let damaged = 0;
    connection.send(DATA_LOGGING, { kind: 'ack', session: id });
    for (;;) {
      const step = { waitingFor: `the data of session ${id}, after ${bytes} bytes`, seconds: SECONDS };
      const chunks = await nextChunks(connection, packets, id, step);
      if (chunks.length === 0) return bytes;
      const sound = chunks.filter(({ crc, data }) => crc === stm32Crc(data) && data.length % session.itemSize === 0);
      for (const { data } of sound) {
        await store(data, session);
        bytes += data.length;
      }
      if (sound.length < chunks.length) {
        if (++damaged > MAX_DAMAGED_CHUNKS) throw damagedData(step);
        // This has the watch announce the session again, and the acknowledgement below then answers that.
        connection.send(DATA_LOGGING, { kind: 'nack', session: id });
        await packets.next(step, (packet) => packet.kind === 'open' && packet.session === id);
      }
      connection.send(DATA_LOGGING, { kind: 'ack', session: id });
    }
  };
  return withSends(connection, true, () => connection.inbox(DATA_LOGGING, signal).during(drain));
}

function damagedData({ waitingFor }: Step): PebbleError {
  return new PebbleError(`The watch keeps sending damaged data instead of ${waitingFor}.`, {
    hint: 'That data is still on the watch. Try again, or over another connection.',
  });
}

/** A session's items: numbers, or bytes for any other type. */
export function decodeItems(data: Buffer, { itemType, itemSize }: DataSession): (number | Buffer)[] {
  const isNumber = (itemType === 'int' || itemType === 'uint') && itemSize <= 4;
  const field = isNumber ? integer(itemSize, itemType === 'int', 'LE') : undefined;
  return Array.from({ length: itemSize > 0 ? Math.floor(data.length / itemSize) : 0 }, (_, index) => {
    const item = data.subarray(index * itemSize, (index + 1) * itemSize);
    return field ? field.decode(item) : item;
  });
}
