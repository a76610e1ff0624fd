import { fromPhone, type ToPhone, toPhone } from '../protocol/developer.js';
import type { MessageSocket } from './message-socket.js';
import type { Transport } from './transport.js';

/** The developer connection, on a socket that leads to a phone directly or through the proxy. */
export function phoneTransport(socket: MessageSocket, peer: string): Transport {
  const sendToPhone = (message: ToPhone) => socket.send(toPhone.encode(message));
  return {
    peer,
    listen(listener) {
      const message = (data: Buffer) => {
        const decoded = fromPhone.tryDecode(data);
        if (!decoded) listener.garbage();
        else if (decoded.kind === 'fromWatch') listener.watchData(decoded.data);
        else if (decoded.kind === 'peer' && !decoded.present) listener.closed('the phone left the proxy');
        else listener.phoneMessage(decoded);
      };
      socket.listen({ message, closed: listener.closed });
    },
    sendToWatch: (data) => sendToPhone({ kind: 'toWatch', data }),
    sendToPhone,
    sendToQemu: (packet) => sendToPhone({ kind: 'qemu', ...packet }),
    pause: () => socket.pause(),
    resume: () => socket.resume(),
    close: () => socket.close(),
  };
}
