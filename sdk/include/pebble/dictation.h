// Speech to text, through the phone.
#pragma once

#include "libc.h"

#ifdef PBL_MICROPHONE
/// The first value on a watch with a microphone, else the second.
#define PBL_IF_MICROPHONE_ELSE(with_microphone, without) (with_microphone)
#else
#define PBL_IF_MICROPHONE_ELSE(with_microphone, without) (without)
#endif

typedef enum {
  DictationSessionStatusSuccess,
  DictationSessionStatusFailureTranscriptionRejected,
  DictationSessionStatusFailureTranscriptionRejectedWithError,
  DictationSessionStatusFailureSystemAborted,
  DictationSessionStatusFailureNoSpeechDetected,
  DictationSessionStatusFailureConnectivityError,
  DictationSessionStatusFailureDisabled,
  DictationSessionStatusFailureInternalError,
  DictationSessionStatusFailureRecognizerError,
} DictationSessionStatus;

typedef struct DictationSession DictationSession;

/// Copy the text if it must outlive the call.
typedef void (*DictationSessionStatusCallback)(DictationSession *session, DictationSessionStatus status, char *text,
                                               void *context);

/// A session that can be used many times, or NULL. A `buffer_size` of 0 allows text of any length.
DictationSession *dictation_session_create(uint32_t buffer_size, DictationSessionStatusCallback callback,
                                           void *context);
/// Frees a session, stopping it if need be.
void dictation_session_destroy(DictationSession *session);
/// Shows the dictation screen and starts listening.
DictationSessionStatus dictation_session_start(DictationSession *session);
/// Closes the dictation screen without a result.
DictationSessionStatus dictation_session_stop(DictationSession *session);
/// Sets whether the user must confirm the text. At first they must.
void dictation_session_enable_confirmation(DictationSession *session, bool enabled);
/// Sets whether the watch shows errors and retries by itself. At first it does.
void dictation_session_enable_error_dialogs(DictationSession *session, bool enabled);
