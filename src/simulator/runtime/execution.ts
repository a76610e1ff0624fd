import { CpuFault, LR, SP } from '../cpu/core.js';
import type { Cpu } from '../cpu/cpu.js';
import { FIRMWARE_START, RETURN_TO_FIRMWARE, STACK_TOP } from '../memory/layout.js';
import type { ApiFunction } from './api.js';
import type { App } from './app.js';
import { Arguments } from './arguments.js';
import { AppFault, notImplemented } from './fault.js';

const INSTRUCTIONS_PER_MS = 64_000;
/** What a firmware call costs on the virtual clock, in instructions. */
const CALL_COST = 200;
/** A handler that runs this long on the watch's clock, sleep aside, is taken never to return. */
const LONGEST_HANDLER_MS = 3000;
/** Drawing costs the host far more than it is charged for, so a loop around it is stopped by the host's clock. */
const LONGEST_HANDLER_HOST_MS = 20_000;
const CALLS_BETWEEN_HOST_CHECKS = 1024;
const DEEPEST_CALLBACKS = 100;
/** The firmware's own frames above `main`. */
const STACK_RESERVE = 32;
/** A call stub is at most this long before it branches on. */
const STUB_SIZE = 12;

/** A slot of the jump table. */
export interface FirmwareFunction {
  name: string;
  run: ApiFunction | undefined;
}

/** Passes control between an app's code and the firmware functions that it calls. */
export class Execution {
  /** The firmware function that is running, if the app called one. */
  activeFunction: string | undefined;
  inFirmware = true;
  private callSite = 0;
  private depth = 0;
  private pausing = false;
  private budget = 0;
  private calls = 0;
  private hostDeadline = 0;

  constructor(
    private readonly app: App,
    private readonly cpu: Cpu,
    private readonly table: readonly (FirmwareFunction | undefined)[],
  ) {
    cpu.set(SP, STACK_TOP - STACK_RESERVE);
  }

  /** The app's instruction that is running, or that called the firmware. */
  get site(): number {
    return this.inFirmware ? this.callSite : this.cpu.current;
  }

  get returnAddress(): number {
    return this.cpu.get(LR) >>> 0;
  }

  /** Whether the firmware was called from `main` and not from a callback. */
  get canPause(): boolean {
    return this.depth === 0;
  }

  /** Gives the event that starts now its full allowance of time. */
  beginEvent(): void {
    this.budget = LONGEST_HANDLER_MS * INSTRUCTIONS_PER_MS;
    this.hostDeadline = performance.now() + LONGEST_HANDLER_HOST_MS;
  }

  /** Counts time towards the limit of the running handler, without moving the clock. */
  charge(milliseconds: number): void {
    this.budget -= Math.ceil(milliseconds * INSTRUCTIONS_PER_MS);
  }

  prepareMain(entry: number): void {
    this.cpu.set(LR, RETURN_TO_FIRMWARE | 1);
    this.cpu.next = entry;
  }

  /** Runs `main` from where it was. True when it has returned, false when it has paused. */
  resumeMain(): boolean {
    this.pausing = false;
    this.runUntilReturn();
    return !this.pausing;
  }

  /** Holds `main` once the running firmware function returns. */
  pauseMain(): void {
    this.pausing = true;
  }

  call(address: number, words: readonly number[]): number {
    const { cpu, activeFunction, callSite, pausing } = this;
    const [registers, next] = [cpu.registers.slice(), cpu.next];
    if (++this.depth > DEEPEST_CALLBACKS) throw this.app.diagnostics.stackOverflow();
    const stack = this.reserveStack(4 * Math.max(0, words.length - 4));
    words.forEach((word, index) => {
      if (index < 4) cpu.set(index, word);
      else cpu.bus.store32(stack + 4 * (index - 4), word);
    });
    cpu.set(LR, RETURN_TO_FIRMWARE | 1);
    cpu.jump(address | 0);
    this.pausing = false;
    this.runUntilReturn();

    const result = cpu.get(0);
    cpu.registers.set(registers);
    cpu.next = next;
    this.depth--;
    [this.activeFunction, this.callSite, this.pausing] = [activeFunction, callSite, pausing];
    return result;
  }

  /** Lends `size` bytes of the app's stack for the length of `use`. */
  withStack<T>(size: number, use: (address: number) => T): T {
    const before = this.cpu.get(SP);
    const result = use(this.reserveStack(size));
    this.cpu.set(SP, before);
    return result;
  }

  private reserveStack(size: number): number {
    this.cpu.set(SP, (this.cpu.get(SP) - size) & ~7);
    return this.cpu.get(SP);
  }

  private runUntilReturn(): void {
    const { cpu } = this;
    while (!this.pausing) {
      this.inFirmware = false;
      this.activeFunction = undefined;
      const ran = cpu.run(this.budget);
      this.budget -= ran + CALL_COST;
      this.app.device.clock.spend((ran + CALL_COST) / INSTRUCTIONS_PER_MS);
      if (cpu.next === RETURN_TO_FIRMWARE) break;
      if (cpu.bus.holdsCode(cpu.next)) throw neverReturned();
      this.callFirmware();
    }
    this.inFirmware = true;
    this.activeFunction = undefined;
  }

  private callFirmware(): void {
    const { cpu } = this;
    const target = this.table[(cpu.next - FIRMWARE_START) / 4];
    if (!target) throw new CpuFault('jump', cpu.next);
    this.callSite = this.findCallSite();
    this.inFirmware = true;
    this.activeFunction = target.name;
    const overdue = ++this.calls % CALLS_BETWEEN_HOST_CHECKS === 0 && performance.now() > this.hostDeadline;
    if (overdue || this.budget <= 0) throw neverReturned();
    if (!target.run) throw notImplemented();

    const result = target.run(new Arguments(cpu), this.app);
    cpu.set(0, typeof result === 'bigint' ? Number(BigInt.asIntN(32, result)) : result);
    if (typeof result === 'bigint') cpu.set(1, Number(BigInt.asIntN(32, result >> 32n)));
    cpu.jump(cpu.get(LR));
  }

  /** The branch that led into the call stub. The link register will not do, since a tail call leaves it stale. */
  private findCallSite(): number {
    const { cpu } = this;
    const [intoTrampoline, intoStub] = [cpu.recentBranch(1), cpu.recentBranch(2)];
    const callLength = cpu.get(LR) - 1 - intoTrampoline.from;
    const distance = intoTrampoline.from - intoStub.to;
    const cameThroughStub = callLength !== 2 && callLength !== 4 && distance >= 0 && distance <= STUB_SIZE;
    return cameThroughStub ? intoStub.from : intoTrampoline.from;
  }
}

function neverReturned(): AppFault {
  return new AppFault('Endless loop: a handler has not returned, and is still running', [
    'The watch draws and takes input only between handlers. Split long work up with app_timer_register().',
  ]);
}
