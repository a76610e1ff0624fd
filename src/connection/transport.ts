import type { FromPhone, ToPhone } from '../protocol/developer.js';
import type { FromQemu, QemuPacket } from '../protocol/qemu.js';

export interface TransportListener {
  /** A piece of the watch's byte stream: part of a frame, or several. */
  watchData(data: Buffer): void;
  phoneMessage(message: FromPhone): void;
  qemuMessage(message: FromQemu): void;
  /** Something arrived that is no part of the protocol. */
  garbage(): void;
  /** `reason` completes the sentence "Lost the connection: ...". */
  closed(reason: string): void;
}

/** Carries bytes to and from a watch. The optional methods exist where the way there can carry such messages. */
export interface Transport {
  /** Names the other end in messages, such as "the phone at 10.0.0.2:9000". */
  readonly peer: string;
  /** Called once. Nothing is lost before it. */
  listen(listener: TransportListener): void;
  /** Takes one whole frame. */
  sendToWatch(frame: Buffer): void;
  sendToPhone?(message: ToPhone): void;
  sendToQemu?(packet: QemuPacket): void;
  pause(): void;
  resume(): void;
  /** Sends what is queued first. It never fails. */
  close(): Promise<void>;
}
