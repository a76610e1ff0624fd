import { messageOf, PebbleError } from '../errors.js';
import { ConnectionError } from './errors.js';
import { streamTransport } from './stream-transport.js';
import { CONNECT_SECONDS, connectTimeout } from './tcp.js';
import type { Transport } from './transport.js';

const BAUD_RATE = 115200;
const HINT =
  'Check that the watch is paired and bound to this port, that no phone or other program holds it, and that you may use the port.';

async function loadSerialPort(): Promise<typeof import('serialport')> {
  try {
    return await import('serialport');
  } catch (error) {
    throw new PebbleError(`The serialport package does not load on this system: ${messageOf(error).split('\n')[0]}`, {
      hint: 'Install pebble again, or connect through the phone with --phone.',
    });
  }
}

export async function serialTransport(path: string, timeoutSeconds = CONNECT_SECONDS): Promise<Transport> {
  const { SerialPort } = await loadSerialPort();
  const peer = `the watch on ${path}`;
  const port = new SerialPort({ path, baudRate: BAUD_RATE, autoOpen: false });
  await new Promise<void>((resolve, reject) => {
    // Opening a Bluetooth port pages the watch, which may never answer.
    const timer = setTimeout(() => reject(connectTimeout({ peer, hint: HINT, timeoutSeconds })), timeoutSeconds * 1000);
    port.open((error) => {
      clearTimeout(timer);
      if (!error) return resolve();
      const reason = error.message.replace(/^Error:? |,? cannot open .*$/gi, '');
      reject(new ConnectionError(`Cannot open the serial port ${path}: ${reason}.`, { hint: HINT, cause: error }));
    });
  });
  const transport = streamTransport(port, peer);
  return {
    ...transport,
    async close() {
      // Destroying the stream leaves the port itself open.
      await transport.close();
      if (port.isOpen) await new Promise((resolve) => port.close(resolve));
    },
  };
}
