import { basename, relative } from 'node:path';
import { PebbleError, type SourceLocation } from '../../errors.js';
import { BUNDLED_SCRIPT, plainScripts, usualEntry, usualScripts } from '../layout.js';
import type { JsPlan } from '../project.js';
import type { Session } from './session.js';

/** What a build script says about the phone's JavaScript. */
export interface JsRequest {
  files: readonly string[];
  entry?: string;
  where: SourceLocation;
}

/**
 * Stock scripts name an entry in the usual folders even when the app has no JavaScript. Any other entry was put
 * there on purpose.
 */
function isEntryMeant({ root, ranCommand }: Session, entry: string | undefined): entry is string {
  const stock = ranCommand ? /^src.(pkjs.index|js.app)\.js$/ : /^src.(pkjs|js)\b/;
  return entry !== undefined && !stock.test(relative(root, entry));
}

function checkNoneIsMeant(session: Session, { entry, where }: JsRequest): void {
  const { workspace, manifest, root } = session;
  const hasEntry = entry !== undefined && workspace.isFile(entry);
  if (!hasEntry && isEntryMeant(session, entry)) {
    throw new PebbleError(`Nothing has made ${relative(root, entry)}, so the app would have no JavaScript.`, {
      where,
      hint: 'Run the step that generates it, or check where that step writes.',
    });
  }
  const [leftOut] = hasEntry ? [entry] : usualScripts(workspace, manifest);
  if (!leftOut) return;
  const message = `The app is built without JavaScript: the build script does not take ${relative(root, leftOut)}.`;
  session.warn({ message, where, hint: 'If the app needs it, add its folder to the scripts listed here.' });
}

function bundlePlan(session: Session, { files, entry, where }: JsRequest): JsPlan | undefined {
  const { workspace, manifest, root } = session;
  const named = [entry, manifest.entries.phone].filter((file) => file !== undefined);
  const [only] = files.length === 1 ? files : [];
  const guessed = only && basename(only) === BUNDLED_SCRIPT ? only : (usualEntry(workspace, manifest) ?? only);
  const found = named.length > 0 ? named.find((file) => workspace.isFile(file)) : guessed;
  if (found) return { kind: 'bundle', entry: found };
  if (session.skippedCommand && named[0]) return { kind: 'bundle', entry: named[0] };
  const listed = files.slice(0, 5).map((file) => relative(root, file));
  throw new PebbleError(`The JavaScript's entry, ${relative(root, named[0] ?? 'src/pkjs/index.js')}, does not exist.`, {
    where,
    hint: `Make it, or name another script as the entry. The scripts are: ${listed.join(', ')}.`,
  });
}

export function planJs(session: Session, request: JsRequest): JsPlan | undefined {
  const { workspace, manifest } = session;
  const { files, entry, where } = request;
  // Commands that were not run have made nothing yet.
  const isPromised = session.skippedCommand && isEntryMeant(session, entry);
  if (files.length === 0 && !isPromised) return void checkNoneIsMeant(session, request);
  const main = files.find((file) => basename(file) === BUNDLED_SCRIPT);
  if (manifest.multiJs) return bundlePlan(session, request);
  if (main) return { kind: 'scripts', files: workspace.divert(main), extras: files.filter((file) => file !== main) };
  const isModular = entry !== undefined && workspace.isFile(entry);
  session.warn({
    message: `Phones run only ${BUNDLED_SCRIPT}, which this project lacks, so it is made from the scripts that it has.`,
    where,
    hint: `The official SDK would build an app whose JavaScript never runs. Set "enableMultiJS" to true in ${basename(manifest.file)}.`,
  });
  return isModular ? { kind: 'bundle', entry } : plainScripts(files);
}
