import { BUTTONS, type Device } from '../device/device.js';
import { drawCard } from './system-screens.js';

const MOST_OVERLAYS = 20;

export interface Overlay {
  title: string;
  body: string;
  /** Without this, back and select dismiss it. */
  onPress?(button: number): void;
}

/** What the system shows over the app: notifications and dictation. The newest is in front. */
export class Overlays {
  private stack: Overlay[] = [];

  constructor(private readonly device: Device) {}

  get shown(): boolean {
    return this.stack.length > 0;
  }

  /** Shows `overlay`, in the place of `previous` if that is given. */
  show(overlay: Overlay, previous?: Overlay): void {
    this.replace([...this.stack.filter((other) => other !== previous), overlay].slice(-MOST_OVERLAYS));
  }

  dismiss(overlay: Overlay | undefined): void {
    this.replace(this.stack.filter((other) => other !== overlay));
  }

  /** A newly opened app is what the wearer wants to see. */
  dismissAll(): void {
    if (this.shown) this.replace([]);
  }

  press(button: number): void {
    const front = this.stack.at(-1);
    if (front?.onPress) front.onPress(button);
    else if (button === BUTTONS.back || button === BUTTONS.select) this.dismiss(front);
  }

  private replace(stack: Overlay[]): void {
    const { device, shown } = this;
    const front = stack.at(-1);
    this.stack = stack;
    device.display.setCover(front && drawCard(device, front.title, front.body));
    if (shown !== this.shown) device.emit('focus', shown);
  }
}
