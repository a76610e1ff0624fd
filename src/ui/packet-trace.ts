import type { Connection } from '../connection/connection.js';
import { describeFrame, describeValue } from '../protocol/describe.js';
import type { Frame } from '../protocol/frames.js';
import { printNote } from './output.js';

const VERBOSITY = { frames: 2, decoded: 3, hex: 4 };

/** Shows a connection's traffic on standard error: sizes at -vv, decoded packets at -vvv, and their bytes at -vvvv. */
export function tracePackets(connection: Connection, verbosity: number): void {
  if (verbosity < VERBOSITY.frames) return;
  const isDecoded = verbosity >= VERBOSITY.decoded;
  const showFrame = (arrow: string, direction: 'toWatch' | 'fromWatch') => (frame: Frame) => {
    const size = `endpoint ${frame.endpoint}, ${frame.payload.length} bytes`;
    printNote(`${arrow} watch: ${isDecoded ? describeFrame(frame, direction) : size}`);
    if (verbosity >= VERBOSITY.hex) printNote(`   ${frame.payload.toString('hex')}`);
  };
  const showMessage = (label: string) => (message: { kind: string }) =>
    printNote(`${label}: ${isDecoded ? describeValue(message) : message.kind}`);
  connection.on('sent', showFrame('->', 'toWatch'));
  connection.on('frame', showFrame('<-', 'fromWatch'));
  connection.on('sentToPhone', showMessage('-> phone'));
  connection.on('phone', showMessage('<- phone'));
  connection.on('qemu', showMessage('<- qemu'));
}
