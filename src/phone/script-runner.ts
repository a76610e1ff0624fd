import { PebbleError } from '../errors.js';
import type { Pbw } from '../formats/pbw.js';
import { percentDecoded } from '../formats/percent-encoding.js';
import { APP_MESSAGE, type Tuple } from '../protocol/app-message.js';
import { RUN_STATE } from '../protocol/apps.js';
import { inOneLine, type PhoneContext } from './context.js';
import type { AppScript } from './script/app-script.js';

/** Both are the phone app's. */
const MESSAGE_PATIENCE_MS = 6000;
const CONFIG_PATIENCE_SECONDS = 10;
const MAX_EARLY_MESSAGES = 16;

interface Push {
  transaction: number;
  app: string;
  tuples: Tuple[];
}

interface FrontApp {
  uuid: string;
  pbw?: Pbw;
  script?: AppScript;
  /** Resolves once `script` is there, or never will be. */
  started?: Promise<void>;
}

/** Runs the JavaScript of the app that is in front, for as long as it is. */
export class ScriptRunner {
  private front: FrontApp | undefined;
  /** An app's first message can come before the news that it has started. */
  private early: (Push & { arrived: number })[] = [];
  private prepared: { pbw: Pbw; script: Promise<AppScript> } | undefined;

  constructor(private readonly phone: PhoneContext) {
    phone.connection.onPacket(RUN_STATE, ({ kind, app }) => (kind === 'started' ? this.enter(app) : this.leave(app)));
    phone.connection.onPacket(APP_MESSAGE, (packet) => packet.kind === 'push' && this.hear(packet));
  }

  get frontApp(): Pbw | undefined {
    return this.front?.pbw;
  }

  /** Resolves once the script of the app in front, if it has one, has had its `ready` event. */
  async started(): Promise<void> {
    await this.front?.started;
  }

  /** Gets a sandbox ready while the app is on its way to the watch. */
  prepare(pbw: Pbw): Promise<AppScript> {
    if (this.prepared?.pbw === pbw) return this.prepared.script;
    const script = import('./script/app-script.js').then(async ({ AppScript }) => {
      const fresh = new AppScript(this.phone, pbw);
      await fresh.prepare();
      return fresh;
    });
    // A failure is told when the app starts.
    script.catch(() => {});
    this.prepared = { pbw, script };
    return script;
  }

  /** Stops the script: of one app only, if `uuid` is given. */
  leave(uuid?: string): void {
    this.early = this.early.filter(({ app }) => uuid !== undefined && app !== uuid);
    if (uuid !== undefined && uuid !== this.front?.uuid) return;
    this.front?.script?.stop();
    this.front = undefined;
  }

  /** Asks the app for the address of its config page. */
  async openConfig(): Promise<string> {
    await this.started();
    const script = this.runningScript();
    const step = {
      waitingFor: `${script.app.name} to call Pebble.openURL`,
      seconds: CONFIG_PATIENCE_SECONDS,
      hint: 'Its showConfiguration listener must call it. `pebble logs` shows any error in there.',
    };
    const urls = this.phone.connection.emptyInbox<string>();
    script.onOpenUrl = (url) => urls.push(url);
    urls.own(() => {
      script.onOpenUrl = undefined;
    });
    return urls.during(async () => {
      // The second is the event's name from before SDK 2.
      if (![script.emit('showConfiguration'), script.emit('settings_webui_allowed')].includes(true)) {
        throw new PebbleError(`${script.app.name} has no config page: nothing listens for showConfiguration.`, {
          hint: "Add Pebble.addEventListener('showConfiguration', ...) to its JavaScript, or use Clay.",
        });
      }
      const url = await urls.poll(step);
      if (url) return url;
      throw new PebbleError(`Timed out waiting for ${step.waitingFor}.`, step);
    });
  }

  /** As on the phone, the answer is percent-decoded once, and an empty one is no event at all. */
  closeConfig(answer: string): void {
    if (answer) this.runningScript().emit('webviewclosed', { response: percentDecoded(answer).toString() });
  }

  private runningScript(): AppScript {
    const { pbw, script } = this.front ?? {};
    if (script?.isAlive) return script;
    if (!pbw)
      throw new PebbleError('No app of yours is in front on the watch.', { hint: 'Run `pebble install` first.' });
    if (!pbw.js) throw new PebbleError(`${pbw.name} has no JavaScript, and so no config page.`);
    throw new PebbleError(`The JavaScript of ${pbw.name} has stopped.`, { hint: 'Start the app again.' });
  }

  private enter(uuid: string): void {
    // The same news comes whenever anyone asks what is running.
    if (uuid === this.front?.uuid) return;
    if (this.front) this.leave(this.front.uuid);
    const front: FrontApp = { uuid };
    this.front = front;
    front.started = this.start(front).catch((error) => {
      this.phone.remark(`The app's JavaScript could not be started: ${inOneLine(error)}`);
    });
  }

  private async start(front: FrontApp): Promise<void> {
    front.pbw = this.phone.data.app(front.uuid);
    if (!front.pbw?.js) return;
    const preparing = this.prepare(front.pbw);
    this.prepared = undefined;
    const script = await preparing;
    if (this.front !== front) return;
    front.script = script;
    script.run();
    for (const push of this.early.splice(0)) {
      if (push.app === front.uuid && performance.now() - push.arrived < MESSAGE_PATIENCE_MS) this.hear(push);
    }
  }

  /** An app with no JavaScript gets no answer from the phone, so that a tool can be its companion. */
  private hear(push: Push): void {
    const script = push.app === this.front?.uuid ? this.front.script : undefined;
    if (!script) {
      this.early = [...this.early, { ...push, arrived: performance.now() }].slice(-MAX_EARLY_MESSAGES);
      return;
    }
    this.phone.connection.send(APP_MESSAGE, { kind: script.isAlive ? 'ack' : 'nack', transaction: push.transaction });
    script.receive(push.tuples);
  }
}
