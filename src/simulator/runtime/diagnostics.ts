import { CpuFault } from '../cpu/core.js';
import type { Block } from '../memory/heap.js';
import { ARENA_START, IMAGE_START, RAM_END, RAM_START, STACK_TOP } from '../memory/layout.js';
import type { Access } from '../memory/memory.js';
import type { App } from './app.js';
import { AppFault } from './fault.js';

/** Addresses below this are taken for NULL plus the offset of a field or element. */
const NULL_RANGE = 0x1_0000;
const MOST_LEAKS_LISTED = 20;
const [ERROR, WARNING, INFO] = [1, 50, 100];
const REPORTER = 'builtin';

function hex(value: number): string {
  return `0x${(value >>> 0).toString(16)}`;
}

function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? '' : 's'}`;
}

function sized(block: Block): string {
  return `${block.size}-byte ${block.label}`;
}

/**
 * Puts an app's errors into log lines. An error that a real watch would survive is reported once and the app goes on;
 * the others are thrown as an AppFault.
 */
export class Diagnostics {
  private readonly reported = new Set<string>();

  constructor(private readonly app: App) {}

  badAccess(access: Access, address: number, size: number): void {
    const what = `${access} of ${count(size, 'byte')}`;
    if (address < NULL_RANGE) throw new AppFault(`Null pointer: ${what} at address ${hex(address)},`);
    if (address >= RAM_START && address < STACK_TOP) throw this.stackOverflow();
    if (address < RAM_START || address + size > RAM_END)
      throw new AppFault(`Wild pointer: ${what} at address ${hex(address)},`);
    if (!this.isNewHere('access')) return;

    const block = address < ARENA_START ? undefined : this.app.heap.blockNear(address);
    if (!block) {
      this.report(new AppFault(`Overrun: ${what} past the end of the ${address < IMAGE_START ? 'stack' : 'globals'}`));
      return;
    }
    const offset = address - block.address;
    const inside = offset >= 0 && offset < block.size;
    const message = `${inside ? 'Use after free' : 'Heap overrun'}: ${what} at offset ${offset} of a ${sized(block)},`;
    this.report(new AppFault(message, this.history(block)));
  }

  usedAfterFree(block: Block): void {
    if (this.isNewHere('handle'))
      this.report(new AppFault(`Use after free: a destroyed ${block.label} is used`, this.history(block)));
  }

  badHandle(typeName: string, address: number, block: Block | undefined): never {
    if (address === 0) throw new AppFault(`Null pointer: NULL is given as the ${typeName}`);
    if (!block) throw new AppFault(`Wild pointer: ${hex(address)} is given as the ${typeName}`);
    throw new AppFault(`Wrong type: a ${sized(block)} is given as the ${typeName}`, this.history(block));
  }

  badFree(address: number, block: Block | undefined): never {
    if (block) throw new AppFault(`Double free: a ${sized(block)} is freed again`, this.history(block));
    throw new AppFault(`Invalid free: ${hex(address)} did not come from malloc, and is freed`);
  }

  stackOverflow(): AppFault {
    return new AppFault(`Stack overflow: the ${this.app.stackSize}-byte stack is used up`, [
      'Make large local variables static, or recurse less.',
    ]);
  }

  /** Logs why the app was stopped, ending with the line that real firmware logs. */
  reportFatal(error: unknown): void {
    this.report(error instanceof CpuFault ? explainCpuFault(error) : asFault(error));
    const { kind, uuid, execution } = this.app;
    const [pc, lr] = [execution.site, execution.returnAddress].map((address) => this.offsetText(address));
    this.log(ERROR, `${kind === 'app' ? 'App' : 'Worker'} fault! {${uuid}} PC: ${pc} LR: ${lr}`);
  }

  /** Logs the firmware's summary of the heap, then what was never freed, by where it was allocated. */
  reportExit(): void {
    const { heap, kind, name } = this.app;
    const { size, peak, used } = heap.ledger;
    const owner = `${kind === 'app' ? 'App' : 'Worker'} <${name}>`;
    this.log(INFO, `Heap Usage for ${owner}: Total Size <${size}B> Used <${peak}B> Still allocated <${used}B>`);

    const bySite = new Map<number, { label: string; blocks: number; bytes: number }>();
    for (const { allocatedAt, label, size } of heap.leaks()) {
      const sum = bySite.get(allocatedAt) ?? { label, blocks: 0, bytes: 0 };
      bySite.set(allocatedAt, { ...sum, blocks: sum.blocks + 1, bytes: sum.bytes + size });
    }
    const largestFirst = [...bySite].sort(([, a], [, b]) => b.bytes - a.bytes);
    for (const [site, { label, blocks, bytes }] of largestFirst.slice(0, MOST_LEAKS_LISTED)) {
      this.log(
        WARNING,
        `Leak: ${count(bytes, 'byte')} in ${count(blocks, 'block')}${label === 'block' ? '' : ` (${label})`}, allocated at ${this.place(site)}`,
      );
    }
    if (bySite.size > MOST_LEAKS_LISTED)
      this.log(WARNING, `Smaller leaks come from ${count(bySite.size - MOST_LEAKS_LISTED, 'more place')}.`);
  }

  /** A message of the firmware's own, such as for a misused function. Each place in the app gets it once. */
  warn(message: string): void {
    if (this.isNewHere(message)) this.log(WARNING, `${message}${this.where()}`);
  }

  /** Says why an app shows nothing, where a watch would leave its author guessing. */
  advise(message: string): void {
    this.log(WARNING, message);
  }

  private isNewHere(topic: string): boolean {
    const key = `${topic} ${this.app.execution.site}`;
    return this.reported.size < this.reported.add(key).size;
  }

  private report(fault: AppFault): void {
    this.log(ERROR, `${fault.message}${this.where()}`);
    for (const detail of fault.details) this.log(ERROR, `  ${detail}`);
  }

  private where(): string {
    const { activeFunction, site, inFirmware } = this.app.execution;
    if (inFirmware && !activeFunction) return ' while the firmware was drawing or handling an event';
    return `${activeFunction ? ` in ${activeFunction}()` : ''} at ${this.place(site)}`;
  }

  private history({ allocatedAt, freedAt }: Block): string[] {
    return [
      `allocated at ${this.place(allocatedAt)}`,
      ...(freedAt === undefined ? [] : [`freed at ${this.place(freedAt)}`]),
    ];
  }

  /** The tool that prints the log turns this into a function, file and line. */
  private place(address: number): string {
    return `${this.app.kind}+${this.offsetText(address)}`;
  }

  private offsetText(address: number): string {
    return address >= IMAGE_START && address < ARENA_START ? hex(address - IMAGE_START) : '???';
  }

  private log(level: number, text: string): void {
    this.app.log(level, REPORTER, 0, Buffer.from(text));
  }
}

function explainCpuFault({ kind, value }: CpuFault): AppFault {
  if (kind === 'unaligned') return new AppFault(`Unaligned pointer: several words are moved at address ${hex(value)},`);
  if (kind === 'undefined') return new AppFault(`Undefined instruction ${hex(value)}`);
  if (kind === 'trap')
    return new AppFault('Trap: the app aborted, or did what the compiler knew to be undefined (such as using NULL),');
  return new AppFault(
    value >>> 0 < NULL_RANGE ? 'Null pointer: a NULL function is called' : `Wild pointer: a jump to ${hex(value)}`,
  );
}

/** Whatever an app does, the watch outlives it. */
function asFault(error: unknown): AppFault {
  if (error instanceof AppFault) return error;
  return new AppFault(`The built-in watch cannot go on (${error instanceof Error ? error.message : error})`, [
    'If the app works with --engine qemu, please report this as a bug in pebble.',
  ]);
}
