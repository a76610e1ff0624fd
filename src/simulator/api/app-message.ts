import { dictionary, type Tuple } from '../../protocol/app-message.js';
import { Mailbox, MESSAGE } from '../os/mailbox.js';
import { type Api, type ApiFunction, fn } from '../runtime/api.js';
import type { App } from '../runtime/app.js';
import { pointer, u32 } from '../runtime/c-types.js';
import { DictionaryCursor, ITERATOR } from './dictionary-cursor.js';

const LARGEST_MESSAGE = 8200;
/** What the firmware allocates beside each buffer. */
const [INBOX_OVERHEAD, OUTBOX_OVERHEAD] = [42, 46];

/** A handler is the address of an app's function, or a function of the firmware's own. */
type Handler = number | ((...words: number[]) => void);

interface Box {
  buffer: number;
  size: number;
  cursor: DictionaryCursor;
}

const NO_HANDLERS = { received: 0, dropped: 0, sent: 0, failed: 0 };

/** An app's inbox and outbox. */
export class Messages {
  handlers: Record<keyof typeof NO_HANDLERS, Handler> = { ...NO_HANDLERS };
  context = 0;
  private inbox: Box | undefined;
  private outbox: Box | undefined;
  private phase: 'idle' | 'writing' | 'sending' = 'idle';

  constructor(private readonly app: App) {
    app.on('cleanUp', () => this.close());
  }

  open(inboxSize: number, outboxSize: number): number {
    if (this.inbox || this.outbox) return MESSAGE.invalidState;
    this.outbox = this.allocate(outboxSize, OUTBOX_OVERHEAD, 'outbox');
    this.inbox = this.allocate(inboxSize, INBOX_OVERHEAD, 'inbox');
    if ((outboxSize > 0 && !this.outbox) || (inboxSize > 0 && !this.inbox)) {
      this.close();
      return MESSAGE.noMemory;
    }
    this.app.device.use(Mailbox).open(this.app, (tuples) => this.receive(tuples));
    return MESSAGE.ok;
  }

  deregister(): void {
    this.handlers = { ...NO_HANDLERS };
    this.context = 0;
  }

  /** The outbox's iterator, or an AppMessageResult. */
  begin(): DictionaryCursor | number {
    const { outbox } = this;
    if (this.phase === 'sending') return MESSAGE.busy;
    if (this.phase === 'writing' || !outbox) return MESSAGE.invalidState;
    this.phase = 'writing';
    outbox.cursor.beginWriting(outbox.buffer, outbox.size);
    return outbox.cursor;
  }

  send(): number {
    const { app, outbox } = this;
    if (this.phase === 'sending') return MESSAGE.busy;
    if (this.phase !== 'writing' || !outbox) return MESSAGE.invalidState;
    const size = outbox.cursor.endWriting();
    const tuples = size <= outbox.size && dictionary.tryDecode(Buffer.from(app.memory.readable(outbox.buffer, size)));
    if (!tuples) return MESSAGE.overflow;
    this.phase = 'sending';
    app.device.use(Mailbox).send(app, tuples, (result) => {
      this.phase = 'idle';
      if (result === MESSAGE.ok) this.tell('sent', outbox.cursor.address);
      else this.tell('failed', outbox.cursor.address, result);
    });
    return MESSAGE.ok;
  }

  private receive(tuples: Tuple[]): boolean {
    const { inbox } = this;
    const bytes = dictionary.encode(tuples);
    if (!inbox || bytes.length > inbox.size) {
      // The watch says "busy" for a message that does not fit, too.
      this.tell('dropped', MESSAGE.busy);
      return false;
    }
    this.app.memory.write(inbox.buffer, bytes);
    inbox.cursor.open(inbox.buffer, bytes.length);
    this.tell('received', inbox.cursor.address);
    return true;
  }

  private tell(event: keyof typeof NO_HANDLERS, ...words: number[]): void {
    const handler = this.handlers[event];
    if (typeof handler === 'number') this.app.notify(handler, ...words, this.context);
    else handler(...words);
  }

  private allocate(wanted: number, overhead: number, label: string): Box | undefined {
    const { app } = this;
    const size = Math.min(wanted, LARGEST_MESSAGE);
    const buffer = size && app.heap.allocateForFirmware(size + overhead, label);
    if (!buffer) return undefined;
    return { buffer, size, cursor: new DictionaryCursor(app, app.heap.lend(ITERATOR.size, 'DictionaryIterator')) };
  }

  private close(): void {
    for (const box of [this.inbox, this.outbox]) if (box) this.app.heap.free(box.buffer);
    [this.inbox, this.outbox] = [undefined, undefined];
  }
}

function register(event: keyof typeof NO_HANDLERS): ApiFunction {
  return fn([pointer], (handler, app) => {
    const { handlers } = app.use(Messages);
    const previous = handlers[event];
    handlers[event] = handler;
    return typeof previous === 'number' ? previous : 0;
  });
}

export const appMessageApi: Api = {
  app_message_open: fn([u32, u32], (inbox, outbox, app) => app.use(Messages).open(inbox, outbox)),
  app_message_inbox_size_maximum: fn([], () => LARGEST_MESSAGE),
  app_message_outbox_size_maximum: fn([], () => LARGEST_MESSAGE),
  app_message_register_inbox_received: register('received'),
  app_message_register_inbox_dropped: register('dropped'),
  app_message_register_outbox_sent: register('sent'),
  app_message_register_outbox_failed: register('failed'),
  app_message_deregister_callbacks: fn([], (app) => app.use(Messages).deregister()),
  app_message_get_context: fn([], (app) => app.use(Messages).context),
  app_message_set_context: fn([pointer], (context, app) => {
    const messages = app.use(Messages);
    const previous = messages.context;
    messages.context = context;
    return previous;
  }),
  app_message_outbox_begin: fn([pointer], (result, app) => {
    if (result === 0) return MESSAGE.invalidArguments;
    const cursor = app.use(Messages).begin();
    app.write(pointer, result, typeof cursor === 'number' ? 0 : cursor.address);
    return typeof cursor === 'number' ? cursor : MESSAGE.ok;
  }),
  app_message_outbox_send: fn([], (app) => app.use(Messages).send()),
};
