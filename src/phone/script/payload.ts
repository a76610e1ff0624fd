import type { Payload } from '../guest/contract.js';

/** The largest HTTP response, or message on a WebSocket, that a script is given. */
export const MAX_RESPONSE_BYTES = 8 * 1024 * 1024;

export function contentOf({ content, binary }: Payload): Buffer | string {
  return binary ? Buffer.from(content, 'latin1') : String(content);
}
