import { writeFile } from 'node:fs/promises';
import { errorCode, messageOf, PebbleError } from '../../errors.js';
import { explainFileError } from '../../system/files.js';

const MB = 1024 * 1024;
const MAX_ARCHIVE_MB = 2048;
const MAX_REPLY_MB = 4;
const SILENCE_LIMIT_MS = 30_000;

const REASONS: Record<string, string> = {
  ECONNREFUSED: 'the connection was refused',
  ECONNRESET: 'the connection was lost',
  UND_ERR_SOCKET: 'the connection was lost',
  UND_ERR_RES_CONTENT_LENGTH_MISMATCH: 'the connection was lost',
  ENOTFOUND: 'there is no such host',
  EAI_AGAIN: 'the host name could not be looked up',
};

export interface DownloadOptions {
  signal?: AbortSignal;
  /** `total` is unknown when the server does not say. */
  onProgress?(received: number, total: number | undefined): void;
  silenceLimitMs?: number;
}

/** The server answered, and has no such file. */
export class NotFoundError extends PebbleError {
  override name = 'NotFoundError';
}

/** Leaves out the query and password, which may be secret. */
export function displayUrl(url: URL): string {
  return url.origin + url.pathname;
}

function failure(url: URL, error: unknown): PebbleError {
  const cause = (error as Error).cause ?? error;
  const reason = REASONS[errorCode(cause) ?? ''] ?? messageOf(cause);
  return new PebbleError(`Cannot download ${displayUrl(url)}: ${reason}.`, {
    hint: 'Check the network and try again. --server names another server.',
    cause: error,
  });
}

async function* chunksOf(url: URL, limitMb: number, options: DownloadOptions): AsyncGenerator<Uint8Array> {
  const { signal, onProgress, silenceLimitMs = SILENCE_LIMIT_MS } = options;
  const request = new AbortController();
  const cancel = (): void => request.abort();
  const silence = new Error(`the server sent nothing for ${silenceLimitMs / 1000} s`);
  const timer = setTimeout(() => request.abort(silence), silenceLimitMs);
  signal?.addEventListener('abort', cancel);
  try {
    signal?.throwIfAborted();
    const { ok, status, headers, body } = await fetch(url, { signal: request.signal });
    // A storage bucket answers 403 for a file that it does not have.
    if (status === 404 || status === 403) {
      throw new NotFoundError(`The server has no ${displayUrl(url)} (HTTP ${status}).`, { hint: 'Check the address.' });
    }
    if (!ok || !body) throw new Error(`the server answered HTTP ${status}`);
    const total = Number(headers.get('content-length')) || undefined;
    let received = 0;
    for await (const chunk of body) {
      timer.refresh();
      received += chunk.length;
      if (Math.max(received, total ?? 0) > limitMb * MB) throw new Error(`it is larger than ${limitMb} MB`);
      onProgress?.(received, total);
      yield chunk;
    }
  } catch (error) {
    signal?.throwIfAborted();
    throw error instanceof PebbleError ? error : failure(url, error);
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener('abort', cancel);
    cancel();
  }
}

export async function downloadFile(url: URL, path: string, options: DownloadOptions): Promise<void> {
  try {
    await writeFile(path, chunksOf(url, MAX_ARCHIVE_MB, options));
  } catch (error) {
    throw explainFileError(error, 'save', displayUrl(url));
  }
}

export async function downloadText(url: URL, options: DownloadOptions): Promise<string> {
  const chunks: Uint8Array[] = [];
  for await (const chunk of chunksOf(url, MAX_REPLY_MB, options)) chunks.push(chunk);
  return Buffer.concat(chunks).toString('utf8');
}
