// What an app's JavaScript, or a tool, puts on the watch's timeline through the phone.
import { PebbleError } from '../errors.js';
import { buildFor } from '../formats/pbw.js';
import { percentDecoded } from '../formats/percent-encoding.js';
import { normalizeUuid } from '../formats/uuid.js';
import { readGlanceSlices, setGlance } from '../services/glance.js';
import { pinUuid, readPin } from '../services/pin.js';
import { deletePin, insertPin, sendNotification } from '../services/timeline.js';
import type { AppIcons } from '../services/timeline-icons.js';
import { isRecord, parseJson } from '../system/json.js';
import type { PhoneContext } from './context.js';

function appIconsOf({ data, watch }: PhoneContext, app: string): AppIcons | undefined {
  const pbw = data.app(app);
  const icons = pbw && watch.platform && buildFor(pbw, watch.platform)?.layouts?.resources;
  return isRecord(icons) ? (icons as AppIcons) : undefined;
}

/** A tool names the pin's UUID and its app inside the JSON. A script's pins are its own app's. */
export async function putPin(phone: PhoneContext, json: string, scriptApp?: string): Promise<void> {
  const { value } = parseJson(json, 'the pin');
  const { id, guid, dataSource } = isRecord(value) ? value : ({} as Record<string, unknown>);
  const app = scriptApp ?? normalizeUuid(String(dataSource).replace(/^.*:/, ''));
  const uuid = (!scriptApp && normalizeUuid(String(guid))) || (id === undefined ? undefined : pinUuid(String(id)));
  if (!app || !uuid) throw new PebbleError(`The pin has no "${uuid ? 'dataSource' : 'id'}".`);
  await insertPin(phone.connection, readPin(value, { app, uuid, appIcons: appIconsOf(phone, app) }));
}

export async function removePin(phone: PhoneContext, uuid: string): Promise<void> {
  await deletePin(phone.connection, uuid);
}

/** `id` is the name that the app gave the pin. */
export function removePinNamed(phone: PhoneContext, id: string): Promise<void> {
  return removePin(phone, pinUuid(id));
}

/** Carries out a request to the timeline's web API, as the phone app does in that service's place. */
export function applyPinRequest(
  phone: PhoneContext,
  app: string,
  method: string,
  id: string,
  body: string,
): Promise<void> {
  return method === 'DELETE' ? removePinNamed(phone, percentDecoded(id).toString()) : putPin(phone, body, app);
}

export async function reloadGlance(phone: PhoneContext, app: string, slices: unknown): Promise<void> {
  const read = readGlanceSlices(slices, { appIcons: appIconsOf(phone, app) });
  await setGlance(phone.connection, app, read, phone.clock.unixSeconds);
}

export function notify(phone: PhoneContext, app: string, title: string, body: string): Promise<void> {
  return sendNotification(phone.connection, { title, body }, { app, time: phone.clock.unixSeconds });
}
