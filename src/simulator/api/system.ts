import { uuidFromBytes } from '../../formats/uuid.js';
import { firmwareVersion, MODELS } from '../os/identity.js';
import { type Api, fn, returning } from '../runtime/api.js';
import type { App } from '../runtime/app.js';
import { i32, optional, pointer, struct, text, u8, variadic } from '../runtime/c-types.js';
import { formatText } from './printf.js';
import { bytesOfString } from './strings.js';

const LONGEST_LOG_TEXT = 87;
const UUID_SIZE = 16;
const SYSTEM_LOCALE = 'en_US';
const LOCALE_SIZE = 6;
const [LC_ALL, LC_TIME] = [0, 5];
const RESULT_DISPLAY_MS = 1800;
const SELECT_BUTTON = 2;

class Locales {
  readonly system: number;
  readonly byCategory: Map<number, number>;

  constructor(app: App) {
    const english = (): number => {
      const address = app.heap.lend(LOCALE_SIZE, 'locale name');
      app.memory.writeString(address, SYSTEM_LOCALE, LOCALE_SIZE);
      return address;
    };
    this.system = english();
    this.byCategory = new Map([LC_ALL, LC_TIME].map((category) => [category, english()]));
  }
}

/** The watch only remembers the name: an app gets no language but the system's and English. */
function setLocale(app: App, category: number, name: string | undefined): number | undefined {
  const { byCategory } = app.use(Locales);
  for (const [other, address] of byCategory) {
    const affected = category === LC_ALL || category === other;
    if (affected && name !== undefined) app.memory.writeString(address, name || SYSTEM_LOCALE, LOCALE_SIZE);
  }
  return byCategory.get(category);
}

/** The one `struct lconv` of every locale: a point for decimals, no other text, and every number unknown. */
class Conventions {
  readonly address: number;

  constructor({ heap, memory }: App) {
    const [texts, numbers] = [10, 14];
    const point = heap.lend(2, 'decimal point');
    memory.writeString(point, '.', 2);
    this.address = heap.lend(4 * texts + numbers, 'struct lconv');
    for (let index = 0; index < texts; index++)
      memory.store32(this.address + 4 * index, index === 0 ? point : point + 1);
    memory.write(this.address + 4 * texts, Buffer.alloc(numbers, 0xff));
  }
}

class Radio {
  sniffInterval = 0;
}

export const systemApi: Api = {
  app_log: fn([u8, optional(text), i32, bytesOfString, variadic], (level, file, line, format, args, app) =>
    app.log(level, file ?? '', line, formatText(format, args, app.memory).subarray(0, LONGEST_LOG_TEXT)),
  ),

  launch_reason: fn([], ({ launch }) => launch.reason),
  launch_get_args: fn([], ({ launch }) => launch.args),
  // This watch has no quick launch, and its launcher opens apps with the select button.
  launch_get_quick_launch_action: fn([], () => 0),
  launch_button: fn([], () => SELECT_BUTTON),
  exit_reason_set: fn([u8], (reason, app) => {
    app.completedItsTask = reason !== 0;
  }),

  watch_info_get_model: fn([], ({ device }) => MODELS[device.platform.name].model),
  watch_info_get_color: fn([], ({ device }) => MODELS[device.platform.name].color),
  watch_info_get_firmware_version: returning(struct({ major: u8, minor: u8, patch: u8 }), [], ({ device }) =>
    firmwareVersion(device.platform),
  ),

  preferred_content_size: fn([], ({ device }) => device.surroundings.contentSize),
  preferred_result_display_duration: fn([], () => RESULT_DISPLAY_MS),
  // This watch has no settings or alarms app, so quiet time is never on and no alarm is ever set.
  quiet_time_is_active: fn([], () => false),
  alarm_service_peek_next: fn([], () => false),

  i18n_get_system_locale: fn([], (app) => app.use(Locales).system),
  setlocale: fn([i32, optional(text)], (category, name, app) => setLocale(app, category, name)),
  _localeconv_r: fn([], (app) => app.use(Conventions)),

  app_comm_get_sniff_interval: fn([], (app) => app.use(Radio).sniffInterval),
  app_comm_set_sniff_interval: fn([u8], (interval, app) => {
    app.use(Radio).sniffInterval = interval;
  }),

  uuid_equal: fn(
    [pointer, pointer],
    (first, second, { memory }) =>
      first !== 0 && second !== 0 && memory.readable(first, UUID_SIZE).equals(memory.readable(second, UUID_SIZE)),
  ),
  uuid_to_string: fn([pointer, pointer], (uuid, destination, { memory }) => {
    const name = `{${uuid === 0 ? 'NULL UUID' : uuidFromBytes(memory.readable(uuid, UUID_SIZE))}}`;
    memory.writeString(destination, name, name.length + 1);
  }),
};
