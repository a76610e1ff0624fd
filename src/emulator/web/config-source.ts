import { PebbleError } from '../../errors.js';
import { percentDecoded } from '../../formats/percent-encoding.js';

/** Where Clay sends an emulator's browser, with the page in the fragment. That host is gone. */
const CLAY_RELAY = /^https?:\/\/clay\.pebble\.com[^#]*#/;
const CLAY_RETURN_PLACEHOLDER = /\${2,3}RETURN_TO\${2,3}/g;
const DATA_URL = /^data:([^,]*),/i;

/** A page that we serve, or one on the web. */
export type ConfigSource = { html: Buffer; charset: string } | { address: URL };

/** Makes sense of what an app passed to `Pebble.openURL`. */
export function configSource(url: string): ConfigSource {
  const [relay] = CLAY_RELAY.exec(url) ?? [];
  if (relay) return { html: percentDecoded(url.slice(relay.length)), charset: 'utf-8' };

  const [start, type = ''] = DATA_URL.exec(url) ?? [];
  if (start) {
    const content = percentDecoded(url.slice(start.length));
    return {
      html: /;\s*base64$/i.test(type) ? Buffer.from(content.toString(), 'base64') : content,
      charset: /charset=([\w-]+)/i.exec(type)?.[1] ?? 'utf-8',
    };
  }
  if (/^https?:/i.test(url) && URL.canParse(url)) return { address: new URL(url) };
  throw new PebbleError(`The app asked to open "${url.slice(0, 80)}", which is not a web page.`, {
    hint: 'Pebble.openURL takes an http:, https: or data: address. To try a local page, use --file.',
  });
}

/** A browser cannot follow the phone's `pebblejs://close`, so a page that we serve is pointed at `closeUrl`. */
export function returningTo(html: Buffer, closeUrl: string): Buffer {
  const text = html.toString('latin1').replace(CLAY_RETURN_PLACEHOLDER, 'pebblejs://close#');
  return Buffer.from(text.replace(/pebblejs:\\?\/\\?\/close/g, closeUrl), 'latin1');
}

/** The answer in a `pebblejs://close…` address, in each form that the phone takes. Other text is its own answer. */
export function answerIn(text: string): string {
  return text.replace(/^pebblejs:\/\/close(#|\/\?|\/#?|\?|$)/, '');
}
