import { Connection } from '../connection/connection.js';
import { qemuTransport } from '../connection/stream-transport.js';
import { PebbleError } from '../errors.js';
import { inOneLine } from '../phone/context.js';
import { Phone, type PhoneOptions } from '../phone/phone.js';
import { type Engine, type EngineContext, startEngine } from './engine.js';
import type { EnginePlan } from './plan.js';

export interface WatchAndPhone {
  engine: Engine;
  phone: Phone;
  /** Resolves if the watch is lost, once the phone has told its tools why. */
  lost: Promise<PebbleError>;
  stop(): Promise<void>;
}

export type WatchSetting = Omit<EngineContext, 'onRestart' | 'onFailure'>;

/** Starts a watch, with a phone in front of it. */
export async function startWatchAndPhone(
  plan: EnginePlan,
  setting: WatchSetting,
  phoneOptions: PhoneOptions,
): Promise<WatchAndPhone> {
  let phone: Phone | undefined;
  let onFailure: (error: PebbleError) => void = () => {};
  const failed = new Promise<PebbleError>((resolve) => {
    onFailure = resolve;
  });
  const onRestart = (): void => phone?.remark("The watch's firmware has restarted.");
  const engine = await startEngine(plan, { ...setting, onRestart, onFailure });

  const transport = qemuTransport(engine.link, 'the watch');
  // A dying QEMU drops the link a moment before its exit tells why, so the engine is left to announce the loss.
  const connection = new Connection({
    ...transport,
    listen: (listener) => transport.listen({ ...listener, closed: () => {} }),
  });
  const stop = async (): Promise<void> => {
    await connection.close();
    await engine.stop();
  };
  const lost = failed.then((error) => {
    phone?.remark(inOneLine(error));
    return error;
  });
  try {
    const attached = await Promise.race([Phone.attach(connection, phoneOptions), failed]);
    if (attached instanceof PebbleError) throw attached;
    phone = attached;
    return { engine, phone, lost, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}
