import { print } from './output.js';

export interface Progress {
  /** Shows how far the step is, such as "40%". Only a terminal sees it. */
  update(detail: string): void;
  /** Prints other output without garbling the spinner. */
  interrupt(printing: () => void): void;
  stop(): void;
}

/** A spinner on a terminal, and one plain line in a pipe. */
export async function startProgress(title: string): Promise<Progress> {
  if (!process.stdout.isTTY || !process.stdout.columns) {
    print(title);
    return { update: () => {}, interrupt: (printing) => printing(), stop: () => {} };
  }
  const { default: ora } = await import('ora');
  const spinner = ora({ text: title, stream: process.stdout, discardStdin: false }).start();
  return {
    update(detail) {
      spinner.text = `${title} ${detail}`;
    },
    interrupt(printing) {
      spinner.clear();
      printing();
    },
    stop: () => void spinner.stop(),
  };
}
