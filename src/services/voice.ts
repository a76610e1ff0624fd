import { EventEmitter } from 'node:events';
import type { Connection, Unsubscribe } from '../connection/connection.js';
import { AUDIO, NO_SPACE_BEFORE, type SpeexInfo, VOICE, type VoiceResult, type Word } from '../protocol/voice.js';

const CONFIDENCE = 100;

export interface VoiceSession {
  readonly id: number;
  /** The UUID of the app that asked; undefined when the firmware did. */
  readonly app?: string;
  readonly encoder?: SpeexInfo;
  readonly flags: number;
}

export interface VoiceEvents {
  /** The watch wants to dictate. Answer with `accept` or `refuse`. */
  'session-setup': [session: VoiceSession];
  /** One Speex frame. */
  'audio-frame': [session: VoiceSession, frame: Buffer];
  /** Once for each accepted session, whichever side ended it. Answer with `sendTranscription` or `sendFailure`. */
  'audio-stop': [session: VoiceSession, endedBy: 'watch' | 'host'];
}

/** The watch joins words with spaces, so punctuation is a word of its own that is marked to go without one. */
function wordsOf(sentence: string): Word[] {
  return sentence
    .normalize()
    .split(/\s+/)
    .flatMap((word) => {
      const [, stem, punctuation] = /^(.*?[^\p{P}])(\p{P}+)$/u.exec(word) ?? [];
      return stem ? [stem, NO_SPACE_BEFORE + punctuation] : word ? [word] : [];
    })
    .map((text) => ({ confidence: CONFIDENCE, text }));
}

/** The phone's side of dictation. The watch holds one session at a time. */
export class VoiceService extends EventEmitter<VoiceEvents> {
  private recording?: VoiceSession;
  private readonly subscriptions: Unsubscribe[];

  constructor(private readonly connection: Connection) {
    super();
    this.subscriptions = [
      connection.onPacket(VOICE, ({ session: id, flags, attributes }) => {
        this.recording = undefined;
        this.emit('session-setup', { id, flags, app: attributes.app, encoder: attributes.speex });
      }),
      connection.onPacket(AUDIO, (packet) => {
        const session = this.recording;
        // This also drops the watch's echo of our own stop.
        if (session?.id !== packet.session) return;
        if (packet.kind === 'stop') this.stopped(session, 'watch');
        else for (const frame of packet.frames) this.emit('audio-frame', session, frame);
      }),
    ];
  }

  accept(session: VoiceSession): void {
    this.recording = session;
    this.answerSetup(session, 'success');
  }

  refuse(session: VoiceSession, reason: Exclude<VoiceResult, 'success'>): void {
    this.answerSetup(session, reason);
  }

  /** Ends the recording from this side. It does nothing if that has already ended. */
  stopAudio(session: VoiceSession): void {
    if (this.recording !== session) return;
    this.connection.send(AUDIO, { kind: 'stop', session: session.id });
    this.stopped(session, 'host');
  }

  sendTranscription(session: VoiceSession, sentence: string): void {
    this.sendResult(session, 'success', [wordsOf(sentence)]);
  }

  sendFailure(session: VoiceSession, reason: Exclude<VoiceResult, 'success'>): void {
    this.sendResult(session, reason);
  }

  close(): void {
    for (const unsubscribe of this.subscriptions) unsubscribe();
  }

  private answerSetup({ flags }: VoiceSession, result: VoiceResult): void {
    this.connection.send(VOICE, { kind: 'setupResult', flags, sessionType: 'dictation', result });
  }

  private sendResult({ id, flags, app }: VoiceSession, result: VoiceResult, sentences?: Word[][]): void {
    this.connection.send(VOICE, {
      kind: 'dictationResult',
      flags,
      session: id,
      result,
      attributes: { app, sentences },
    });
  }

  private stopped(session: VoiceSession, endedBy: 'watch' | 'host'): void {
    this.recording = undefined;
    this.emit('audio-stop', session, endedBy);
  }
}
