import type { Duplex } from 'node:stream';
import type { WebSocket } from 'ws';
import { messageOf, type Warn } from '../errors.js';
import { fromPhone, toPhone } from '../protocol/developer.js';
import { CLOSE_CODES, type ProxyLimits } from './limits.js';
import type { CheckToken } from './tokens.js';

const TOKEN_OPCODES = [0x09, 0x19];

export interface Gate {
  checkToken: CheckToken;
  limits: ProxyLimits;
  warn: Warn;
}

function tokenIn(data: Buffer): string | undefined {
  const message = toPhone.tryDecode(data);
  return message && 'token' in message ? message.token : undefined;
}

/** Waits for a new client's token and answers it. All else that the client sends until then is dropped. */
export function admit(socket: WebSocket, raw: Duplex, gate: Gate, onAdmitted: (account: string) => void): void {
  const { checkToken, limits, warn } = gate;
  const waiting = new AbortController();
  const turnAway = (code: number, reason: string) => {
    waiting.abort();
    socket.close(code, reason);
  };
  let isChecking = false;
  const timer = setTimeout(() => {
    if (!isChecking) return turnAway(CLOSE_CODES.refused, 'No token came in time');
    warn({ message: `A token could not be checked within ${limits.authenticationSeconds} s.` });
    turnAway(CLOSE_CODES.tryLater, 'The token could not be checked in time');
  }, limits.authenticationSeconds * 1000);
  waiting.signal.addEventListener('abort', () => clearTimeout(timer));

  let received = 0;
  const count = (chunk: Buffer) => {
    received += chunk.length;
    if (received > limits.anonymousBytes) socket.terminate();
  };
  const onClose = () => waiting.abort();

  const answer = (account: string | undefined) => {
    if (waiting.signal.aborted || socket.readyState !== socket.OPEN) return;
    socket.send(fromPhone.encode({ kind: 'authenticated', succeeded: account !== undefined }));
    if (account === undefined) return turnAway(CLOSE_CODES.refused, 'The token was refused');
    clearTimeout(timer);
    raw.off('data', count);
    socket.off('close', onClose);
    onAdmitted(account);
  };
  const cannotTell = (error: unknown) => {
    if (waiting.signal.aborted) return;
    warn({ message: `A token could not be checked: ${messageOf((error as Error).cause ?? error)}.` });
    turnAway(CLOSE_CODES.tryLater, 'The token could not be checked');
  };
  const onMessage = (data: Buffer, binary: boolean) => {
    if (!binary || !TOKEN_OPCODES.includes(data[0] ?? 0)) return;
    socket.off('message', onMessage);
    isChecking = true;
    const token = tokenIn(data);
    const checked = token ? checkToken(token, waiting.signal) : Promise.resolve(undefined);
    // Messages that came along with the token are taken one a turn, and must not be mistaken for later ones.
    checked.then((account) => afterBacklog(socket, () => answer(account)), cannotTell);
  };
  raw.on('data', count);
  socket.on('message', onMessage).on('close', onClose);
}

/** Calls back once two turns of the event loop have brought no message. */
function afterBacklog(socket: WebSocket, callback: () => void): void {
  let quietTurns = 0;
  const disturb = () => {
    quietTurns = 0;
  };
  const look = () => {
    if (++quietTurns <= 2) return void setImmediate(look);
    socket.off('message', disturb);
    callback();
  };
  socket.on('message', disturb);
  look();
}
