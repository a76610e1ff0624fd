import type { Api } from '../runtime/api.js';
import { accelerometerApi } from './accelerometer.js';
import { accessoriesApi } from './accessories.js';
import { appMessageApi } from './app-message.js';
import { appSyncApi } from './app-sync.js';
import { backlightApi } from './backlight.js';
import { dataLoggingApi } from './data-logging.js';
import { dictationApi } from './dictation.js';
import { dictionaryApi } from './dictionary.js';
import { glancesApi } from './glances.js';
import { GRAPHICS_AREAS } from './graphics/all.js';
import { healthApi } from './health.js';
import { heapApi } from './heap.js';
import { mathsApi } from './maths.js';
import { resourcesApi } from './resources.js';
import { rockyApi } from './rocky.js';
import { sensorsApi } from './sensors.js';
import { speakerApi } from './speaker.js';
import { storageApi } from './storage.js';
import { stringsApi } from './strings.js';
import { systemApi } from './system.js';
import { timeApi } from './time.js';
import { timersApi } from './timers.js';
import { vibrationApi } from './vibration.js';
import { wakeupsApi } from './wakeups.js';
import { WIDGET_AREAS } from './widgets/all.js';
import { workersApi } from './workers.js';

/** Every function that the built-in watch answers, by area. */
export const API_AREAS: Readonly<Record<string, Api>> = {
  ...WIDGET_AREAS,
  ...GRAPHICS_AREAS,
  'Strings and formatting': stringsApi,
  Heap: heapApi,
  Maths: mathsApi,
  Time: timeApi,
  'Timers and ticks': timersApi,
  Wakeups: wakeupsApi,
  Resources: resourcesApi,
  Storage: storageApi,
  Dictionaries: dictionaryApi,
  AppMessage: appMessageApi,
  AppSync: appSyncApi,
  'Data logging': dataLoggingApi,
  Dictation: dictationApi,
  'App glances': glancesApi,
  'Battery, connection, focus, taps and compass': sensorsApi,
  Accelerometer: accelerometerApi,
  Health: healthApi,
  Vibration: vibrationApi,
  Backlight: backlightApi,
  'Speaker (silent)': speakerApi,
  'Smartstraps and touch (never present)': accessoriesApi,
  'Rocky.js': rockyApi,
  Workers: workersApi,
  'Logging, launch and watch information': systemApi,
};

export const FIRMWARE_API: Api = Object.assign({}, ...Object.values(API_AREAS));
