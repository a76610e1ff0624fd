import { readFileSync } from 'node:fs';
import { parsePbw } from '../formats/pbw.js';
import { packageFile } from '../package-root.js';
import { type FromPhone, fromPhone, type ToPhone, toPhone } from '../protocol/developer.js';
import { encodeFrame, type Frame, FrameSplitter } from '../protocol/frames.js';
import { APP_LOGS } from '../protocol/logs.js';
import { parseJson } from '../system/json.js';
import { inOneLine, REFUSAL_PREFIX } from './context.js';
import type { Phone } from './phone.js';

type Request<Kind> = Extract<ToPhone, { kind: Kind }>;

/** The phone's end of one tool's developer connection, whether that came to our server or through the proxy. */
export class DeveloperSession {
  private isOpen = true;
  private readonly frames = new FrameSplitter();
  private readonly stopRelaying: () => void;
  private readonly sendLog = (text: string): void => this.send({ kind: 'appLog', text });

  constructor(
    private readonly phone: Phone,
    private readonly write: (message: Buffer) => void,
  ) {
    this.stopRelaying = phone.connection.on('frame', (frame) =>
      this.send({ kind: 'fromWatch', data: encodeFrame(frame) }),
    );
    phone.events.on('log', this.sendLog);
  }

  /** A message that we do not know is skipped. One that fails is explained in this tool's log, before its answer. */
  async receive(data: Buffer): Promise<void> {
    const request = toPhone.tryDecode(data);
    if (!request) return;
    let succeeded = true;
    try {
      // Only what takes time is awaited, so that the rest is answered in the order that it came.
      const underWay = this.carryOut(request);
      if (underWay) await underWay;
    } catch (error) {
      succeeded = false;
      this.sendLog(REFUSAL_PREFIX + inOneLine(error));
    }
    if (request.kind === 'install') this.send({ kind: 'installStatus', status: succeeded ? 0 : 1 });
    else if (request.kind === 'pin') this.send({ kind: 'pinResult', succeeded });
    else if (request.kind === 'location') this.send({ kind: 'locationResult', succeeded });
  }

  close(): void {
    this.isOpen = false;
    this.stopRelaying();
    this.phone.events.off('log', this.sendLog);
    this.phone.wantLogs(this, false);
  }

  private send(message: FromPhone): void {
    if (this.isOpen) this.write(fromPhone.encode(message));
  }

  private carryOut(request: ToPhone): void | Promise<void> {
    switch (request.kind) {
      case 'toWatch':
        // Only whole frames go on, since the link is shared with other tools and the phone itself.
        return this.frames.push(request.data).forEach(this.relay, this);
      case 'install':
        return this.phone.install(parsePbw(request.bundle));
      case 'qemu':
        return this.phone.sendToSensors({ protocol: request.protocol, body: request.body });
      case 'config':
        return this.configure(request);
      case 'pin':
        return this.changePin(request);
      case 'location':
        return this.phone.setPosition(parseJson(request.json, 'the location').value);
      case 'getPhoneInfo': {
        const { name, version } = JSON.parse(readFileSync(packageFile('package.json'), 'utf8'));
        return this.send({ kind: 'phoneInfo', text: `${name},${version},qemu` });
      }
      default:
        // There is no token to check, but a tool that offers one waits for these.
        this.send({ kind: 'authenticated', succeeded: true });
        return this.send({ kind: 'peer', present: true });
    }
  }

  private relay(frame: Frame): void {
    const logSwitch = frame.endpoint === APP_LOGS.id ? APP_LOGS.toWatch.tryDecode(frame.payload) : undefined;
    if (logSwitch) this.phone.wantLogs(this, logSwitch.enable);
    else this.phone.connection.sendFrame(frame);
  }

  private configure({ step }: Request<'config'>): void | Promise<void> {
    const { scripts } = this.phone;
    if (step.kind !== 'open') return scripts.closeConfig(step.kind === 'result' ? step.text : '');
    return scripts.openConfig().then((url) => this.send({ kind: 'config', step: { kind: 'url', url } }));
  }

  private async changePin({ change }: Request<'pin'>): Promise<void> {
    const { putPin, removePin } = await import('./timeline.js');
    await (change.kind === 'insert' ? putPin(this.phone, change.json) : removePin(this.phone, change.id));
  }
}
