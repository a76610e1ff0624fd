import type { Timer } from '../device/clock.js';
import type { App } from '../runtime/app.js';
import { type Curve, easeInOut, FRAME_MS, FULL_PROGRESS } from './curves.js';

const DEFAULT_DURATION_MS = 250;
/** Keeps an endless animation that takes no time from holding the watch. */
const MOST_PLAYS_A_FRAME = 64;

export interface AnimationHooks {
  setup?(): void;
  started?(): void;
  update?(progress: number): void;
  stopped?(finished: boolean): void;
  teardown?(): void;
  destroyed?(): void;
}

/**
 * One animation, or a group that plays its children in sequence or together. The root of a tree is destroyed when it
 * stops, unless its `stopped` hook schedules it again. Durations and play counts may be Infinity.
 */
export class Animation {
  delay = 0;
  duration = DEFAULT_DURATION_MS;
  playCount = 1;
  reverse = false;
  curve: Curve = easeInOut;
  parent: Animation | undefined;
  group: { children: Animation[]; inSequence: boolean } | undefined;
  /** When the current play starts. Undefined when it is not scheduled. */
  startsAt: number | undefined;

  private playsDone = 0;
  private running = false;
  private isSetUp = false;
  private life: 'alive' | 'doomed' | 'destroyed' = 'alive';
  private stopping = false;

  constructor(
    private readonly animator: Animator,
    public hooks: AnimationHooks = {},
  ) {}

  get scheduled(): boolean {
    return this.startsAt !== undefined;
  }

  get children(): readonly Animation[] {
    return this.group?.children ?? [];
  }

  get elapsed(): number {
    return this.animator.now - (this.startsAt ?? 0) + this.playsDone * (this.delay + this.playLength);
  }

  /** How long one play takes, without the delay. */
  get playLength(): number {
    if (!this.group) return this.duration;
    const lengths = this.children.map((child) => child.totalLength);
    return this.group.inSequence ? lengths.reduce((sum, length) => sum + length, 0) : Math.max(0, ...lengths);
  }

  get totalLength(): number {
    return this.playCount === 0 ? 0 : (this.delay + this.playLength) * this.playCount || 0;
  }

  adopt(children: Animation[], inSequence: boolean): void {
    this.group = { children, inSequence };
    for (const child of children) {
      child.parent = this;
      this.animator.forget(child);
    }
  }

  schedule(): boolean {
    if (this.life !== 'alive') return false;
    if (this.playCount === 0) {
      this.destroy();
      return true;
    }
    if (this.scheduled) this.stop(false, true);
    if (this.life !== 'alive') return false;
    // A child that is already playing sets the start of its group.
    const starts = this.children.map((child) => (child.startsAt ?? Number.POSITIVE_INFINITY) - child.delay);
    this.beginPlay(Math.min(this.animator.now, ...starts));
    this.animator.watch(this);
    return true;
  }

  unschedule(): void {
    if (this.stopping) this.life = 'doomed';
    else this.retire(false);
  }

  destroy(): void {
    this.life = this.life === 'alive' ? 'doomed' : this.life;
    this.unschedule();
  }

  /** Jumps ahead, running the hooks of whatever is passed on the way. */
  seek(elapsed: number): void {
    const skipped = Math.floor(elapsed - this.elapsed);
    if (skipped < 0) return;
    this.eachInTree((member) => {
      if (member.startsAt !== undefined) member.startsAt -= skipped;
    });
    this.advance(this.animator.now);
    if (this.scheduled) this.animator.watch(this);
  }

  /** Brings the animation to where it is at `now`. */
  advance(now: number): void {
    for (let plays = 0; plays < MOST_PLAYS_A_FRAME && this.startsAt !== undefined && this.startsAt <= now; plays++) {
      const start = this.startsAt;
      if (!this.showFrame(now, start)) return;
      const playsDone = this.playsDone + 1;
      if (playsDone >= this.playCount) {
        this.retire(true);
        return;
      }
      this.stop(true, false);
      if (this.life === 'doomed') this.retire(false);
      if (this.life !== 'alive' || this.scheduled) return;
      this.beginPlay(start + this.playLength);
      this.playsDone = playsDone;
    }
  }

  /** True when the play that began at `start` is over, and no hook has stopped or restarted it. */
  private showFrame(now: number, start: number): boolean {
    const startsWithGroup = (child: Animation): boolean => child.startsAt === start;
    const [early, late] = [
      this.children.filter(startsWithGroup),
      this.children.filter((child) => !startsWithGroup(child)),
    ];
    for (const child of early) child.advance(now);
    if (!this.running && this.startsAt === start) {
      this.hooks.started?.();
      this.running = this.startsAt === start;
    }
    for (const child of late) child.advance(now);
    if (this.startsAt !== start) return false;

    const length = this.playLength;
    const progress =
      length === 0 ? FULL_PROGRESS : Math.min(FULL_PROGRESS, Math.round((FULL_PROGRESS * (now - start)) / length));
    this.hooks.update?.(this.curve(this.reverse ? FULL_PROGRESS - progress : progress));
    return this.startsAt === start && now - start >= length;
  }

  private beginPlay(time: number): void {
    if (this.playCount === 0) return;
    let childTime = time + this.delay;
    for (const child of this.children) {
      if (!child.scheduled && Number.isFinite(childTime)) child.beginPlay(childTime);
      if (this.group?.inSequence) childTime += child.totalLength;
    }
    this.startsAt = time + this.delay;
    if (this.isSetUp) return;
    this.isSetUp = true;
    this.hooks.setup?.();
  }

  private stop(finished: boolean, tearDown: boolean): void {
    const wasRunning = this.running;
    [this.startsAt, this.running, this.playsDone] = [undefined, false, 0];
    this.stopping = true;
    for (const child of this.children) child.stop(finished, tearDown);
    if (wasRunning) this.hooks.stopped?.(finished);
    if (tearDown && this.isSetUp) {
      this.isSetUp = false;
      this.hooks.teardown?.();
    }
    this.stopping = false;
  }

  private retire(finished: boolean): void {
    if (this.life === 'destroyed') return;
    this.stop(finished, !this.parent);
    if (this.parent || (this.scheduled && this.life === 'alive')) return;
    this.animator.forget(this);
    this.eachInTree((member) => {
      [member.life, member.startsAt] = ['destroyed', undefined];
      member.hooks.destroyed?.();
    });
  }

  private eachInTree(visit: (member: Animation) => void): void {
    for (const child of this.children) child.eachInTree(visit);
    visit(this);
  }
}

/** Gives an app's scheduled animations their frames, and sleeps when none is playing. */
export class Animator {
  private readonly roots = new Set<Animation>();
  private timer: Timer | undefined;
  private nextFrame = 0;

  constructor(private readonly app: App) {}

  get now(): number {
    return Math.floor(this.app.device.clock.now);
  }

  /** Makes and schedules an animation of the firmware's own. */
  play(duration: number, curve: Curve, hooks: AnimationHooks, delay = 0): Animation {
    const animation = Object.assign(new Animation(this, hooks), { duration, curve, delay });
    animation.schedule();
    return animation;
  }

  watch(root: Animation): void {
    this.roots.add(root);
    this.wake();
  }

  forget(root: Animation): void {
    this.roots.delete(root);
  }

  unscheduleAll(): void {
    for (const root of [...this.roots]) if (root.scheduled) root.unschedule();
  }

  private wake(): void {
    const starts = [...this.roots].map((root) => root.startsAt ?? Number.POSITIVE_INFINITY);
    const due = Math.max(this.nextFrame, Math.min(...starts));
    if (!Number.isFinite(due) || (this.timer && this.timer.at <= due)) return;
    this.timer?.cancel();
    this.timer = this.app.after(due - this.app.device.clock.now, () => this.frame());
  }

  private frame(): void {
    const { now } = this;
    this.timer = undefined;
    // Frames keep to their beat while the watch keeps up, so that lateness does not lower the rate.
    this.nextFrame = now - this.nextFrame < FRAME_MS ? this.nextFrame + FRAME_MS : now + FRAME_MS;
    const soonestFirst = [...this.roots].sort((a, b) => (a.startsAt ?? 0) - (b.startsAt ?? 0));
    for (const root of soonestFirst) root.advance(now);
    if (this.roots.size === 0) this.nextFrame = 0;
    this.wake();
  }
}
