import type { Connection, Unsubscribe } from '../connection/connection.js';
import { UsageError } from '../errors.js';
import { VoiceService } from '../services/voice.js';
import { print, printable, printNote } from '../ui/output.js';
import { type ConnectionFlags, withWatch } from './connect.js';
import { stayConnected } from './stay-connected.js';

/** An emulated microphone never hears the speaker fall silent, so the recording is ended for it. */
const LISTEN_MS = 4000;
const MAX_TEXT_BYTES = 600;
const FAILURES = { connectivity: 'serviceUnavailable', 'no-speech-detected': 'invalidResponse' } as const;

type DictationError = keyof typeof FAILURES | 'disabled';

function answerDictation(connection: Connection, text: string, error?: DictationError): Unsubscribe {
  const voice = new VoiceService(connection);
  let timer: NodeJS.Timeout | undefined;
  const report = () => print(error ? `Answered with the error "${error}".` : `Answered: ${printable(text)}`);
  voice.on('session-setup', (session) => {
    clearTimeout(timer);
    if (error === 'disabled') {
      voice.refuse(session, 'disabled');
      report();
      return;
    }
    voice.accept(session);
    timer = setTimeout(() => voice.stopAudio(session), LISTEN_MS);
  });
  voice.on('audio-stop', (session) => {
    clearTimeout(timer);
    if (error && error !== 'disabled') voice.sendFailure(session, FAILURES[error]);
    else voice.sendTranscription(session, text);
    report();
  });
  return () => {
    clearTimeout(timer);
    voice.close();
  };
}

export function transcribe(
  text: string | undefined,
  flags: ConnectionFlags & { error?: DictationError },
): Promise<void> {
  if (Boolean(text?.trim()) === Boolean(flags.error)) {
    throw new UsageError('Give either a text or --error.', { hint: 'For example: pebble transcribe "Hello, world."' });
  }
  if (Buffer.byteLength(text ?? '') > MAX_TEXT_BYTES) {
    throw new UsageError(`The text is over ${MAX_TEXT_BYTES} bytes, more than anyone dictates.`, {
      hint: 'Shorten it.',
    });
  }
  return withWatch(
    flags,
    async (session, interrupted) => {
      const { platform } = session.watch;
      if (platform && !platform.features.includes('MICROPHONE')) {
        throw new UsageError(`This watch is ${platform.name}, which has no microphone.`, {
          hint: 'Dictation needs basalt or later.',
        });
      }
      if (session.connection.phoneAnnouncedWatch && !session.isEmulated) {
        printNote('The phone answers dictation too, and the watch takes whichever answer comes first.');
      }
      const serving = stayConnected(session, interrupted, (connection) =>
        answerDictation(connection, text ?? '', flags.error),
      );
      printNote('Waiting for the watch to start dictation. Ctrl-C stops.');
      await serving;
    },
    { runsUntilStopped: true },
  );
}
