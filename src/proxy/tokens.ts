import { createHash } from 'node:crypto';
import { statSync } from 'node:fs';
import { messageOf, PebbleError, UsageError, type Warn } from '../errors.js';
import { isRecord, readJson } from '../system/json.js';

const MAX_REPLY_BYTES = 64 * 1024;
const ID_FIELDS = ['id', 'uid', 'user_id', 'sub'];
const FILE_HINT = 'It must be a JSON object from token to account name: {"a-long-random-token": "alice"}';

/** Gives a token's account, or undefined to refuse it. It throws when it cannot tell. */
export type CheckToken = (token: string, signal: AbortSignal) => Promise<string | undefined>;

// Looking up a hash takes a time that says nothing about the tokens.
const hashOf = (token: string): string => createHash('sha256').update(token).digest('base64');

function readTokens(file: string): Map<string, string> {
  const { value, locate, repeats } = readJson(file);
  if (!isRecord(value)) throw new PebbleError('This is not a file of tokens.', { where: { file }, hint: FILE_HINT });
  const accounts = Object.entries(value).map(([token, account]): [string, string] => {
    if (token !== '' && typeof account === 'string' && account !== '') return [hashOf(token), account];
    const message = token === '' ? 'A token is empty.' : 'This token has no account name.';
    throw new PebbleError(message, { where: locate([token]), hint: FILE_HINT });
  });
  // JSON keeps the last of two equal keys, which would sign the first holder in to another's account.
  const [repeat] = repeats?.() ?? [];
  if (repeat) {
    const hint = 'Give each account a token of its own.';
    throw new PebbleError('This token is in the file twice.', { where: repeat.later, hint });
  }
  return new Map(accounts);
}

/** Errors show the line at fault, which here would put a token into a log. */
function readTokensDiscreetly(file: string): Map<string, string> {
  try {
    return readTokens(file);
  } catch (error) {
    if (!(error instanceof PebbleError)) throw error;
    const { message, where, hint } = error;
    throw new PebbleError(message, { where: where && { ...where, excerpt: undefined }, hint });
  }
}

function stampOf(file: string): string {
  try {
    const { ctimeMs, size, ino } = statSync(file);
    return `${ctimeMs} ${size} ${ino}`;
  } catch {
    return 'absent';
  }
}

/** Checks tokens against a file, which is read again when it changes. A broken edit leaves the old tokens in force. */
export function tokensFromFile(file: string, warn: Warn): CheckToken {
  let stamp = stampOf(file);
  let accounts = readTokensDiscreetly(file);
  if (accounts.size === 0) warn({ message: 'There are no tokens yet, so nobody can connect.', where: { file } });
  return async (token) => {
    const current = stampOf(file);
    if (current !== stamp) {
      stamp = current;
      try {
        accounts = readTokensDiscreetly(file);
      } catch (error) {
        const { where } = error as PebbleError;
        warn({ message: messageOf(error), where, hint: 'The tokens that were read before stay in force.' });
      }
    }
    return accounts.get(hashOf(token));
  };
}

async function boundedText({ body }: Response): Promise<string> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of body ?? []) {
    size += chunk.length;
    if (size > MAX_REPLY_BYTES) throw new Error(`its reply is over ${MAX_REPLY_BYTES / 1024} KB`);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks).toString();
}

function accountIn(text: string): string | undefined {
  try {
    const reply = JSON.parse(text);
    const id = ID_FIELDS.map((field) => reply[field]).find((value) => value !== undefined);
    // Larger numbers are rounded when read, which could make two accounts one.
    return (typeof id === 'string' && id !== '') || Number.isSafeInteger(id) ? String(id) : undefined;
  } catch {
    return undefined;
  }
}

/** Asks an HTTP service whose token it is. */
export function tokensFromService(address: string, warn: Warn): CheckToken {
  const url = URL.canParse(address) ? new URL(address) : undefined;
  if (!url || !/^https?:$/.test(url.protocol) || url.username || url.password) {
    const hint = 'It starts with https:// or http://, and has no name or password in it.';
    throw new UsageError('The address of the service that checks tokens is not usable.', { hint });
  }
  return async (token, signal) => {
    if (!/^[!-~]+$/.test(token)) return undefined;
    const headers = { authorization: `Bearer ${token}`, accept: 'application/json' };
    // A redirect would take the token somewhere that the operator did not name.
    const response = await fetch(url, { headers, signal, redirect: 'manual' });
    if (!response.ok) {
      await response.body?.cancel();
      if (response.status < 500 && response.status !== 429) return undefined;
      throw new Error(`${url.host} answered ${response.status}`);
    }
    const account = accountIn(await boundedText(response));
    if (account === undefined) {
      const hint = `Its reply must be a JSON object with one of: ${ID_FIELDS.join(', ')}.`;
      warn({ message: `${url.host} accepted a token but named no account, so it was refused.`, hint });
    }
    return account;
  };
}
