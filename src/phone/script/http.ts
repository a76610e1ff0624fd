import { execFileSync } from 'node:child_process';
import { messageOf } from '../../errors.js';
import { packageFile } from '../../package-root.js';
import type { HttpOutcome, HttpRequest, HttpResponse } from '../guest/contract.js';
import { type NetworkPolicy, reachableUrl } from '../network.js';
import { contentOf, MAX_RESPONSE_BYTES } from './payload.js';

const DEFAULT_LIMIT_MS = 120_000;
/** The whole phone stands still while a synchronous request is under way. */
const BLOCKING_LIMIT_MS = 10_000;
const MAX_REDIRECTS = 20;
const REDIRECTS = [301, 302, 303, 307, 308];
/** Browsers ignore a script's value for these. */
const MANAGED_HEADERS = /^(content-length|connection|host|keep-alive|transfer-encoding|upgrade|expect)$/i;

async function follow(request: HttpRequest, policy: NetworkPolicy, signal: AbortSignal): Promise<Response> {
  const headers = new Headers(request.headers.filter(([name]) => !MANAGED_HEADERS.test(name)));
  let url = reachableUrl(request.url, 'http', policy);
  let sent = { method: request.method, body: request.body && contentOf(request.body) };
  for (let hops = 0; hops <= MAX_REDIRECTS; hops++) {
    // Redirects are followed here, so that the policy holds for each.
    const response = await fetch(url, { ...sent, headers, signal, redirect: 'manual' });
    const location = response.headers.get('location');
    if (!location || !REDIRECTS.includes(response.status)) return response;
    await response.body?.cancel();
    const next = reachableUrl(location, 'http', policy, url);
    if (next.origin !== url.origin) for (const secret of ['authorization', 'cookie']) headers.delete(secret);
    if (response.status === 303 || (response.status < 303 && sent.method === 'POST')) {
      sent = { method: 'GET', body: undefined };
    }
    url = next;
  }
  throw new Error('it redirects without end');
}

async function bodyOf(response: Response): Promise<Buffer> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of response.body ?? []) {
    size += chunk.length;
    if (size > MAX_RESPONSE_BYTES) throw new Error(`the answer is over ${MAX_RESPONSE_BYTES / 2 ** 20} MB`);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

function textOf(body: Buffer, contentType: string | null): string {
  const charset = /charset="?([\w-]+)/i.exec(contentType ?? '')?.[1];
  try {
    return new TextDecoder(charset).decode(body);
  } catch {
    return body.toString();
  }
}

async function answerOf(response: Response, binary: boolean): Promise<HttpResponse> {
  const { status, statusText, url, headers } = response;
  const body = await bodyOf(response);
  const content = binary ? body.toString('latin1') : textOf(body, headers.get('content-type'));
  return { status, statusText, url, headers: [...headers], content };
}

/** Makes a script's request. It never rejects. */
export async function performRequest(
  request: HttpRequest,
  policy: NetworkPolicy,
  cancelled?: AbortSignal,
): Promise<HttpOutcome> {
  const limitMs = request.timeoutMs > 0 ? Math.min(request.timeoutMs, DEFAULT_LIMIT_MS) : DEFAULT_LIMIT_MS;
  const stopper = new AbortController();
  const timer = setTimeout(() => stopper.abort(), limitMs);
  cancelled?.addEventListener('abort', () => stopper.abort());
  try {
    return await answerOf(await follow(request, policy, stopper.signal), request.binary);
  } catch (error) {
    const timedOut = stopper.signal.aborted;
    const cause = (error as Error).cause ?? error;
    const reason = messageOf(cause instanceof AggregateError ? cause.errors[0] : cause);
    return { timedOut, failure: timedOut ? `there was no answer within ${limitMs / 1000} s` : reason };
  } finally {
    clearTimeout(timer);
  }
}

/** For `open(method, url, false)`. Node cannot wait for the network, but it can wait for a process that does. */
export function performBlockingRequest(request: HttpRequest, policy: NetworkPolicy): HttpOutcome {
  const timeoutMs = Math.min(request.timeoutMs || BLOCKING_LIMIT_MS, BLOCKING_LIMIT_MS);
  try {
    const answer = execFileSync(process.execPath, [packageFile('dist', 'blocking-request.js')], {
      input: JSON.stringify({ request: { ...request, timeoutMs }, policy }),
      stdio: 'pipe',
      timeout: 2 * BLOCKING_LIMIT_MS,
      // JSON spells a control character with six.
      maxBuffer: 7 * MAX_RESPONSE_BYTES,
      windowsHide: true,
    });
    return JSON.parse(answer.toString());
  } catch (error) {
    return { failure: messageOf(error), timedOut: false };
  }
}
