import { UsageError } from '../errors.js';
import { readGlanceSlices, setGlance } from '../services/glance.js';
import type { JsonDocument } from '../system/json.js';
import { printSuccess, printWarning } from '../ui/output.js';
import { type ConnectionFlags, withWatch } from './connect.js';
import { readJsonArgument } from './json-argument.js';
import { publishedIcons, targetApp } from './target-app.js';

interface GlanceFlags extends ConnectionFlags {
  icon?: string;
  expires?: string;
  file?: string;
  clear?: boolean;
  appUuid?: string;
}

async function slicesAskedFor(subtitle: string | undefined, flags: GlanceFlags): Promise<Partial<JsonDocument>> {
  const { icon, expires, file, clear } = flags;
  if ([subtitle ?? icon, file, clear].filter((given) => given !== undefined).length !== 1) {
    throw new UsageError('What is the glance to show?', {
      hint: 'Give a subtitle or --icon, or else --file, or else --clear.',
    });
  }
  if (file !== undefined) return readJsonArgument(file);
  return { value: clear ? [] : [{ layout: { icon, subtitleTemplateString: subtitle }, expirationTime: expires }] };
}

export async function glance(subtitle: string | undefined, flags: GlanceFlags): Promise<void> {
  const { value, locate } = await slicesAskedFor(subtitle, flags);
  const app = targetApp(flags.appUuid);
  const slices = readGlanceSlices(value, { appIcons: publishedIcons(app), locate, warn: printWarning });
  await withWatch(flags, async (session) => {
    await setGlance(session.connection, app.uuid, slices, await session.now());
    printSuccess(slices.length > 0 ? 'The glance is set.' : 'The glance is cleared.');
  });
}
