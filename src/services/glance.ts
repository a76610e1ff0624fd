import type { Connection } from '../connection/connection.js';
import { PebbleError } from '../errors.js';
import { le } from '../protocol/fields.js';
import { type Attribute, appGlance } from '../protocol/timeline.js';
import { BlobDbError, deleteBlob, insertBlob } from './blob-db.js';
import { readAttributes } from './timeline-attributes.js';
import { type TimelineContext, TimelineInput } from './timeline-input.js';

const MAX_SLICES = 8;
const NEVER_EXPIRES = 0;

export type GlanceSlice = Attribute[];

/** Checks and converts slices as Pebble.appGlanceReload takes them: `{layout: {icon, subtitleTemplateString}, expirationTime}`. */
export function readGlanceSlices(json: unknown, context: TimelineContext = {}): GlanceSlice[] {
  const input = new TimelineInput(json, context);
  return (Array.isArray(json) ? input : input.at('slices')).items(MAX_SLICES).map((slice) => {
    slice.keys(['layout', 'expirationTime']);
    const expiry = slice.at('expirationTime');
    const timestamp = le.u32.encode(expiry.isGiven ? expiry.time() : NEVER_EXPIRES);
    return [
      ...readAttributes(slice.at('layout'), ['icon', 'subtitleTemplateString']),
      { id: 'timestamp', data: timestamp },
    ];
  });
}

/** Replaces what the launcher shows under an installed app's name. No slices clears it. `created` is in Unix seconds. */
export async function setGlance(
  connection: Connection,
  app: string,
  slices: GlanceSlice[],
  created = Math.floor(Date.now() / 1000),
): Promise<void> {
  const insert = () => insertBlob(connection, 'glances', app, appGlance.encode({ created, slices }));
  try {
    await insert().catch(async (error) => {
      if (!(error instanceof BlobDbError) || (error.status !== 'badData' && error.status !== 'stale')) throw error;
      // The watch takes only a strictly newer glance, so a second one within a second needs the first out of the way.
      await deleteBlob(connection, 'glances', app);
      await insert();
    });
  } catch (error) {
    if (!(error instanceof BlobDbError) || error.status !== 'badDatabase') throw error;
    throw new PebbleError('This watch has no app glances.', {
      hint: 'They need firmware 4, which aplite does not have.',
    });
  }
}
