import type { Duplex } from 'node:stream';
import type { PebbleError } from '../errors.js';
import type { WatchImage } from '../formats/image.js';
import type { EnginePlan } from './plan.js';

export interface EngineContext {
  /** Where the watch keeps its apps and their data. */
  dataFolder: string;
  /** Goes on the command line of any process that is started, so that it can be known again. */
  marker: string;
  onProcess?(pid: number): void;
  /** A line of the firmware's console, or of QEMU's own output. */
  onConsole?(line: string): void;
  /** The firmware started again by itself. */
  onRestart(): void;
  /** The watch is gone for good. Not called while starting, nor after `stop`. */
  onFailure(error: PebbleError): void;
}

export interface Debugger {
  /** Opens gdb's port. It is closed at other times, since whoever reaches it commands QEMU. */
  open(): Promise<number>;
  close(): Promise<void>;
  /** Where these bytes are in the watch's RAM. */
  locate(bytes: Buffer): Promise<number | undefined>;
}

/** A running watch. */
export interface Engine {
  /** The control channel: the watch's packets, and its sensors. */
  link: Duplex;
  /** Shows the screen now and whenever it changes, until the returned function is called. */
  followScreen(show: (screen: WatchImage) => void): () => void;
  vncPort?: number;
  debugger?: Debugger;
  stop(): Promise<void>;
}

/** Resolves once the watch can be talked to. Only the chosen engine's code is loaded. */
export async function startEngine(plan: EnginePlan, context: EngineContext): Promise<Engine> {
  if (plan.engine === 'qemu') return (await import('./qemu/qemu-engine.js')).startQemu(plan, context);
  return (await import('./builtin-engine.js')).startBuiltinWatch(plan.platform, context);
}
