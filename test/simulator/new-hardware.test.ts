import assert from 'node:assert/strict';
import { test } from 'node:test';
import { buildApp, runApp } from './support.js';

const SOURCE = `#include <pebble.h>
#define SAY(...) APP_LOG(APP_LOG_LEVEL_INFO, __VA_ARGS__)
static int s_sounds;
static char s_samples[6000];
static void finished(SpeakerFinishReason reason, void *context) {
  SAY("finished %d", reason);
  static const SpeakerNote notes[] = {{.midi_note = 60, .duration_ms = 300}, {.midi_note = 62, .duration_ms = 200}};
  if (++s_sounds == 1) speaker_play_tracks((SpeakerTrack[]){{notes, 1}, {notes, 2}}, 2, 50);
  if (s_sounds != 2) return;
  speaker_stream_open(SpeakerPcmFormat_8kHz_8bit, 50);
  speaker_stream_write(s_samples, sizeof s_samples);
  SAY("room for %d", (int)speaker_stream_write(s_samples, sizeof s_samples));
  speaker_stream_close();
}
static void lit(bool on) { SAY("light %d", on); }
static void tapped(const Recognizer *recognizer, RecognizerEvent event) { SAY("tapped"); }
int main(void) {
  Window *window = window_create();
  window_attach_recognizer(window, tap_recognizer_create(tapped, NULL));
  window_stack_push(window, false);
  speaker_set_finish_callback(finished, NULL);
  bool first = speaker_play_tone(440, 1000, 50, SpeakerWaveformSine);
  bool second = speaker_play_tone(880, 1000, 50, SpeakerWaveformSine);
  SAY("played %d %d, status %d", first, second, speaker_get_status());
  backlight_service_subscribe(lit);
  light_enable_interaction();
  app_event_loop();
}`;

test('sounds and the backlight take their time, and a watch without a speaker refuses', async () => {
  const { pbw } = await buildApp({ 'src/c/main.c': SOURCE }, ['emery', 'gabbro']);
  const { logs, wait } = runApp(pbw, 'emery');
  const during = (milliseconds: number) => {
    wait(milliseconds);
    return logs.splice(0);
  };
  assert.deepEqual(during(1000), ['played 1 0, status 1', 'light 1']);
  assert.deepEqual(during(600), ['finished 0']);
  assert.deepEqual(during(1100), ['finished 0', 'room for 2192']);
  assert.deepEqual(during(200), ['finished 0']);
  assert.deepEqual(during(200), ['light 0']);
  assert.equal(runApp(pbw, 'gabbro').logs[0], 'played 0 0, status 0');
});
