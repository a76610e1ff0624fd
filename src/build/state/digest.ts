import { createHash } from 'node:crypto';

/** Names content. Anything but bytes is hashed as JSON. */
export function digest(content: unknown): string {
  const data = content instanceof Uint8Array ? content : JSON.stringify(content);
  return createHash('sha256').update(data).digest('hex').slice(0, 40);
}
