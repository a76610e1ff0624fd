import { EventEmitter } from 'node:events';
import type { AppBinary } from '../../formats/app-binary.js';
import type { Platform } from '../../platforms.js';
import { Cpu } from '../cpu/cpu.js';
import type { Timer } from '../device/clock.js';
import type { Device, DeviceEvents } from '../device/device.js';
import { Heap } from '../memory/heap.js';
import { FIRMWARE_START, IMAGE_START, STACK_TOP } from '../memory/layout.js';
import { Memory } from '../memory/memory.js';
import { stopsAtFirmware3 } from '../os/identity.js';
import type { CType } from './c-types.js';
import { Diagnostics } from './diagnostics.js';
import { Execution, type FirmwareFunction } from './execution.js';
import { AppFault } from './fault.js';

const WORKER_STACK_SIZE = 1400;
/** What the firmware takes from an app's heap before `main`, and gives back after it. */
const FIRMWARE_STATE_SIZE = 20;
/** Firmware 3.12 gives an app this much less heap than its platform's RAM would suggest. */
const FIRMWARE_3_RESERVE = 676;

export interface Launch {
  /** An AppLaunchReason. */
  reason: number;
  args?: number;
  wakeup?: { id: number; cookie: number };
}

export interface Program {
  kind: 'app' | 'worker';
  binary: AppBinary;
  /** The platform that it was built for, which may be older than the watch. */
  platform: Platform;
  /** Resource id N is `resources[N - 1]`. */
  resources: readonly Buffer[];
  jumpTable: readonly (FirmwareFunction | undefined)[];
}

interface AppEvents {
  /** `main` has called the event loop. */
  loopStarted: [];
  /** After every event: the time to draw. */
  eventHandled: [];
  /** The event loop is about to return to `main`. The app can still be called. */
  loopEnding: [];
  /** `main` has returned: the firmware frees what it took from the heap. */
  cleanUp: [];
  /** The app is gone, and must not be called. */
  ended: [outcome: 'exited' | 'crashed'];
}

/** A running app or worker. */
export class App extends EventEmitter<AppEvents> {
  readonly kind: Program['kind'];
  readonly platform: Platform;
  readonly uuid: string;
  readonly name: string;
  readonly stackSize: number;
  readonly memory: Memory;
  readonly heap: Heap;
  readonly execution: Execution;
  readonly diagnostics: Diagnostics = new Diagnostics(this);
  /** Set by an app that wants the wearer taken to the watchface when it ends. */
  completedItsTask = false;
  /** Settles when what the app is waiting for has been loaded. */
  loading: Promise<void> | undefined;

  private state: 'starting' | 'looping' | 'leaving' | 'ended' = 'starting';
  private exitRequested = false;
  private readonly services = new Map<unknown, unknown>();
  private readonly timers = new Set<Timer>();
  /** Events that came before the event loop was ready for them. */
  private readonly held: (() => void)[] = [];

  constructor(
    readonly device: Device,
    readonly program: Program,
    readonly launch: Launch,
  ) {
    super();
    this.setMaxListeners(0);
    const { kind, platform, binary, jumpTable } = program;
    const { uuid, name, virtualSize } = binary.header;
    [this.kind, this.platform, this.uuid, this.name] = [kind, platform, uuid, name];
    this.stackSize = kind === 'app' ? platform.limits.appStack : WORKER_STACK_SIZE;
    this.memory = new Memory({
      badAccess: (access, address, size) => this.diagnostics.badAccess(access, address, size),
      codeChanged: (address, size) => cpu.forget(address, size),
    });
    const cpu: Cpu = new Cpu(this.memory, IMAGE_START, binary.image.length);
    this.execution = new Execution(this, cpu, jumpTable);
    const ram = kind === 'app' ? platform.limits.appMemory : platform.limits.workerMemory;
    const reserved = kind === 'app' && stopsAtFirmware3(device.platform) ? FIRMWARE_3_RESERVE : 0;
    this.heap = new Heap(this.memory, ram - virtualSize - reserved, {
      site: () => this.execution.site,
      badFree: (address, block) => this.diagnostics.badFree(address, block),
    });
  }

  get ended(): boolean {
    return this.state === 'ended';
  }

  get leaving(): boolean {
    return this.exitRequested;
  }

  /** Loads the binary and runs `main` up to its event loop. */
  start(): void {
    this.run(() => {
      this.load();
      this.resumeMain();
    });
  }

  /** This app's one instance of a class that holds an area's state, made on first use. */
  use<T>(Service: new (app: App) => T): T {
    if (!this.services.has(Service)) this.services.set(Service, new Service(this));
    return this.services.get(Service) as T;
  }

  /** Calls a function of the app, and gives its signed result. */
  call(address: number, ...words: number[]): number {
    return this.execution.call(address, words);
  }

  /** Calls a handler if the app has set it. */
  notify(handler: number, ...words: number[]): void {
    if (handler !== 0) this.execution.call(handler, words);
  }

  read<T>(type: CType<T>, address: number): T {
    return type.read(this.memory.readable(address, type.size), 0);
  }

  write<T>(type: CType<T>, address: number, value: T): void {
    type.write(this.memory.writable(address, type.size), 0, value);
  }

  /** Puts a value on the app's stack for the length of `use`, to pass a pointer to it. */
  withValue<T, R>(type: CType<T>, value: T, use: (address: number) => R): R {
    return this.execution.withStack(type.size, (address) => {
      this.write(type, address, value);
      return use(address);
    });
  }

  /** Runs `handle` as an event of this app after `delay` milliseconds, unless the app has ended. */
  after(delay: number, handle: () => void): Timer {
    let cancelled = false;
    const timer = this.schedule(delay, () => this.deliver(() => cancelled || handle()));
    const cancel = (): void => {
      cancelled = true;
      this.timers.delete(timer);
      timer.cancel();
    };
    return { at: timer.at, cancel };
  }

  /** Holds the app's events until the host has loaded something. What it gives then runs as the first of them. */
  waitFor(loading: Promise<() => void>): void {
    const failed = (error: unknown) => (): never => {
      throw error;
    };
    this.loading = loading.catch(failed).then((first) => {
      this.loading = undefined;
      for (const handle of [first, ...this.held.splice(0)]) this.after(0, handle);
    });
  }

  /** Runs `handle` as an event of this app each time the watch has this event. */
  subscribe<Name extends keyof DeviceEvents>(name: Name, handle: (...details: DeviceEvents[Name]) => void): void {
    const source: EventEmitter = this.device;
    const listener = (...details: unknown[]): void =>
      void this.after(0, () => handle(...(details as DeviceEvents[Name])));
    source.on(name, listener);
    this.once('ended', () => source.off(name, listener));
  }

  log(level: number, file: string, line: number, text: Buffer): void {
    this.device.emit('log', { uuid: this.uuid, level, file, line, text });
  }

  /** Holds `main`, and takes events until `exit` is called. */
  enterEventLoop(): void {
    if (!this.execution.canPause) throw new AppFault('The event loop is entered again from a handler');
    if (this.state !== 'starting') return;
    this.state = 'looping';
    this.execution.pauseMain();
    this.emit('loopStarted');
    for (const handle of this.held.splice(0)) this.after(0, handle);
  }

  /** Ends the event loop once the event in hand is done, so that `main` cleans up and returns. */
  exit(): void {
    this.exitRequested = true;
    this.after(0, () => {});
  }

  /** Ends the app at once, running none of its code. */
  kill(): void {
    this.end('exited');
  }

  sleep(milliseconds: number): void {
    if (this.state === 'starting' && this.execution.canPause) {
      this.execution.pauseMain();
      this.schedule(milliseconds, () => this.run(() => this.resumeMain()));
    } else {
      this.device.clock.spend(milliseconds);
      // A handler may sleep far longer than it may compute, but not for ever.
      this.execution.charge(milliseconds / 20);
    }
  }

  private schedule(delay: number, run: () => void): Timer {
    const timer = this.device.clock.schedule(delay, () => {
      this.timers.delete(timer);
      run();
    });
    this.timers.add(timer);
    return timer;
  }

  private deliver(handle: () => void): void {
    if (this.state === 'starting' || this.loading) this.held.push(handle);
    else if (this.state === 'looping') this.run(handle);
  }

  private run(work: () => void): void {
    if (this.ended) return;
    try {
      this.execution.beginEvent();
      work();
      if (this.state === 'looping' && !this.exitRequested) this.emit('eventHandled');
      if (this.state === 'looping' && this.exitRequested) this.leaveEventLoop();
    } catch (error) {
      this.diagnostics.reportFatal(error);
      this.end('crashed');
    }
  }

  private leaveEventLoop(): void {
    this.state = 'leaving';
    this.emit('loopEnding');
    this.resumeMain();
  }

  private resumeMain(): void {
    if (!this.execution.resumeMain()) return;
    this.emit('cleanUp');
    this.diagnostics.reportExit();
    this.end('exited');
  }

  private end(outcome: 'exited' | 'crashed'): void {
    if (this.ended) return;
    this.state = 'ended';
    for (const timer of this.timers) timer.cancel();
    this.emit('ended', outcome);
  }

  private load(): void {
    const { memory, program } = this;
    const { header, image, relocations } = program.binary;
    memory.permit(STACK_TOP - this.stackSize, this.stackSize);
    memory.permit(IMAGE_START, Math.max(header.virtualSize, image.length));
    memory.write(IMAGE_START, image);
    for (const offset of relocations)
      memory.store32(IMAGE_START + offset, memory.load32(IMAGE_START + offset) + IMAGE_START);

    const table = this.heap.lend(4 * program.jumpTable.length, 'jump table');
    for (let at = 0; at < 4 * program.jumpTable.length; at += 4) memory.store32(table + at, (FIRMWARE_START + at) | 1);
    memory.store32(IMAGE_START + header.jumpTableOffset, table);
    const state = this.kind === 'app' ? this.heap.allocateForFirmware(FIRMWARE_STATE_SIZE, 'firmware state') : 0;
    this.once('cleanUp', () => this.heap.free(state));
    this.execution.prepareMain(IMAGE_START + (header.entryPoint & ~1));
  }
}
