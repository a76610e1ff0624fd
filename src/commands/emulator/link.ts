import type { Connection } from '../../connection/connection.js';
import { ConnectionError } from '../../connection/errors.js';
import { connect } from '../../connection/open.js';
import { type Emulator, reachEmulator } from '../../emulator/launcher.js';
import { PebbleError, UsageError } from '../../errors.js';
import { REFUSAL_PREFIX } from '../../phone/context.js';
import type { OfKind } from '../../protocol/codec.js';
import type { FromPhone, ToPhone } from '../../protocol/developer.js';
import { printNote } from '../../ui/output.js';
import { type ConnectionChoice, type ConnectionFlags, chooseConnection } from '../connection-choice.js';
import { interruption } from '../interruption.js';

const ANSWER_SECONDS = 20;

/** For commands that need the background process itself. */
export function managedEmulator(flags: ConnectionFlags, choice = chooseConnection(flags)): Promise<Emulator> {
  if ('emulator' in choice)
    return reachEmulator({ ...flags, platform: choice.emulator, note: printNote, evenIfBluetoothOff: true });
  throw new UsageError('This works only on an emulator that pebble started.', { hint: 'Use --emulator PLATFORM.' });
}

function refusalIn(message: FromPhone): string | undefined {
  const isRefusal = message.kind === 'appLog' && message.text.startsWith(REFUSAL_PREFIX);
  return isRefusal ? message.text.slice(REFUSAL_PREFIX.length) : undefined;
}

/** Sends the phone a message and gives its answer. If it refuses this or an earlier one, that is the error. */
export function askPhone<Kind extends FromPhone['kind']>(
  connection: Connection,
  message: ToPhone,
  kind: Kind,
): Promise<OfKind<FromPhone, Kind>> {
  const step = { waitingFor: 'the phone to answer', seconds: ANSWER_SECONDS };
  return connection.phoneInbox().during(async (replies) => {
    connection.sendToPhone(message);
    const reply = await replies.next(step, (reply) => reply.kind === kind || refusalIn(reply) !== undefined);
    if (reply.kind !== kind) throw new PebbleError(refusalIn(reply) ?? '');
    return reply as OfKind<FromPhone, Kind>;
  });
}

/** Resolves once a phone simulator has dealt with all that was sent. A real phone hangs up on this. */
export async function catchUpWithPhone(connection: Connection): Promise<void> {
  if (connection.hasPhone) await askPhone(connection, { kind: 'getPhoneInfo', version: 0 }, 'phoneInfo');
}

function notAnEmulator(what: string): PebbleError {
  return new PebbleError(`This works only on an emulator, not on ${what}.`, {
    hint: 'Use --emulator, --qemu, or --phone with the address of a `pebble phone`.',
  });
}

async function open(flags: ConnectionFlags, choice: ConnectionChoice): Promise<Connection> {
  const options = { timeoutSeconds: flags.timeout };
  if ('serial' in choice || 'adb' in choice) throw notAnEmulator('a real watch');
  if ('emulator' in choice) {
    const { url, platform } = await managedEmulator(flags, choice);
    return connect({ phone: url, peer: `the ${platform} emulator` }, options);
  }
  const connection = await connect(choice, options);
  await catchUpWithPhone(connection).catch(async (error) => {
    await connection.close();
    throw error instanceof ConnectionError && connection.phoneAnnouncedWatch ? notAnEmulator(connection.peer) : error;
  });
  return connection;
}

/** As `withWatch`, for an emulated watch. It asks the watch nothing, since its Bluetooth may be off. */
export async function withEmulator(
  flags: ConnectionFlags,
  work: (connection: Connection, interrupted: AbortSignal) => void | Promise<void>,
): Promise<void> {
  const connection = await open(flags, chooseConnection(flags));
  const interrupted = interruption();
  try {
    if ((flags.verbose ?? 0) > 1)
      (await import('../../ui/packet-trace.js')).tracePackets(connection, flags.verbose ?? 0);
    await work(connection, interrupted);
    await catchUpWithPhone(connection);
  } catch (error) {
    if (!interrupted.aborted) throw error;
  } finally {
    await connection.close();
  }
}
