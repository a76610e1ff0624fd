import { btoa, toArrayBuffer, toPayload } from './bytes.js';
import type { HttpOutcome, HttpRequest, HttpResponse, TaskId } from './contract.js';
import { defineStates, EventSource } from './events.js';
import { cancelTask, host, namedError, startTask } from './host.js';

const STATES = ['UNSENT', 'OPENED', 'HEADERS_RECEIVED', 'LOADING', 'DONE'];
const [UNSENT, OPENED, HEADERS_RECEIVED, LOADING, DONE] = [0, 1, 2, 3, 4];

type OpenedRequest = Pick<HttpRequest, 'method' | 'url' | 'headers'>;

function parsedOrNull(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return null;
  }
}

export function headerIn(response: HttpResponse | undefined, name: unknown): string | null {
  return response?.headers.find(([known]) => known === String(name).toLowerCase())?.[1] ?? null;
}

export class XMLHttpRequest extends EventSource {
  readyState = UNSENT;
  status = 0;
  statusText = '';
  response: unknown = '';
  responseText = '';
  responseType = '';
  responseURL = '';
  timeout = 0;
  withCredentials = false;
  readonly upload = new EventSource();
  onreadystatechange = null;
  onload = null;
  onerror = null;

  #request: OpenedRequest | undefined;
  #answer: HttpResponse | undefined;
  #isAsynchronous = true;
  #forcesBytes = false;
  #task: TaskId | undefined;

  open(method: string, url: string, asynchronous: unknown = true, user?: string, password?: string): void {
    this.#reset();
    this.#isAsynchronous = Boolean(asynchronous);
    this.#request = { method: String(method).toUpperCase(), url: String(url), headers: [] };
    if (user) this.#request.headers.push(['Authorization', `Basic ${btoa(`${user}:${password ?? ''}`)}`]);
    this.#enter(OPENED);
  }

  setRequestHeader(name: string, value: unknown): void {
    this.#unsentRequest('setRequestHeader').headers.push([String(name), String(value)]);
  }

  /** Old scripts read binary data as text with the character set x-user-defined. */
  overrideMimeType(type: string): void {
    this.#forcesBytes = /x-user-defined/i.test(type);
  }

  send(body?: unknown): void {
    const opened = this.#unsentRequest('send');
    const hasBody = body !== undefined && body !== null && opened.method !== 'GET' && opened.method !== 'HEAD';
    const request: HttpRequest = {
      ...opened,
      body: hasBody ? toPayload(body, 'XMLHttpRequest.send()') : undefined,
      binary: this.responseType === 'arraybuffer' || this.#forcesBytes,
      timeoutMs: Number(this.timeout) || 0,
    };
    if (this.#isAsynchronous) {
      this.#task = startTask<HttpOutcome>(
        (task) => host.request(task, request),
        (outcome) => this.#finish(outcome),
      );
      this.dispatchEvent({ type: 'loadstart' });
      return;
    }
    const outcome = host.requestAndWait(request);
    this.#finish(outcome);
    if ('failure' in outcome) throw namedError(outcome.timedOut ? 'TimeoutError' : 'NetworkError', outcome.failure);
  }

  abort(): void {
    const wasUnderWay = this.#task !== undefined;
    this.#reset();
    if (wasUnderWay) this.#end('abort');
    if (this.readyState === DONE) this.readyState = UNSENT;
  }

  getResponseHeader(name: string): string | null {
    return headerIn(this.#answer, name);
  }

  getAllResponseHeaders(): string {
    return (this.#answer?.headers ?? []).map(([name, value]) => `${name}: ${value}\r\n`).join('');
  }

  #unsentRequest(method: string): OpenedRequest {
    if (this.#request && this.readyState === OPENED && this.#task === undefined) return this.#request;
    throw namedError('InvalidStateError', `XMLHttpRequest.${method}() must come after open() and before send().`);
  }

  #reset(): void {
    if (this.#task !== undefined) cancelTask(this.#task);
    this.#task = this.#answer = undefined;
    Object.assign(this, { status: 0, statusText: '', response: '', responseText: '', responseURL: '' });
  }

  #enter(state: number): void {
    this.readyState = state;
    this.dispatchEvent({ type: 'readystatechange' });
  }

  #end(type: string): void {
    this.#task = undefined;
    this.#enter(DONE);
    this.dispatchEvent({ type });
    this.dispatchEvent({ type: 'loadend' });
  }

  #finish(outcome: HttpOutcome): void {
    if ('failure' in outcome) {
      this.#end(outcome.timedOut ? 'timeout' : 'error');
      return;
    }
    const size = outcome.content.length;
    const steps = [
      () => Object.assign(this, { status: outcome.status, statusText: outcome.statusText, responseURL: outcome.url }),
      () => this.#enter(HEADERS_RECEIVED),
      () => this.#takeContent(outcome.content),
      () => this.#enter(LOADING),
      () => this.dispatchEvent({ type: 'progress', lengthComputable: true, loaded: size, total: size }),
      () => this.#end('load'),
    ];
    this.#answer = outcome;
    // Any listener may abort the request, or open the next.
    for (const step of steps) if (this.#answer === outcome) step();
  }

  #takeContent(content: string): void {
    if (this.responseType === 'arraybuffer') {
      this.response = toArrayBuffer(content);
      return;
    }
    this.responseText = content;
    this.response = this.responseType === 'json' ? parsedOrNull(content) : content;
  }
}

defineStates(XMLHttpRequest, STATES);
