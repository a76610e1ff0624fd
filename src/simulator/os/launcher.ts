import { APP_FLAGS } from '../../formats/app-binary.js';
import { BUTTONS, type Device } from '../device/device.js';
import { AppManager, LAUNCH_REASON } from './app-manager.js';
import { InstalledApps, type ListedApp } from './installed-apps.js';
import { drawCard, drawList } from './system-screens.js';

/** The list of installed apps, shown when none is running. */
export class Launcher {
  private selected = 0;
  private readonly installed: InstalledApps;
  private readonly apps: AppManager;

  constructor(private readonly device: Device) {
    [this.installed, this.apps] = [device.use(InstalledApps), device.use(AppManager)];
    this.apps.on('started', () => this.draw());
    this.installed.on('changed', () => this.draw());
  }

  press(button: number): void {
    const uuid = button === BUTTONS.back ? this.installed.chosen('watchface') : this.entries()[this.selected]?.uuid;
    if (button === BUTTONS.up) this.selected--;
    else if (button === BUTTONS.down) this.selected++;
    else if (uuid) this.apps.launch(uuid, { reason: LAUNCH_REASON.user });
    this.draw();
  }

  /** The latest install comes first. */
  private entries(): ListedApp[] {
    return this.installed.all.filter(({ flags }) => !(flags & APP_FLAGS.hidden)).reverse();
  }

  private draw(): void {
    const { device } = this;
    if (this.apps.foreground) return;
    // Drawing text is slow the first time, and an install replaces this screen before anyone has seen it.
    device.display.showLater(() => {
      const rows = this.entries().map(({ name, glance }) => ({
        title: name,
        subtitle: glance?.slices.find(({ expires }) => expires === 0 || expires > device.time)?.subtitle,
      }));
      return rows.length > 0
        ? drawList(device, rows, this.selected)
        : drawCard(device, 'No apps yet', 'Add one with\npebble install');
    });
    this.selected = Math.max(0, Math.min(this.selected, this.entries().length - 1));
  }
}
