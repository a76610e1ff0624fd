import { toArrayBuffer, toPayload } from './bytes.js';
import type { SocketEvent, TaskId } from './contract.js';
import { defineStates, EventSource } from './events.js';
import { host, namedError, startTask } from './host.js';

const STATES = ['CONNECTING', 'OPEN', 'CLOSING', 'CLOSED'];
const [CONNECTING, OPEN, CLOSING, CLOSED] = [0, 1, 2, 3];
const NORMAL_CLOSURE = 1000;
const ABNORMAL_CLOSURE = 1006;

export class WebSocket extends EventSource {
  readonly url: string;
  readyState = CONNECTING;
  protocol = '';
  readonly extensions = '';
  readonly bufferedAmount = 0;
  /** There is no Blob here, so binary messages are always ArrayBuffers. */
  binaryType = 'arraybuffer';
  onopen = null;
  onmessage = null;
  onerror = null;
  onclose = null;

  readonly #task: TaskId;

  constructor(url: string, protocols?: string | string[]) {
    super();
    this.url = String(url);
    if (!/^wss?:\/\//i.test(this.url)) throw new SyntaxError(`"${url}" is not a ws:// or wss:// address.`);
    this.#task = startTask<SocketEvent>(
      (task) => host.openSocket(task, this.url, [protocols ?? []].flat().map(String)),
      (event) => this.#hear(event),
    );
  }

  send(data: unknown): void {
    if (this.readyState === CONNECTING) throw namedError('InvalidStateError', 'The WebSocket is not open yet.');
    const payload = toPayload(data, 'WebSocket.send()');
    if (this.readyState === OPEN) host.sendOnSocket(this.#task, payload);
  }

  close(code = NORMAL_CLOSURE, reason = ''): void {
    if (code !== NORMAL_CLOSURE && !(code >= 3000 && code <= 4999)) {
      throw namedError('InvalidAccessError', 'A close code must be 1000, or from 3000 to 4999.');
    }
    if (this.readyState >= CLOSING) return;
    host.closeSocket(this.#task, code, String(reason));
    this.readyState = CLOSING;
  }

  #hear(event: SocketEvent): void {
    if (event.type === 'message') {
      const { content, binary } = event.payload;
      this.dispatchEvent({ type: 'message', data: binary ? toArrayBuffer(content) : content });
    } else if (event.type === 'close') {
      this.readyState = CLOSED;
      this.dispatchEvent({ ...event, wasClean: event.code !== ABNORMAL_CLOSURE });
    } else {
      if (event.type === 'open') Object.assign(this, { readyState: OPEN, protocol: event.protocol });
      this.dispatchEvent({ type: event.type });
    }
  }
}

defineStates(WebSocket, STATES);
