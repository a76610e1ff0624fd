import { once } from 'node:events';
import { createServer } from 'node:http';
import { Duplex, PassThrough } from 'node:stream';
import { zipSync } from 'fflate';
import { Connection } from '../../src/connection/connection.js';
import { qemuTransport } from '../../src/connection/stream-transport.js';
import { writeAppBinary } from '../../src/formats/app-binary.js';
import { parsePbw } from '../../src/formats/pbw.js';
import { Phone } from '../../src/phone/phone.js';
import { listen } from '../../src/system/listen.js';
import { StandInWatch } from './stand-in-watch.js';

export const APP = '0b6e2c1a-4f3d-4a57-8c19-7d5e9f2a3b41';

/** A bundle for the stand-in watch: real JavaScript beside a binary of zeros. */
export function bundleWith(js?: string, { uuid = APP, platform = 'basalt', resources = Buffer.alloc(8) } = {}) {
  const header = {
    ...{ sdkVersion: { major: 5, minor: 78 }, appVersion: { major: 1, minor: 0 }, name: 'Sample', company: 'Maker' },
    ...{ entryPoint: 140, jumpTableOffset: 132, iconResourceId: 0, flags: 0, resourceCrc: 0, timestamp: 0 },
    ...{ uuid, virtualSize: 200 },
  };
  const json = (value) => Buffer.from(JSON.stringify(value));
  const files = {
    'appinfo.json': json({ uuid, appKeys: { Text: 10000, Count: 10001, Bytes: 10002 } }),
    [`${platform}/manifest.json`]: json({ application: { name: 'app.bin' }, resources: { name: 'pack' } }),
    [`${platform}/app.bin`]: writeAppBinary({ header, image: Buffer.alloc(200), relocations: [] }),
    [`${platform}/pack`]: resources,
    ...(js === undefined ? {} : { 'pebble-js-app.js': Buffer.from(js) }),
  };
  return Buffer.from(zipSync(files, { level: 0 }));
}

/** Resolves with what `look` finds, which it tries now and at each `event`. */
export async function until(emitter, event: string, look: () => unknown) {
  const late = new AbortController();
  const timer = setTimeout(() => late.abort(), 60_000);
  try {
    while (!look()) await once(emitter, event, { signal: late.signal });
    return look();
  } catch (cause) {
    throw new Error(`Never saw: ${look}`, { cause });
  } finally {
    clearTimeout(timer);
  }
}

/** A phone in this process, in front of a stand-in watch. Its apps reach only loopback. */
export async function startPhone(t, options = {}, connectionOptions = {}) {
  const [toWatch, toPhone] = [new PassThrough(), new PassThrough()];
  const end = (readable, writable) => Duplex.from({ readable, writable }).on('error', () => {});
  const watch = new StandInWatch(end(toWatch, toPhone));
  const connection = new Connection(qemuTransport(end(toPhone, toWatch)), connectionOptions);
  t.after(() => connection.close());
  const phone = await Phone.attach(connection, { network: 'loopback', ...options });
  const logs: string[] = [];
  phone.events.on('log', (line) => logs.push(line));
  const logged = (pattern: RegExp) =>
    until(phone.events, 'log', () => logs.map((line) => pattern.exec(line)).find(Boolean)).catch((error) => {
      throw new Error(`Never logged ${pattern}:\n${logs.join('\n')}`, { cause: error });
    });
  const install = (js, bundleOptions?) => phone.install(parsePbw(bundleWith(js, bundleOptions)));
  return {
    phone,
    watch,
    logs,
    logged,
    install,
    heard: (accept) => until(watch, 'heard', () => watch.heard.find(accept)),
    /** Installs a script, and gives the value that it passes to `done`. */
    async result(js: string, bundleOptions?) {
      logs.length = 0;
      await install(`function done(value) { console.log('done', JSON.stringify(value)); }\n${js}`, bundleOptions);
      return JSON.parse((await logged(/ done (.*)/s))[1]);
    },
  };
}

/** An HTTP server on loopback for the length of a test. */
export async function serveHttp(t, listener?) {
  const server = createServer(listener);
  const port = await listen(server, 0);
  t.after(() => server.close().closeAllConnections());
  return { server, port, url: `http://127.0.0.1:${port}` };
}
