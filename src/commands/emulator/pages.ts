import { createInterface } from 'node:readline';
import type { Connection } from '../../connection/connection.js';
import { controlPageOf } from '../../emulator/launcher.js';
import { serveConfigPage } from '../../emulator/web/config-site.js';
import { answerIn } from '../../emulator/web/config-source.js';
import { openInBrowser } from '../../system/desktop.js';
import { print, printNote, printSuccess } from '../../ui/output.js';
import type { ConnectionFlags } from '../connection-choice.js';
import { askPhone, catchUpWithPhone, managedEmulator, withEmulator } from './link.js';

const PAGE_STEP = { waitingFor: 'the config page to be saved', seconds: 3600 };

interface PageFlags extends ConnectionFlags {
  port?: number;
  open: boolean;
}

interface ConfigFlags extends PageFlags {
  file?: string;
  response?: string;
}

export async function control(flags: PageFlags): Promise<void> {
  const emulator = await managedEmulator(flags);
  const url = await controlPageOf(emulator, flags.port);
  print(`The ${emulator.platform} emulator's control page: ${url}`);
  if (flags.open) openInBrowser(url);
}

/** The page's answer, or one that is pasted in because the page cannot reach this computer. */
async function answerFromPage(
  connection: Connection,
  url: string,
  flags: ConfigFlags,
  signal: AbortSignal,
): Promise<string> {
  const site = await serveConfigPage(url, flags);
  const answers = connection.emptyInbox<string>(signal).own(site.close);
  void site.answer.then((answer) => answers.push(answer));
  print(`The config page: ${site.url}`);
  if (!(flags.open && openInBrowser(site.url))) {
    printNote('Open it in a browser. If it ends at a pebblejs://close address, paste that here.');
    const lines = createInterface(process.stdin).on(
      'line',
      (line) => line.trim() && answers.push(answerIn(line.trim())),
    );
    answers.own(
      () => lines.close(),
      () => process.stdin.destroy(),
    );
  }
  return answers.during(() => answers.next(PAGE_STEP));
}

export function appConfig(flags: ConfigFlags): Promise<void> {
  return withEmulator(flags, async (connection, interrupted) => {
    const { url } = (await askPhone(connection, { kind: 'config', step: { kind: 'open' } }, 'config')).step;

    const text =
      flags.response === undefined
        ? await answerFromPage(connection, url, flags, interrupted)
        : answerIn(flags.response);
    connection.sendToPhone({ kind: 'config', step: text ? { kind: 'result', text } : { kind: 'cancel' } });
    await catchUpWithPhone(connection);
    if (text) printSuccess('The settings were sent to the app.');
    else print('The config page was closed without saving.');
  });
}
