// A pin in the JSON of the timeline web API, as the items that the watch stores.
import { createHash, randomUUID } from 'node:crypto';
import { uuidFromBytes, uuidToBytes } from '../formats/uuid.js';
import type { TimelineAction, TimelineItem } from '../protocol/timeline.js';
import { ATTRIBUTE_KEYS, readAttributes } from './timeline-attributes.js';
import { type TimelineContext, TimelineInput } from './timeline-input.js';

export const MAX_REMINDERS = 3;
const MAX_ACTIONS = 16;
const DNS_NAMESPACE = '6ba7b810-9dad-11d1-80b4-00c04fd430c8';

const PIN_KEYS = [
  'id',
  'time',
  'duration',
  'layout',
  'actions',
  'reminders',
  'createNotification',
  'updateNotification',
];
/** What the web API and the tools add to a pin. */
const ENVELOPE_KEYS = ['guid', 'createTime', 'updateTime', 'topicKeys', 'source', 'dataSource'];
/** The phone carries these out. The watch only shows the action's title. */
const HTTP_KEYS = [
  'url',
  'method',
  'headers',
  'bodyText',
  'bodyJSON',
  'successText',
  'successIcon',
  'failureText',
  'failureIcon',
];

const LAYOUTS_FOR = {
  pin: ['genericPin', 'calendarPin', 'weatherPin', 'sportsPin'],
  reminder: ['genericReminder'],
  notification: ['genericNotification', 'commNotification'],
} as const;

export interface Pin {
  pin: TimelineItem;
  reminders: TimelineItem[];
  /** From `createNotification`. */
  notification?: TimelineItem;
}

export interface PinContext extends TimelineContext {
  /** The UUID of the app that the pin belongs to. */
  app: string;
  /** The pin's own UUID: see `pinUuid`. */
  uuid: string;
}

/** A version 5 UUID. */
function uuidOfName(namespace: string, name: string): string {
  const hash = createHash('sha1').update(uuidToBytes(namespace)).update(name).digest();
  hash[6] = (hash.readUInt8(6) & 0x0f) | 0x50;
  hash[8] = (hash.readUInt8(8) & 0x3f) | 0x80;
  return uuidFromBytes(hash);
}

/** The UUID that the official tool gives the pin with this id, so that either tool can replace or delete it. */
export function pinUuid(id: string): string {
  return uuidOfName(DNS_NAMESPACE, `${id}.pin.developer.getpebble.com`);
}

export function reminderUuid(pin: string, index: number): string {
  return uuidOfName(pin, `reminder ${index}`);
}

type Action = Omit<TimelineAction, 'id'>;

function plainAction(type: Action['type'], title: string): Action {
  return { type, attributes: [{ id: 'title', data: Buffer.from(title) }] };
}

function readAction(input: TimelineInput): Action {
  const type = input.at('type').oneOf(['openWatchApp', 'http']);
  input.at('title').text();
  const attributes = readAttributes(input, ['title', 'launchCode'], ['type', ...HTTP_KEYS]);
  return { type: type === 'http' ? 'generic' : type, attributes };
}

function itemOf(
  layout: TimelineInput,
  head: Pick<TimelineItem, 'id' | 'parent' | 'time'> & { type: keyof typeof LAYOUTS_FOR },
  actions: readonly Action[],
): TimelineItem {
  return {
    ...head,
    durationMinutes: 0,
    flags: 0,
    layout: layout.at('type').oneOf(LAYOUTS_FOR[head.type]),
    attributes: readAttributes(layout, ATTRIBUTE_KEYS, ['type']),
    actions: actions.map((action, id) => ({ ...action, id })),
  };
}

const DISMISS = plainAction('dismiss', 'Dismiss');

/** Checks a pin, and converts it. An error names the key at fault. */
export function readPin(json: unknown, context: PinContext): Pin {
  const input = new TimelineInput(json, context);
  const { app, uuid } = context;
  input.keys([...PIN_KEYS, ...ENVELOPE_KEYS]);
  const actions = [...input.at('actions').items(MAX_ACTIONS).map(readAction), plainAction('remove', 'Remove')];
  const pin = itemOf(
    input.at('layout'),
    { id: uuid, parent: app, time: input.at('time').time(), type: 'pin' },
    actions,
  );
  if (input.at('duration').isGiven) pin.durationMinutes = input.at('duration').integer(0xffff);

  const alertActions = [DISMISS, plainAction('openPin', 'More')];
  const reminders = input
    .at('reminders')
    .items(MAX_REMINDERS)
    .map((reminder, index) => {
      reminder.keys(['time', 'layout']);
      const head = { id: reminderUuid(uuid, index), parent: uuid, time: reminder.at('time').time() };
      return itemOf(reminder.at('layout'), { ...head, type: 'reminder' }, alertActions);
    });
  const created = input.at('createNotification');
  if (!created.isGiven) return { pin, reminders };
  const head = { id: randomUUID(), parent: uuid, time: Math.floor(Date.now() / 1000) };
  return {
    pin,
    reminders,
    notification: itemOf(created.at('layout'), { ...head, type: 'notification' }, alertActions),
  };
}

/** A notification of its own, from the keys of a layout: `title`, `body`, `tinyIcon` and so on. */
export function readNotification(
  layout: object,
  context: TimelineContext & { app: string; time: number },
): TimelineItem {
  const input = new TimelineInput({ type: 'genericNotification', ...layout }, context);
  return itemOf(input, { id: randomUUID(), parent: context.app, time: context.time, type: 'notification' }, [DISMISS]);
}
