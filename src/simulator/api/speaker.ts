import { Speaker, STREAM_BUFFER_BYTES } from '../os/speaker.js';
import { type Api, fn } from '../runtime/api.js';
import type { App } from '../runtime/app.js';
import { pointer, struct, u8, u16, u32 } from '../runtime/c-types.js';
import { AppFault } from '../runtime/fault.js';

const LONGEST_TONE_MS = 10_000;
const [MOST_NOTES, MOST_TRACKS, MOST_SAMPLE_BYTES, LAST_WAVEFORM] = [256, 4, 16_384, 3];
/** By SpeakerPcmFormat. */
const BYTES_PER_MS = [8, 16, 16, 32];

const NOTE = struct({ pitch: u8, waveform: u8, milliseconds: u16, velocity: u8, reserved: u8 });
const TRACK = struct({ notes: pointer, count: u32, sample: pointer });
const SAMPLE = struct({ data: pointer, size: u32 });

/** The firmware ends an app that breaks one of these limits. */
function requireWithin(what: string, value: number, least: number, most: number): void {
  if (value < least || value > most) throw new AppFault(`Out of range: ${what} is ${value}, not ${least} to ${most},`);
}

function melodyMs(app: App, notes: number, count: number): number {
  requireWithin('the number of notes', count, 1, MOST_NOTES);
  return Array.from({ length: count }, (_, index) => app.read(NOTE, notes + index * NOTE.size)).reduce(
    (sum, { milliseconds }) => sum + milliseconds,
    0,
  );
}

function playTracks(address: number, count: number, app: App): boolean {
  if (address === 0 || count === 0) return false;
  requireWithin('the number of tracks', count, 1, MOST_TRACKS);
  const tracks = Array.from({ length: count }, (_, index) => app.read(TRACK, address + index * TRACK.size));
  const sampleBytes = tracks.reduce((sum, { sample }) => sum + (sample && app.read(SAMPLE, sample).size), 0);
  requireWithin("the samples' size", sampleBytes, 0, MOST_SAMPLE_BYTES);
  return app.use(Speaker).play(Math.max(1, ...tracks.map((track) => melodyMs(app, track.notes, track.count))));
}

export const speakerApi: Api = {
  speaker_play_tone: fn([u16, u32, u8, u8], (_frequency, milliseconds, _volume, waveform, app) => {
    requireWithin('the waveform', waveform, 0, LAST_WAVEFORM);
    return app.use(Speaker).play(Math.min(milliseconds, LONGEST_TONE_MS));
  }),
  speaker_play_notes: fn(
    [pointer, u32],
    (notes, count, app) => notes !== 0 && count > 0 && app.use(Speaker).play(Math.max(1, melodyMs(app, notes, count))),
  ),
  speaker_play_tracks: fn([pointer, u32], playTracks),
  speaker_stream_open: fn([u8], (format, app) => app.use(Speaker).openStream(BYTES_PER_MS[format] ?? 32)),
  speaker_stream_write: fn([pointer, u32], (samples, size, app) => {
    if (samples === 0 || size === 0) return 0;
    requireWithin('the size', size, 1, STREAM_BUFFER_BYTES);
    app.memory.readable(samples, size);
    return app.use(Speaker).write(size);
  }),
  speaker_stream_close: fn([], (app) => app.use(Speaker).closeStream()),
  speaker_stop: fn([], (app) => app.use(Speaker).stop()),
  speaker_set_volume: fn([], () => {}),
  speaker_set_finish_callback: fn([pointer, pointer], (callback, context, app) => {
    app.use(Speaker).onFinish = { callback, context };
  }),
  speaker_get_status: fn([], (app) => app.use(Speaker).status),
  speaker_is_muted: fn([], () => false),
};
