// Sound, on watches that define PBL_SPEAKER. Volumes go from 0 to 100.
#pragma once

#include "libc.h"

#define SPEAKER_MAX_NOTES 256
#define SPEAKER_MAX_TRACKS 4
#define SPEAKER_MAX_SAMPLE_BYTES_TOTAL 16384

typedef enum {
  SpeakerWaveformSine,
  SpeakerWaveformSquare,
  SpeakerWaveformTriangle,
  SpeakerWaveformSawtooth,
  SpeakerWaveformCount,
} SpeakerWaveform;

/// Samples are signed and mono.
typedef enum {
  SpeakerPcmFormat_8kHz_8bit,
  SpeakerPcmFormat_16kHz_8bit,
  SpeakerPcmFormat_8kHz_16bit,
  SpeakerPcmFormat_16kHz_16bit,
  SpeakerPcmFormatCount,
} SpeakerPcmFormat;

typedef enum { SpeakerStatusIdle, SpeakerStatusPlaying, SpeakerStatusDraining } SpeakerStatus;

typedef enum {
  SpeakerFinishReasonDone,
  SpeakerFinishReasonStopped,
  SpeakerFinishReasonPreempted,
  SpeakerFinishReasonError,
} SpeakerFinishReason;

// PACKED is only this struct's tag, as in the official SDK.
typedef struct PACKED {
  uint8_t midi_note;  ///< 60 is middle C, and 0 is a rest.
  uint8_t waveform;   ///< A SpeakerWaveform
  uint16_t duration_ms;
  uint8_t velocity;  ///< Up to 127; 0 uses the overall volume.
  uint8_t reserved;
} SpeakerNote;

/// A recording that a track plays at each note's pitch.
typedef struct {
  const void *data;
  uint32_t num_bytes;
  SpeakerPcmFormat format;
  uint8_t base_midi_note;  ///< The pitch of the recording itself
  bool loop;
} SpeakerSample;

typedef struct {
  const SpeakerNote *notes;
  uint32_t num_notes;
  const SpeakerSample *sample;  ///< NULL uses each note's waveform.
} SpeakerTrack;

typedef void (*SpeakerFinishedCallback)(SpeakerFinishReason reason, void *context);

/// Starts one tone. Returns false if it cannot be played.
bool speaker_play_tone(uint16_t frequency_hz, uint32_t duration_ms, uint8_t volume, SpeakerWaveform waveform);
/// Starts a melody. Returns false if it cannot be played.
bool speaker_play_notes(const SpeakerNote *notes, uint32_t count, uint8_t volume);
/// Starts several melodies together. Returns false if they cannot be played.
bool speaker_play_tracks(const SpeakerTrack *tracks, uint32_t count, uint8_t volume);
/// Starts a stream of samples. Returns false if it cannot be opened.
bool speaker_stream_open(SpeakerPcmFormat format, uint8_t volume);
/// Queues samples. Returns how many bytes there was room for.
uint32_t speaker_stream_write(const void *samples, uint32_t size);
/// Ends the stream once what is queued has been played.
void speaker_stream_close(void);
/// Silences the speaker at once.
void speaker_stop(void);
/// Changes the volume of what is playing.
void speaker_set_volume(uint8_t volume);
/// Calls `callback` whenever a sound ends.
void speaker_set_finish_callback(SpeakerFinishedCallback callback, void *context);
/// Whether something is playing.
SpeakerStatus speaker_get_status(void);
/// Whether the watch's settings keep the speaker silent.
bool speaker_is_muted(void);

#ifdef PBL_SDK_FROZEN
#define speaker_get_status(...) _PBL_ABSENT
#define speaker_is_muted(...) _PBL_ABSENT
#define speaker_play_notes(...) _PBL_ABSENT
#define speaker_play_tone(...) _PBL_ABSENT
#define speaker_play_tracks(...) _PBL_ABSENT
#define speaker_set_finish_callback(...) _PBL_ABSENT
#define speaker_set_volume(...) _PBL_ABSENT
#define speaker_stop(...) _PBL_ABSENT
#define speaker_stream_close(...) _PBL_ABSENT
#define speaker_stream_open(...) _PBL_ABSENT
#define speaker_stream_write(...) _PBL_ABSENT
#endif
