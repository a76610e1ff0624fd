import { existsSync, rmSync } from 'node:fs';
import { PebbleError } from '../errors.js';
import { readBytes, writeAtomically } from '../system/files.js';
import { isRecord } from '../system/json.js';
import { homePath } from './home.js';

const LOGIN_VERSION = 1;
const OWNER_ONLY = 0o600;

export const TOKEN_VARIABLES = ['PEBBLE_TOKEN', 'PEBBLE_FIREBASE_ID_TOKEN'] as const;

export interface Token {
  value: string;
  /** The variable or file that it came from. */
  source: string;
}

export function loginFile(): string {
  return homePath('login.json');
}

// Not readJson, whose errors would quote the token.
function storedToken(file: string): string {
  const text = readBytes(file).toString();
  let login: unknown;
  try {
    login = JSON.parse(text);
  } catch {
    login = undefined;
  }
  if (isRecord(login) && Number(login.version) > LOGIN_VERSION) {
    throw new PebbleError('This login is from a newer pebble.', { where: { file }, hint: 'Upgrade pebble.' });
  }
  if (isRecord(login) && typeof login.idToken === 'string') return login.idToken;
  throw new PebbleError('The stored login is damaged.', {
    where: { file },
    hint: 'Run `pebble login --id-token` again.',
  });
}

export function findToken(): Token | undefined {
  for (const source of TOKEN_VARIABLES) {
    const value = process.env[source]?.trim();
    if (value) return { value, source };
  }
  const file = loginFile();
  return existsSync(file) ? { value: storedToken(file), source: file } : undefined;
}

export function requireToken(): string {
  const token = findToken();
  if (token) return token.value;
  throw new PebbleError('The proxy needs a login, and there is none.', {
    hint: `Run \`pebble login --id-token TOKEN\`, or set ${TOKEN_VARIABLES[0]}. On the same network, --phone ADDRESS needs neither.`,
  });
}

export function saveToken(idToken: string): void {
  const text = `${JSON.stringify({ version: LOGIN_VERSION, idToken })}\n`;
  writeAtomically(loginFile(), text, { mode: OWNER_ONLY, durable: true });
}

/** Gives whether there was one. */
export function forgetToken(): boolean {
  const existed = existsSync(loginFile());
  rmSync(loginFile(), { force: true });
  return existed;
}
