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

const STOCK_ENTRIES = /^src.(pkjs.index|js.app)\.js$/;

function checkNoneIsMeant(session: Session, { entry, where }: JsRequest): void {
  const { workspace, manifest, root } = session;
  const wanted = entry && relative(root, entry);
  if (session.ranCommand && wanted && !STOCK_ENTRIES.test(wanted)) {
    throw new PebbleError(`The build script's commands did not make ${wanted}, so the app would have no JavaScript.`, {
      where,
      hint: 'Check what those commands printed, and where they write.',
    });
  }
  const [leftOut] = usualScripts(workspace, manifest);
  if (!leftOut) return;
  const message = `The app is built without JavaScript: the build script does not take ${relative(root, leftOut)}.`;
  session.warn({ message, where, hint: 'If the app needs it, add its folder to the scripts listed here.' });
}

function bundlePlan(session: Session, { files, entry, where }: JsRequest): JsPlan | undefined {
  const { workspace, manifest, root } = session;
  const named = [entry, manifest.entries.phone].filter((file) => file !== undefined);
  const guessed = files.length === 1 ? files[0] : usualEntry(workspace, manifest);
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
  const isPromised = session.skippedCommand && entry && !STOCK_ENTRIES.test(relative(session.root, entry));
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
