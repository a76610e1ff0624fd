import { inspect } from 'node:util';
import { APP_MESSAGE } from './app-message.js';
import { APP_FETCH, PUT_BYTES, RUN_STATE } from './apps.js';
import { BLOB_DB } from './blob-db.js';
import { DATA_LOGGING } from './data-logging.js';
import type { Frame } from './frames.js';
import { APP_LOGS, FLASH_LOGS } from './logs.js';
import { SCREENSHOT } from './screenshot.js';
import * as system from './system.js';
import { TIMELINE_ACTIONS } from './timeline.js';
import { AUDIO, VOICE } from './voice.js';

export const ENDPOINTS = [
  system.META,
  system.TIME,
  system.WATCH_VERSION,
  system.PHONE_VERSION,
  system.SYSTEM_MESSAGE,
  system.PING,
  system.RESET,
  system.FACTORY_REGISTRY,
  system.GET_BYTES,
  system.REMOTE_INPUT,
  system.XSBUG,
  APP_MESSAGE,
  RUN_STATE,
  APP_FETCH,
  PUT_BYTES,
  BLOB_DB,
  DATA_LOGGING,
  APP_LOGS,
  FLASH_LOGS,
  SCREENSHOT,
  TIMELINE_ACTIONS,
  AUDIO,
  VOICE,
] as const;

export function describeValue(value: unknown): string {
  return inspect(value, { depth: 6, breakLength: Number.POSITIVE_INFINITY, compact: true });
}

/** One line for a person to read. A frame that cannot be decoded is shown as bytes. */
export function describeFrame({ endpoint: id, payload }: Frame, direction: 'toWatch' | 'fromWatch'): string {
  const endpoint = ENDPOINTS.find((known) => known.id === id);
  return `${endpoint?.name ?? `endpoint ${id}`} ${describeValue(endpoint?.[direction].tryDecode(payload) ?? payload)}`;
}
