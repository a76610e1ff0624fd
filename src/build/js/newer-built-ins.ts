const words = (text: string): ReadonlySet<string> => new Set(text.trim().split(/\s+/));

/** What came after ES5, or from browsers, and cannot be had by rewriting syntax. */
export const NEWER_GLOBALS = words(`
  AbortController AggregateError BigInt FinalizationRegistry Intl Map Promise Proxy Reflect Set Symbol TextDecoder
  TextEncoder URL URLSearchParams WeakMap WeakRef WeakSet fetch globalThis queueMicrotask structuredClone`);

export const NEWER_STATICS = words(`
  Array.from Array.fromAsync Array.of Math.acosh Math.asinh Math.atanh Math.cbrt Math.clz32 Math.cosh Math.expm1
  Math.fround Math.hypot Math.imul Math.log10 Math.log1p Math.log2 Math.sign Math.sinh Math.tanh Math.trunc
  Number.EPSILON Number.MAX_SAFE_INTEGER Number.MIN_SAFE_INTEGER Number.isFinite Number.isInteger Number.isNaN
  Number.isSafeInteger Number.parseFloat Number.parseInt Object.assign Object.entries Object.fromEntries
  Object.getOwnPropertyDescriptors Object.getOwnPropertySymbols Object.groupBy Object.hasOwn Object.is
  Object.setPrototypeOf Object.values String.fromCodePoint String.raw`);

/** Methods of strings and arrays. */
export const NEWER_METHODS = words(`
  at codePointAt copyWithin endsWith find findIndex findLast findLastIndex flat flatMap includes matchAll padEnd
  padStart repeat replaceAll startsWith toReversed toSorted toSpliced trimEnd trimStart`);

const either = (names: ReadonlySet<string>): string => [...names].join('|');
const MENTION = new RegExp(
  `\\b(async|${either(NEWER_GLOBALS)}|${either(NEWER_STATICS)})\\b|\\.(${either(NEWER_METHODS)})\\b`,
);

/** A quick look, so that most scripts need not be parsed. */
export function mayUseNewerBuiltIns(code: string): boolean {
  return MENTION.test(code);
}
