/** The bytes that part of a URL stands for. As in browsers, a stray "%" stays. */
export function percentDecoded(text: string): Buffer {
  const byteFor = (_: string, hex: string): string => String.fromCharCode(Number.parseInt(hex, 16));
  const escaped = Buffer.from(text).toString('latin1');
  return Buffer.from(escaped.replace(/%([\da-f]{2})/gi, byteFor), 'latin1');
}
