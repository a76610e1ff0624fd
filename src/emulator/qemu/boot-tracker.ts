const READY = /<SDK Home>|<Launcher>|Ready for communication/;
/** Lines that come once in each boot. A boot may fail before the later ones, so each is counted on its own. */
const BANNERS = [/Bootloader version/i, /Booting firmware/, /\(platform: \d+/];
const BOOTS_IN_A_LOOP = 4;
const LOOP_WINDOW_MS = 60_000;

export type BootNews = 'ready' | 'restarted' | 'looping';

/** Reads from the console how the firmware is doing. */
export class BootTracker {
  private readonly sightings = BANNERS.map((): number[] => []);
  private isReady = false;

  read(line: string): BootNews | undefined {
    const banner = BANNERS.findIndex((pattern) => pattern.test(line));
    if (banner >= 0) return this.countBoot(banner);
    if (this.isReady || !READY.test(line)) return undefined;
    this.isReady = true;
    return 'ready';
  }

  private countBoot(banner: number): BootNews | undefined {
    const now = performance.now();
    const recent = [...(this.sightings[banner] ?? []).filter((time) => now - time < LOOP_WINDOW_MS), now];
    this.sightings[banner] = recent;
    if (recent.length >= BOOTS_IN_A_LOOP) return 'looping';
    if (!this.isReady) return undefined;
    this.isReady = false;
    return 'restarted';
  }
}
