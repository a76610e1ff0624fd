import { errorCode, messageOf, PebbleError } from '../errors.js';

/** One wait in a conversation, named so that its failure can say where things stopped. */
export interface Step {
  /** Completes "Timed out waiting for ...". */
  waitingFor: string;
  seconds: number;
  hint?: string;
}

/** The other end could not be reached, or went away. Connecting again may work. */
export class ConnectionError extends PebbleError {
  override name = 'ConnectionError';
}

export class TimeoutError extends ConnectionError {
  override name = 'TimeoutError';

  constructor(step: Step, peer: string, sawGarbage = false) {
    const garbage = sawGarbage ? ', in which it sent data that is not the Pebble Protocol' : '';
    const hint = `Gave up on ${peer} after ${step.seconds} s${garbage}.${step.hint ? `\n${step.hint}` : ''}`;
    super(`Timed out waiting for ${step.waitingFor}.`, { hint });
  }
}

export function connectionLost(step: Step, peer: string, reason: string): ConnectionError {
  return new ConnectionError(`Lost ${peer} while waiting for ${step.waitingFor}: ${reason}.`, {
    hint: 'Check that it is still running and in reach, then try again.',
  });
}

const NETWORK_FAULTS: Record<string, string> = {
  ECONNREFUSED: 'nothing is listening there',
  ECONNRESET: 'it reset the connection',
  EPIPE: 'it closed the connection',
  ENOTFOUND: 'there is no host of that name',
  EAI_AGAIN: 'its name could not be looked up',
  EHOSTUNREACH: 'there is no route to it',
  ENETUNREACH: 'its network cannot be reached',
  ETIMEDOUT: 'it does not answer',
};

export function networkFault(error: unknown): string {
  const code = errorCode(error) ?? '';
  if (code.startsWith('HPE_')) return 'its answer is not HTTP';
  return NETWORK_FAULTS[code] ?? messageOf(error).replace(/\.$/, '');
}
