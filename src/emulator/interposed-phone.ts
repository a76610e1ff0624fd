import { createServer } from 'node:http';
import type { Connection } from '../connection/connection.js';
import { serveDeveloperConnection } from '../phone/developer-server.js';
import { chosenNetwork } from '../phone/network.js';
import { Phone } from '../phone/phone.js';
import { LOOPBACK, listen } from '../system/listen.js';
import { FOREGROUND_PHONE, openDataFolder } from './data-folders.js';

/** Puts a phone, in this process, in front of a bare watch. Gives its address. It ends when `watch` closes. */
export async function interposePhone(watch: Connection): Promise<string> {
  const phone = await Phone.attach(watch, { network: chosenNetwork(), dataFolder: openDataFolder(FOREGROUND_PHONE) });
  const server = createServer();
  const dismissTools = serveDeveloperConnection(server, phone);
  const port = await listen(server, 0);
  void watch.closed.then(() => server.close()).then(dismissTools);
  return `ws://${LOOPBACK}:${port}/`;
}
