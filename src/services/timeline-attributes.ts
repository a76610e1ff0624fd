import { le } from '../protocol/fields.js';
import type { Attribute, AttributeName } from '../protocol/timeline.js';
import { namedColors } from '../sdk/color-names.js';
import { nearest } from '../system/suggest.js';
import { utf8Prefix } from '../system/text.js';
import { iconHint, iconId } from './timeline-icons.js';
import type { TimelineInput } from './timeline-input.js';

type Encoder = (input: TimelineInput) => Buffer;

const OPAQUE = 0xc0;
const MAX_LIST_ITEMS = 32;

/** The firmware would cut at the same limit, but in mid-character. */
function cut(input: TimelineInput, typed: string, limit: number): Buffer {
  // The watch's fonts have é, but no accent to put on an e, which is how macOS often spells it.
  const value = typed.normalize();
  if (Buffer.byteLength(value) > limit) input.warn(`is cut to the ${limit} bytes that the watch keeps`);
  return utf8Prefix(value, limit);
}

function text(limit: number): Encoder {
  return (input) => cut(input, input.text(), limit);
}

function textList(limit: number): Encoder {
  return (input) =>
    cut(
      input,
      input
        .items(MAX_LIST_ITEMS)
        .map((item) => item.text())
        .join('\0'),
      limit,
    );
}

function choice(...names: string[]): Encoder {
  return (input) => Buffer.of(names.indexOf(input.oneOf(names)));
}

const time: Encoder = (input) => le.u32.encode(input.time());

const icon: Encoder = (input) => {
  const [uri, { appIcons }] = [input.text(), input.context];
  const id = iconId(uri, appIcons);
  if (id === undefined) throw input.error(`names "${uri}", which is not an icon`, iconHint(uri, appIcons));
  return le.u32.encode(id);
};

const color: Encoder = (input) => {
  const given = input.text().toLowerCase();
  if (/^#[\da-f]{6}$/.test(given)) {
    const bits = Buffer.from(given.slice(1), 'hex').reduce((packed, channel) => (packed << 2) | (channel >> 6), 0);
    return Buffer.of(OPAQUE | bits);
  }
  const colors = namedColors();
  const value = colors.get(given);
  if (value !== undefined) return Buffer.of(value);
  const guess = nearest(given, colors.keys());
  throw input.error(
    'is not a colour',
    guess ? `Did you mean "${guess}"?` : 'Write "#RRGGBB", or a name such as "red".',
  );
};

const line = text(64);

/** By key in the JSON: how it is encoded, and its name on the wire where that differs. */
const ATTRIBUTES = {
  title: [line],
  subtitle: [line],
  body: [text(512)],
  tinyIcon: [icon],
  smallIcon: [icon],
  largeIcon: [icon],
  shortTitle: [line],
  shortSubtitle: [line],
  locationName: [line],
  sender: [line],
  lastUpdated: [time],
  rankAway: [line],
  rankHome: [line],
  nameAway: [line],
  nameHome: [line],
  recordAway: [line],
  recordHome: [line],
  scoreAway: [line],
  scoreHome: [line],
  sportsGameState: [choice('pre-game', 'in-game')],
  broadcaster: [line],
  headings: [textList(128)],
  paragraphs: [textList(512)],
  primaryColor: [color],
  foregroundColor: [color, 'primaryColor'],
  secondaryColor: [color],
  backgroundColor: [color],
  displayRecurring: [choice('none', 'recurring')],
  displayTime: [choice('none', 'pin')],
  launchCode: [(input) => le.u32.encode(input.integer())],
  icon: [icon],
  subtitleTemplateString: [text(150), 'subtitleTemplate'],
} satisfies Record<string, [Encoder, AttributeName?]>;

export type AttributeKey = keyof typeof ATTRIBUTES;

export const ATTRIBUTE_KEYS = Object.keys(ATTRIBUTES) as AttributeKey[];

/** Encodes those of an object's keys that are `allowed`. The caller deals with the ones in `besides`. */
export function readAttributes(
  input: TimelineInput,
  allowed: readonly AttributeKey[],
  besides: readonly string[] = [],
): Attribute[] {
  const keys = input.keys([...allowed, ...besides]).filter((key): key is AttributeKey => !besides.includes(key));
  return keys.map((key) => {
    const [encode, id = key as AttributeName]: [Encoder, AttributeName?] = ATTRIBUTES[key];
    return { id, data: encode(input.at(key)) };
  });
}
