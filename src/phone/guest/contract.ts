import type { ScriptError } from '../../sandbox/script-error.js';

/** Bytes cross the sandbox's wall as text with one character, 0 to 255, for each. */
export type ByteText = string;

/** Names something that the script waits for: a timer, a request, a socket. */
export type TaskId = number;

export interface Payload {
  content: string | ByteText;
  binary: boolean;
}

export interface HttpRequest {
  method: string;
  url: string;
  headers: [name: string, value: string][];
  body?: Payload;
  /** Whether the answer is wanted as bytes, not as text. */
  binary: boolean;
  /** 0 leaves it to the phone. */
  timeoutMs: number;
}

export interface HttpResponse {
  status: number;
  statusText: string;
  url: string;
  headers: [name: string, value: string][];
  content: string | ByteText;
}

export type HttpOutcome = HttpResponse | { failure: string; timedOut: boolean };

export type SocketEvent =
  | { type: 'open'; protocol: string }
  | { type: 'message'; payload: Payload }
  | { type: 'error' }
  | { type: 'close'; code: number; reason: string };

export interface Position {
  latitude: number;
  longitude: number;
}

export interface Outcome {
  /** Why it failed, if it did. */
  failure?: string;
}

export interface WatchDescription {
  platform: string;
  model: string;
  language: string;
  firmware: { major: number; minor: number; patch: number; suffix: string };
}

export interface Identity {
  accountToken: string;
  watchToken: string;
  timelineToken: string;
  watch: WatchDescription;
}

/** The values of a message from the watch, by name where the key has one, and the numbers of those names. */
export interface IncomingMessage {
  payload: Record<string, string | number | number[]>;
  namedKeys: [number: number, name: string][];
}

/** What the script's environment asks of the phone. Results of a task come back through `PhoneGuest.progress`. */
export interface PhoneHost {
  now(): number;
  log(text: string, stack: string): void;
  /** Logs a remark of the phone's own, once however often its cause comes up. */
  warn(text: string, stack: string): void;
  uncaught(error: ScriptError, inPromise: boolean): void;

  cancel(task: TaskId): void;
  startTimer(task: TaskId, ms: number): void;
  followPosition(task: TaskId, once: boolean): void;

  request(task: TaskId, request: HttpRequest): void;
  requestAndWait(request: HttpRequest): HttpOutcome;
  decodeUtf8(bytes: ByteText): string;
  openSocket(task: TaskId, url: string, protocols: string[]): void;
  sendOnSocket(task: TaskId, payload: Payload): void;
  closeSocket(task: TaskId, code: number, reason: string): void;

  storedKeys(): string[];
  storedItem(key: string): string | null;
  /** Null removes the item. False when there is no room. */
  storeItem(key: string, value: string | null): boolean;

  identity(): Identity;
  /** Gives the message's transaction id, or -1 when it cannot be sent. */
  sendAppMessage(task: TaskId, values: unknown, stack: string): number;
  openUrl(url: string): void;
  showNotification(title: string, body: string): void;
  reloadGlance(task: TaskId, slices: unknown): void;
  insertPin(json: string): void;
  deletePin(id: string): void;
  topics(): string[];
  setSubscribed(topic: string, subscribed: boolean): void;
}

/** What the phone asks of the script's environment. */
export interface PhoneGuest {
  progress(task: TaskId, value: unknown, last: boolean): void;
  /** Fires an event of the `Pebble` object. False when nothing listens for it. */
  emit(type: string, details: object): boolean;
  receive(message: IncomingMessage): void;
}
