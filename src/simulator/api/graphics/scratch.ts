import type { App } from '../../runtime/app.js';

/**
 * Runs `work` while blocks of these sizes are taken from the app's heap, as the firmware takes them to work in.
 * When they do not fit, it gives undefined without running it.
 */
export function withScratch<T>(app: App, sizes: readonly number[], work: () => T): T | undefined {
  const { ledger } = app.heap;
  const spans = sizes.map((size) => ledger.take(size));
  try {
    return spans.includes(undefined) ? undefined : work();
  } finally {
    for (const span of spans) if (span) ledger.give(span);
  }
}
