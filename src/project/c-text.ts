const COMMENT_OR_LITERAL =
  /\/\/[^\n]*|\/\*[\s\S]*?(?:\*\/|$(?![\s\S]))|"(?:[^"\\\n]|\\[\s\S])*"?|'(?:[^'\\\n]|\\.)*'?/g;

const blanked = (text: string): string => text.replace(/[^\n]/g, ' ');

/** C source with its comments turned to spaces, so that every offset stays the same. */
export function withoutComments(text: string): string {
  return text.replace(COMMENT_OR_LITERAL, (piece) => (piece.startsWith('/') ? blanked(piece) : piece));
}

/** The same, and without what is in its strings, except for the names of headers. */
export function codeOnly(text: string): string {
  return text.replace(COMMENT_OR_LITERAL, (piece) => (/^"\w+\.h"$/.test(piece) ? piece : blanked(piece)));
}

/** C is read for its names and line numbers, so a stray byte in a comment does no harm. */
export function decodeC(bytes: Uint8Array): string {
  return new TextDecoder().decode(bytes).replace(/\r\n?/g, '\n');
}
