import { readFileSync } from 'node:fs';
import type { QuickJSContext, QuickJSHandle, QuickJSRuntime } from 'quickjs-emscripten';
import { messageOf } from '../errors.js';
import { packageFile } from '../package-root.js';
import { startEngine } from './engine.js';
import { BRIDGE_NAME, type Functions } from './guest/contract.js';
import { describeThrown, type ScriptError } from './script-error.js';
import { TurnBudget } from './turn-budget.js';

const MEGABYTE = 1024 * 1024;
const DEFAULT_MEMORY_BYTES = 128 * MEGABYTE;
const DEFAULT_TURN_MS = 5000;

export interface SandboxOptions<Host> {
  /** The source of the script that sets up the globals, usually `guestScript(name)`. */
  environment: string;
  /** All that the environment can reach. Arguments are JSON values that a script may have forged. */
  host: Host;
  memoryBytes?: number;
  /** How much processor time one `run` or `call` may take, with the promise jobs that it starts. */
  turnMs?: number;
  /** A script threw. The sandbox goes on. */
  onError(error: ScriptError): void;
  /** A script broke a limit. The sandbox has stopped for good. */
  onHalt(error: ScriptError): void;
}

/** One of the environments that scripts/build.js bundles from a `guest/main.ts`. */
export function guestScript(name: string): string {
  return readFileSync(packageFile('dist', 'guest', `${name}.js`), 'utf8');
}

/** Runs untrusted JavaScript with limits on memory and time. Only JSON values cross, in either direction. */
export class Sandbox<Guest extends Functions<Guest>> {
  private context: QuickJSContext | undefined;
  private dispatcher: QuickJSHandle | undefined;
  private depth = 0;
  private budget = new TurnBudget(0);
  private interrupted = false;
  private readonly turnMs: number;

  static async create<Host extends Functions<Host>, Guest extends Functions<Guest>>(
    options: SandboxOptions<Host>,
  ): Promise<Sandbox<Guest>> {
    return new Sandbox(await startEngine(options.memoryBytes ?? DEFAULT_MEMORY_BYTES), options);
  }

  private constructor(
    runtime: QuickJSRuntime,
    private readonly options: SandboxOptions<object>,
  ) {
    this.turnMs = options.turnMs ?? DEFAULT_TURN_MS;
    runtime.setInterruptHandler(() => this.mustStop());
    this.context = runtime.newContext();
    this.installBridge(this.context);
    this.run(options.environment, 'environment');
  }

  get running(): boolean {
    return this.context !== undefined;
  }

  /** Runs a classic script in the global scope. False if it threw or was stopped. */
  run(source: string, file: string): boolean {
    return (
      this.turn(
        (context) => context.evalCode(source, file, { type: 'global' }),
        () => true,
      ) ?? false
    );
  }

  /** Calls a function that the environment serves. Undefined if it threw or was stopped. */
  call<Name extends keyof Guest & string>(
    name: Name,
    ...args: Parameters<Guest[Name]>
  ): ReturnType<Guest[Name]> | undefined {
    return this.turn(
      (context) =>
        context
          .newString(JSON.stringify([name, ...args]))
          .consume((request) => context.callFunction(this.dispatcher ?? context.undefined, context.undefined, request)),
      (context, reply) => (context.typeof(reply) === 'string' ? JSON.parse(context.getString(reply)) : undefined),
    );
  }

  /** Safe inside a host function too. The engine's memory goes with its WebAssembly instance. */
  stop(): void {
    this.context = undefined;
    this.dispatcher = undefined;
  }

  private mustStop(): boolean {
    this.interrupted ||= !this.running || this.budget.isSpent;
    return this.interrupted;
  }

  private installBridge(context: QuickJSContext): void {
    const host = this.options.host as Record<string, (...args: unknown[]) => unknown>;
    const callHost = context.newFunction('callHost', (request) => {
      if (this.mustStop()) throw new Error('interrupted');
      const [name, ...args] = JSON.parse(context.getString(request));
      const reply = JSON.stringify(Object.hasOwn(host, name) ? host[name]?.(...args) : undefined);
      return reply === undefined ? undefined : context.newString(reply);
    });
    const serve = context.newFunction('serve', (dispatcher) => {
      this.dispatcher = dispatcher.dup();
    });
    const bridge = context.newObject();
    context.setProp(bridge, 'callHost', callHost);
    context.setProp(bridge, 'serve', serve);
    context.setProp(context.global, BRIDGE_NAME, bridge);
  }

  private turn<Result>(
    enter: (context: QuickJSContext) => ReturnType<QuickJSContext['evalCode']>,
    read: (context: QuickJSContext, value: QuickJSHandle) => Result,
  ): Result | undefined {
    const { context } = this;
    if (!context) return undefined;
    if (this.depth++ === 0) this.budget = new TurnBudget(this.turnMs);
    try {
      const outcome = enter(context);
      const result = outcome.error ? undefined : outcome.value.consume((value) => read(context, value));
      if (outcome.error) this.report(context, outcome.error);
      if (this.depth === 1) this.runJobs(context);
      if (this.interrupted) this.haltForTime('');
      return this.running ? result : undefined;
    } catch (error) {
      const tooDeep = error instanceof RangeError;
      this.halt(tooDeep ? 'it nested calls or data too deeply' : `its engine failed (${messageOf(error)})`, '');
      return undefined;
    } finally {
      this.depth--;
    }
  }

  private runJobs(context: QuickJSContext): void {
    while (context.runtime.hasPendingJob() && !this.mustStop()) {
      const { error } = context.runtime.executePendingJobs(100);
      if (error) this.report(context, error);
    }
  }

  private report(context: QuickJSContext, thrown: QuickJSHandle): void {
    const value = context.dump(thrown);
    if (thrown.alive) thrown.dispose();
    const error = describeThrown(value);
    if (this.interrupted) this.haltForTime(error.stack);
    // With no memory left for an error object, QuickJS throws null.
    else if (!value && this.isOutOfMemory(context)) this.haltForMemory('');
    else if (error.message === 'InternalError: out of memory') this.haltForMemory(error.stack);
    else if (this.running) this.options.onError(error);
  }

  private isOutOfMemory(context: QuickJSContext): boolean {
    const probe = context.evalCode('new ArrayBuffer(65536)');
    probe.dispose();
    return probe.error !== undefined;
  }

  private haltForMemory(stack: string): void {
    this.halt(`it used over ${(this.options.memoryBytes ?? DEFAULT_MEMORY_BYTES) / MEGABYTE} MB of memory`, stack);
  }

  private haltForTime(stack: string): void {
    this.halt(`it ran for over ${this.turnMs / 1000} s without returning`, stack);
  }

  private halt(reason: string, stack: string): void {
    if (!this.running) return;
    this.stop();
    this.options.onHalt({ message: `The JavaScript was stopped: ${reason}.`, stack });
  }
}
