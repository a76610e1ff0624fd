import type { Pbw } from '../../formats/pbw.js';
import type { Tuple } from '../../protocol/app-message.js';
import { guestScript, Sandbox } from '../../sandbox/sandbox.js';
import type { PhoneContext } from '../context.js';
import type { PhoneGuest, PhoneHost, TaskId } from '../guest/contract.js';
import { messageFrom } from './message-values.js';
import { networkHost } from './network-host.js';
import { answerPinRequest, pebbleHost, type ScriptContext } from './pebble-host.js';
import { SCRIPT_FILE, ScriptLog } from './script-log.js';
import { Tasks } from './tasks.js';

/** One run of an app's PebbleKit JS, from the app's start to its end. */
export class AppScript {
  /** Hears `Pebble.openURL`. */
  onOpenUrl: ((url: string) => void) | undefined;

  private sandbox: Sandbox<PhoneGuest> | undefined;
  private readonly tasks = new Tasks((task, value, last) => this.sandbox?.call('progress', task, value, last));
  private readonly log: ScriptLog;

  constructor(
    private readonly phone: PhoneContext,
    readonly app: Pbw,
  ) {
    this.log = new ScriptLog((line) => phone.events.emit('log', line));
  }

  /** Sets up the script's globals, and runs nothing of the app's. */
  async prepare(): Promise<void> {
    this.sandbox = await Sandbox.create<PhoneHost, PhoneGuest>({
      environment: guestScript('phone'),
      host: this.host(),
      onError: (error) => this.log.error('Uncaught ', error),
      onHalt: (error) => {
        this.log.error('', error);
        this.stop();
      },
    });
  }

  /** As on the phone, `ready` fires even if the script threw: it may have added its listeners by then. */
  run(): void {
    this.sandbox?.run(this.app.js ?? '', SCRIPT_FILE);
    this.emit('ready', { ready: true });
  }

  get isAlive(): boolean {
    return this.sandbox?.running ?? false;
  }

  /** False when nothing listens for it. */
  emit(type: string, details: object = {}): boolean {
    return this.sandbox?.call('emit', type, details) ?? false;
  }

  receive(tuples: readonly Tuple[]): void {
    this.sandbox?.call('receive', messageFrom(tuples, this.app.messageKeys));
  }

  stop(): void {
    this.sandbox?.stop();
    this.tasks.cancelAll();
  }

  private host(): PhoneHost {
    const { phone, app, tasks, log } = this;
    const script: ScriptContext = { phone, app, tasks, log };
    const storage = phone.data.localStorageOf(app.uuid);
    return {
      ...pebbleHost(script),
      ...networkHost({
        tasks,
        policy: phone.network,
        log: phone.remark,
        intercept: (request) => answerPinRequest(script, request),
      }),
      now: () => phone.clock.now(),
      log: (text, stack) => log.line(text, stack),
      warn: (text, stack) => log.warnOnce(text, stack),
      uncaught: (error, inPromise) => log.error(inPromise ? 'Uncaught (in promise) ' : 'Uncaught ', error),
      cancel: (task) => tasks.cancel(task),
      startTimer: (task, ms) => this.startTimer(task, ms),
      followPosition: (task, once) => this.followPosition(task, once),
      storedKeys: () => storage.keys(),
      storedItem: (key) => storage.get(key),
      storeItem: (key, value) => storage.set(String(key), value === null ? null : String(value)),
      openUrl: (url) => this.openUrl(String(url)),
    };
  }

  private startTimer(id: TaskId, ms: number): void {
    const task = this.tasks.start(id, 'timers');
    task.signal.addEventListener('abort', this.phone.clock.schedule(Number(ms), task.finish));
  }

  private followPosition(id: TaskId, once: boolean): void {
    const { data, events } = this.phone;
    const task = this.tasks.start(id, 'other calls');
    if (!data.position) this.log.warnOnce('The app asked where it is. Tell it with: pebble emu-location LAT LON', '');
    (once ? task.finish : task.report)(data.position ?? null);
    if (once) return;
    events.on('position', task.report);
    task.signal.addEventListener('abort', () => events.off('position', task.report));
  }

  private openUrl(url: string): void {
    if (this.onOpenUrl) this.onOpenUrl(url);
    else
      this.log.warnOnce('Pebble.openURL opens a page only when the settings are asked for: pebble emu-app-config', '');
  }
}
