import type { Timer } from '../device/clock.js';
import { BUTTONS, type Device } from '../device/device.js';
import { AppManager } from './app-manager.js';
import { Launcher } from './launcher.js';
import { Overlays } from './overlays.js';

const FORCE_QUIT_MS = 2000;

/** Gives each press to what is in front: an overlay, the launcher or the app. A watchface gets none. */
export class Buttons {
  private held = 0;
  private forceQuit: Timer | undefined;

  constructor(private readonly device: Device) {}

  /** `mask` has bit N set for each button N that is down. */
  hold(mask: number): void {
    const changed = mask ^ this.held;
    this.held = mask;
    for (const button of Object.values(BUTTONS)) {
      if (!((changed >> button) & 1)) continue;
      if ((mask >> button) & 1) this.press(button);
      else this.release(button);
    }
  }

  private press(button: number): void {
    const { device } = this;
    const [apps, overlays] = [device.use(AppManager), device.use(Overlays)];
    if (overlays.shown) overlays.press(button);
    else if (!apps.foreground) device.use(Launcher).press(button);
    else if (apps.showsWatchface) button === BUTTONS.select && apps.closeForeground();
    else {
      if (button === BUTTONS.back) this.forceQuit = device.clock.schedule(FORCE_QUIT_MS, () => apps.closeForeground());
      device.emit('button', button, true);
    }
  }

  private release(button: number): void {
    if (button === BUTTONS.back) this.forceQuit?.cancel();
    if (!this.device.use(AppManager).showsWatchface) this.device.emit('button', button, false);
  }
}
