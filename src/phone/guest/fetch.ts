import { toArrayBuffer, toPayload } from './bytes.js';
import type { HttpOutcome, HttpRequest, HttpResponse } from './contract.js';
import { here, host, startTask } from './host.js';
import { headerIn } from './xml-http-request.js';

interface FetchOptions {
  method?: string;
  headers?: Record<string, unknown> | [string, unknown][];
  body?: unknown;
}

function responseOf(answer: HttpResponse): object {
  const bytes = (): Promise<string> => Promise.resolve(answer.content);
  const text = (): Promise<string> => bytes().then(host.decodeUtf8);
  return {
    ok: answer.status >= 200 && answer.status < 300,
    status: answer.status,
    statusText: answer.statusText,
    url: answer.url,
    headers: { get: (name: string) => headerIn(answer, name), has: (name: string) => headerIn(answer, name) !== null },
    text,
    json: () => text().then(JSON.parse),
    arrayBuffer: () => bytes().then(toArrayBuffer),
  };
}

/** The common part of the web's `fetch`: no streams, and no Request or Headers classes. */
export function fetch(url: unknown, { method = 'GET', headers = {}, body }: FetchOptions = {}): Promise<object> {
  host.warn('fetch() exists on Android, but not on an iPhone. XMLHttpRequest works on both.', here());
  return new Promise((resolve, reject) => {
    const request: HttpRequest = {
      method: method.toUpperCase(),
      url: String(url),
      headers: (Array.isArray(headers) ? headers : Object.entries(headers)).map(([name, value]) => [name, `${value}`]),
      body: body === undefined || body === null ? undefined : toPayload(body, 'fetch()'),
      binary: true,
      timeoutMs: 0,
    };
    const failure = new TypeError('Failed to fetch');
    startTask<HttpOutcome>(
      (task) => host.request(task, request),
      (outcome) => ('failure' in outcome ? reject(failure) : resolve(responseOf(outcome))),
    );
  });
}
