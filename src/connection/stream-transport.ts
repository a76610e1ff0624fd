import type { Duplex } from 'node:stream';
import { encodeQemuPacket, fromQemu, fromQemuPacket, QemuSplitter, toQemu, toQemuPacket } from '../protocol/qemu.js';
import { networkFault } from './errors.js';
import type { Transport } from './transport.js';

const FLUSH_LIMIT_MS = 1000;

function flush(stream: Duplex): Promise<void> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, FLUSH_LIMIT_MS);
    stream.end(() => {
      clearTimeout(timer);
      resolve();
    });
  });
}

/** The Pebble Protocol on a bare byte stream, as on a serial port. */
export function streamTransport(stream: Duplex, peer: string): Transport {
  return {
    peer,
    listen(listener) {
      stream.on('data', (chunk: Buffer) => listener.watchData(chunk));
      stream.on('error', (error) => listener.closed(networkFault(error)));
      for (const event of ['end', 'close']) stream.on(event, () => listener.closed('it closed the connection'));
    },
    sendToWatch: (frame) => void stream.write(frame),
    pause: () => void stream.pause(),
    resume: () => void stream.resume(),
    async close() {
      if (stream.writable) await flush(stream);
      stream.destroy();
    },
  };
}

/** The Pebble Protocol inside the emulator's control channel, on any stream: a socket, or the built-in watch. */
export function qemuTransport(stream: Duplex, peer = 'the emulator'): Transport {
  const raw = streamTransport(stream, peer);
  const splitter = new QemuSplitter();
  return {
    ...raw,
    listen(listener) {
      const unwrap = (chunk: Buffer) => {
        const skippedBefore = splitter.skippedBytes;
        for (const packet of splitter.push(chunk)) {
          const message = fromQemuPacket(fromQemu, packet);
          if (message?.kind === 'watchData') listener.watchData(message.data);
          else if (message) listener.qemuMessage(message);
        }
        if (splitter.skippedBytes > skippedBefore) listener.garbage();
      };
      raw.listen({ ...listener, watchData: unwrap });
    },
    sendToWatch: (data) => void stream.write(encodeQemuPacket(toQemuPacket(toQemu, { kind: 'watchData', data }))),
    sendToQemu: (packet) => void stream.write(encodeQemuPacket(packet)),
  };
}
