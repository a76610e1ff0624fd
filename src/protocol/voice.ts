import { after, type Decoded, list, named, sized, struct, union } from './codec.js';
import { bothWays, endpoint } from './endpoint.js';
import { bytes, fixedText, le, text, u8, uuid } from './fields.js';

export const APP_INITIATED = 1;

/** Starts a word that joins the one before it with no space, as punctuation does. */
export const NO_SPACE_BEFORE = '\b';

const speex = struct({
  version: fixedText(20),
  sampleRate: le.u32,
  bitRate: le.u16,
  bitstreamVersion: u8,
  frameSize: le.u16,
});
const word = struct({ confidence: u8, text: sized(le.u16, text) });
const sentences = after(1, list(u8, list(le.u16, word)));

export type SpeexInfo = Decoded<typeof speex>;
export type Word = Decoded<typeof word>;

export interface VoiceAttributes {
  /** Present when an app, not the firmware, began the session. */
  app?: string;
  speex?: SpeexInfo;
  sentences?: Word[][];
}

const ATTRIBUTE_IDS = { speex: 1, sentences: 2, app: 3 };
const rawAttributes = list(u8, struct({ id: named(u8, ATTRIBUTE_IDS), data: sized(le.u16, bytes) }));

const attributes = rawAttributes.as<VoiceAttributes>(
  (raw) => {
    const found: VoiceAttributes = {};
    for (const { id, data } of raw) {
      if (id === 'app') found.app = uuid.decode(data);
      if (id === 'speex') found.speex = speex.decode(data);
      if (id === 'sentences') found.sentences = sentences.decode(data);
    }
    return found;
  },
  (given) => {
    const raw: Decoded<typeof rawAttributes> = [];
    if (given.app) raw.push({ id: 'app', data: uuid.encode(given.app) });
    if (given.speex) raw.push({ id: 'speex', data: speex.encode(given.speex) });
    if (given.sentences) raw.push({ id: 'sentences', data: sentences.encode(given.sentences) });
    return raw;
  },
);

const RESULTS = {
  success: 0,
  serviceUnavailable: 1,
  timeout: 2,
  recognizerError: 3,
  invalidResponse: 4,
  disabled: 5,
  invalidMessage: 6,
} as const;

export type VoiceResult = keyof typeof RESULTS;

const result = named(u8, RESULTS);
const sessionType = named(u8, { dictation: 1, command: 2 });

export const VOICE = endpoint(11000, 'voice', {
  toWatch: union(u8, {
    setupResult: [1, { flags: le.u32, sessionType, result }],
    dictationResult: [2, { flags: le.u32, session: le.u16, result, attributes }],
  }),
  fromWatch: union(u8, { setup: [1, { flags: le.u32, sessionType, session: le.u16, attributes }] }),
});

/** Either side may stop the audio, and the watch echoes the other's stop. */
export const AUDIO = endpoint(
  10000,
  'audio',
  bothWays(
    union(u8, { frames: [2, { session: le.u16, frames: list(u8, sized(u8, bytes)) }], stop: [3, { session: le.u16 }] }),
  ),
);
