import { PebbleError } from '../errors.js';

const MAX_INPUT_BYTES = 16 * 1024 * 1024;

export async function readStandardInput(): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of process.stdin as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size > MAX_INPUT_BYTES)
      throw new PebbleError('Standard input is over 16 MB.', { hint: 'Check what is piped in.' });
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}
