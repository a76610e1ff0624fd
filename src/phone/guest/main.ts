// The globals of PebbleKit JS. This folder runs inside the sandbox, where there is nothing of Node.
import { serve } from '../../sandbox/guest/bridge.js';
import { driveDateFrom } from '../../sandbox/guest/date.js';
import { atob, btoa } from './bytes.js';
import { scriptConsole } from './console.js';
import type { PhoneGuest } from './contract.js';
import { fetch } from './fetch.js';
import { geolocation } from './geolocation.js';
import { host, progress } from './host.js';
import { localStorage } from './local-storage.js';
import { emit, Pebble, receive } from './pebble.js';
import { WatchedPromise } from './promises.js';
import { timerFunctions } from './timers.js';
import { WebSocket } from './web-socket.js';
import { XMLHttpRequest } from './xml-http-request.js';

const startedAt = host.now();
const language = host.identity().watch.language.replace('_', '-');

driveDateFrom(host.now);
Object.assign(globalThis, timerFunctions, {
  window: globalThis,
  self: globalThis,
  console: scriptConsole,
  navigator: { geolocation, language, userAgent: 'PebbleKit JS' },
  performance: { now: () => host.now() - startedAt },
  Promise: WatchedPromise,
  Pebble,
  localStorage,
  XMLHttpRequest,
  WebSocket,
  fetch,
  atob,
  btoa,
});
serve<PhoneGuest>({ progress, emit, receive });
