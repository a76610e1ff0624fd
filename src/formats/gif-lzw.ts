const MAX_CODE_BITS = 12;
const MAX_CODES = 1 << MAX_CODE_BITS;

/** Unpacks `count` indices from GIF's LZW. Undefined when the data is not valid or runs out. */
export function decodeLzw(indexBits: number, data: Buffer, count: number): Uint8Array | undefined {
  if (indexBits < 1 || indexBits > 8) return undefined;
  const clear = 1 << indexBits;
  const firstFree = clear + 2;
  const output = new Uint8Array(count);
  // Each code stands for a stretch of the output so far.
  const [starts, lengths] = [new Uint32Array(MAX_CODES), new Uint16Array(MAX_CODES)];
  let [next, codeBits, bit, written, previousLength] = [firstFree, indexBits + 1, 0, 0, 0];
  while (written < count) {
    if (bit + codeBits > 8 * data.length) return undefined;
    const window = data.readUIntLE(bit >> 3, Math.min(3, data.length - (bit >> 3)));
    const code = (window >> (bit & 7)) & ((1 << codeBits) - 1);
    bit += codeBits;
    if (code === clear) {
      [next, codeBits, previousLength] = [firstFree, indexBits + 1, 0];
      continue;
    }
    if (previousLength > 0 && next < MAX_CODES) {
      starts[next] = written - previousLength;
      lengths[next++] = previousLength + 1;
    }
    if (code === clear + 1 || code >= next) return undefined;
    previousLength = code < clear ? 1 : (lengths[code] as number);
    for (let offset = 0; offset < previousLength && written < count; offset++) {
      output[written++] = code < clear ? code : (output[(starts[code] as number) + offset] as number);
    }
    if (next >= 1 << codeBits && codeBits < MAX_CODE_BITS) codeBits++;
  }
  return output;
}
