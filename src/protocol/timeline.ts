import { after, Codec, type Decoded, list, named, Reader, repeated, sized, struct, times, union } from './codec.js';
import { endpoint } from './endpoint.js';
import { bytes, le, u8, uuid } from './fields.js';

const ATTRIBUTE_IDS = {
  title: 1,
  subtitle: 2,
  body: 3,
  tinyIcon: 4,
  smallIcon: 5,
  largeIcon: 6,
  cannedResponses: 8,
  shortTitle: 9,
  pinIcon: 10,
  locationName: 11,
  sender: 12,
  launchCode: 13,
  lastUpdated: 14,
  rankAway: 15,
  rankHome: 16,
  nameAway: 17,
  nameHome: 18,
  recordAway: 19,
  recordHome: 20,
  scoreAway: 21,
  scoreHome: 22,
  sportsGameState: 23,
  broadcaster: 24,
  headings: 25,
  paragraphs: 26,
  primaryColor: 27,
  backgroundColor: 28,
  secondaryColor: 29,
  appName: 30,
  displayRecurring: 31,
  shortSubtitle: 36,
  timestamp: 37,
  displayTime: 38,
  subtitleTemplate: 47,
  icon: 48,
} as const;

export type AttributeName = keyof typeof ATTRIBUTE_IDS;

const attribute = struct({ id: named(u8, ATTRIBUTE_IDS), data: sized(le.u16, bytes) });
const attributes = list(u8, attribute);

export type Attribute = Decoded<typeof attribute>;

const action = struct({
  id: u8,
  type: named(u8, { generic: 2, response: 3, dismiss: 4, http: 5, snooze: 6, openWatchApp: 7, remove: 9, openPin: 10 }),
  attributes,
});

export type TimelineAction = Decoded<typeof action>;

export const LAYOUTS = {
  genericPin: 1,
  calendarPin: 2,
  genericReminder: 3,
  genericNotification: 4,
  commNotification: 5,
  weatherPin: 6,
  sportsPin: 7,
} as const;

export const ITEM_FLAGS = { visible: 1, floating: 2, allDay: 4 } as const;

const itemHead = struct({
  id: uuid,
  /** The app of a pin; the pin of a reminder. */
  parent: uuid,
  time: le.u32,
  durationMinutes: le.u16,
  type: named(u8, { notification: 1, pin: 2, reminder: 3 }),
  flags: le.u16,
  layout: named(u8, LAYOUTS),
});
const itemCounts = struct({ size: le.u16, attributes: u8, actions: u8 });

export type TimelineItem = Decoded<typeof itemHead> & { attributes: Attribute[]; actions: TimelineAction[] };

/** A value of BlobDB's `pins`, `reminders` and `notifications` databases. */
export const timelineItem = new Codec<TimelineItem>(
  (reader) => {
    const head = itemHead.read(reader);
    const counts = itemCounts.read(reader);
    const body = new Reader(reader.take(counts.size));
    return {
      ...head,
      attributes: times(counts.attributes, () => attribute.read(body)),
      actions: times(counts.actions, () => action.read(body)),
    };
  },
  (item) => {
    const body = Buffer.concat([...item.attributes.map(attribute.encode), ...item.actions.map(action.encode)]);
    const counts = { size: body.length, attributes: item.attributes.length, actions: item.actions.length };
    return Buffer.concat([itemHead.encode(item), itemCounts.encode(counts), body]);
  },
);

const sliceSize = le.u16.as(
  (sizeWithOwnField) => sizeWithOwnField - 2,
  (size) => size + 2,
);

/** A value of BlobDB's `glances` database. A slice has `timestamp` (its expiry), `icon` and `subtitleTemplate`. */
export const appGlance = after(
  1,
  struct({ created: le.u32, slices: repeated(sized(sliceSize, after(0, attributes))) }),
);

export type AppGlance = Decoded<typeof appGlance>;

export const TIMELINE_ACTIONS = endpoint(11440, 'timeline actions', {
  toWatch: union(u8, { result: [0x11, { item: uuid, status: named(u8, { ack: 0, nack: 1 }), attributes }] }),
  fromWatch: union(u8, { invoke: [0x02, { item: uuid, action: u8, attributes }] }),
});
