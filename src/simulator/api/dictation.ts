import { utf8Prefix } from '../../system/text.js';
import { DICTATION, type Dictation, Voice } from '../os/voice.js';
import { type Api, type ApiFunction, fn } from '../runtime/api.js';
import type { App } from '../runtime/app.js';
import { bool, optional, pointer, u32 } from '../runtime/c-types.js';
import { Handle } from '../runtime/handles.js';

/** The session and the window that the firmware keeps with it. */
const SESSION_SIZE = 1284 + 2368;

class Session {
  readonly options = { confirm: true, showErrors: true };
  private running: Dictation | undefined;
  private destroyWhenDone = false;
  private text = 0;

  /** A `capacity` of 0 takes text of any length. */
  constructor(
    private readonly app: App,
    readonly address: number,
    private readonly capacity: number,
    private readonly callback: (status: number, text: number) => void,
  ) {
    app.once('ended', () => this.stop());
  }

  start(): number {
    const { app } = this;
    const done = (status: number, text?: string): void => void app.after(0, () => this.deliver(status, text));
    const dictation = { ...this.options, app: app.uuid, done };
    if (this.running || !app.device.use(Voice).start(dictation)) return DICTATION.internal;
    this.running = dictation;
    return DICTATION.success;
  }

  stop(): number {
    if (!this.running) return DICTATION.internal;
    this.app.device.use(Voice).cancel(this.running);
    this.running = undefined;
    return DICTATION.success;
  }

  destroy(): void {
    this.destroyWhenDone = true;
    if (this.running) return;
    this.app.heap.free(this.text);
    this.app.heap.free(this.address);
  }

  private deliver(status: number, text: string | undefined): void {
    const { heap, memory } = this.app;
    const bytes =
      text === undefined ? undefined : this.capacity ? utf8Prefix(text, this.capacity - 1) : Buffer.from(text);
    heap.free(this.text);
    this.text = bytes ? heap.lend(bytes.length + 1, 'transcription') : 0;
    if (bytes) memory.write(this.text, bytes);
    this.callback(status, this.text);
    this.running = undefined;
    if (this.destroyWhenDone) this.destroy();
  }
}

const SESSION = new Handle<Session>('DictationSession');

function option(name: keyof Session['options']): ApiFunction {
  return fn([optional(SESSION), bool], (session, enabled) => {
    if (session) session.options[name] = enabled;
  });
}

export const dictationApi: Api = {
  dictation_session_create: fn([u32, pointer, pointer], (capacity, callback, context, app) => {
    const { platform, surroundings } = app.device;
    if (callback === 0 || !surroundings.connected || !platform.features.includes('MICROPHONE')) return undefined;
    return SESSION.create(
      app,
      SESSION_SIZE + capacity,
      (address) =>
        new Session(app, address, capacity, (status, text) => app.call(callback, address, status, text, context)),
    );
  }),
  dictation_session_destroy: fn([optional(SESSION)], (session) => session?.destroy()),
  dictation_session_start: fn([optional(SESSION)], (session) => session?.start() ?? DICTATION.internal),
  dictation_session_stop: fn([optional(SESSION)], (session) => session?.stop() ?? DICTATION.internal),
  dictation_session_enable_confirmation: option('confirm'),
  dictation_session_enable_error_dialogs: option('showErrors'),
};
