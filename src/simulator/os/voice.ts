import { APP_INITIATED, AUDIO, NO_SPACE_BEFORE, VOICE, type VoiceResult, type Word } from '../../protocol/voice.js';
import type { Timer } from '../device/clock.js';
import { BUTTONS, type Device } from '../device/device.js';
import { PhoneLink } from '../link/phone-link.js';
import { type Overlay, Overlays } from './overlays.js';

/** DictationSessionStatus. */
export const DICTATION = {
  success: 0,
  rejected: 1,
  noSpeech: 4,
  noConnection: 5,
  disabled: 6,
  internal: 7,
  recognizer: 8,
} as const;

const FAILURES: Partial<Record<VoiceResult | number, number>> = {
  serviceUnavailable: DICTATION.noConnection,
  timeout: DICTATION.noConnection,
  disabled: DICTATION.disabled,
  invalidResponse: DICTATION.noSpeech,
  recognizerError: DICTATION.recognizer,
};
const SPEEX = { version: '1.2rc1', sampleRate: 16_000, bitRate: 9800, bitstreamVersion: 4, frameSize: 320 };
const [SETUP_LIMIT_MS, RECORDING_LIMIT_MS, RESULT_LIMIT_MS, ERROR_SHOWN_MS] = [8000, 15_000, 15_000, 2000];

export interface Dictation {
  app: string;
  confirm: boolean;
  showErrors: boolean;
  done(status: number, text?: string): void;
}

function sentenceText(words: readonly Word[]): string {
  return words
    .map(({ text }) => (text.startsWith(NO_SPACE_BEFORE) ? text.slice(1) : ` ${text}`))
    .join('')
    .trimStart();
}

/** Holds one dictation at a time with the phone. There is no microphone, so no audio is sent. */
export class Voice {
  private current: Dictation | undefined;
  private session = 0;
  private recording = false;
  private overlay: Overlay | undefined;
  private timer: Timer | undefined;
  private readonly link: PhoneLink;

  constructor(private readonly device: Device) {
    this.link = device.use(PhoneLink);
    this.link.serve(AUDIO, ({ kind, session }) => kind === 'stop' && session === this.session && this.stopRecording());
    this.link.serve(VOICE, (packet) => {
      if (!this.current || (packet.kind === 'dictationResult' && packet.session !== this.session)) return;
      if (packet.result !== 'success') this.fail(FAILURES[packet.result] ?? DICTATION.internal);
      else if (packet.kind === 'setupResult') this.record();
      else this.transcribed(sentenceText(packet.attributes.sentences?.[0] ?? []));
    });
  }

  /** False while another dictation is going on. */
  start(dictation: Dictation): boolean {
    if (this.current) return false;
    this.current = dictation;
    this.session = (this.session % 0xffff) + 1;
    this.enter('Dictation', 'Waiting for the phone.\nAnswer with pebble transcribe.', SETUP_LIMIT_MS, () =>
      this.fail(DICTATION.noConnection),
    );
    const attributes = { app: dictation.app, speex: SPEEX };
    this.link.send(VOICE, {
      kind: 'setup',
      flags: APP_INITIATED,
      sessionType: 'dictation',
      session: this.session,
      attributes,
    });
    return true;
  }

  /** Ends `dictation` without telling it. */
  cancel(dictation: Dictation | undefined): void {
    if (!dictation || this.current !== dictation) return;
    this.stopRecording();
    this.current = undefined;
    this.timer?.cancel();
    this.device.use(Overlays).dismiss(this.overlay);
  }

  private record(): void {
    this.recording = true;
    this.enter(
      'Listening',
      'Press select when done.',
      RECORDING_LIMIT_MS,
      () => this.stopRecording(),
      () => this.stopRecording(),
    );
  }

  private stopRecording(): void {
    if (!this.recording) return;
    this.recording = false;
    this.link.send(AUDIO, { kind: 'stop', session: this.session });
    this.enter('Transcribing', '', RESULT_LIMIT_MS, () => this.fail(DICTATION.noConnection));
  }

  private transcribed(text: string): void {
    const accept = (): void => this.end(DICTATION.success, text);
    this.stopRecording();
    if (text === '') this.fail(DICTATION.noSpeech);
    else if (this.current?.confirm) this.enter(text, 'Select accepts this.', Number.POSITIVE_INFINITY, accept, accept);
    else accept();
  }

  private fail(status: number): void {
    const end = (): void => this.end(status);
    this.stopRecording();
    if (this.current?.showErrors) this.enter('Dictation failed', '', ERROR_SHOWN_MS, end, end);
    else end();
  }

  private end(status: number, text?: string): void {
    const { current } = this;
    this.cancel(current);
    current?.done(status, text);
  }

  /** Shows one step of the dictation, which lasts until `limit`, select, back or the phone ends it. */
  private enter(title: string, body: string, limit: number, timedOut: () => void, selected?: () => void): void {
    const onPress = (button: number): void => {
      if (button === BUTTONS.back) this.end(DICTATION.rejected);
      if (button === BUTTONS.select) selected?.();
    };
    const previous = this.overlay;
    this.overlay = { title, body, onPress };
    this.device.use(Overlays).show(this.overlay, previous);
    this.timer?.cancel();
    if (Number.isFinite(limit)) this.timer = this.device.clock.schedule(limit, timedOut);
  }
}
