/** Animation progress runs from 0 to this. */
export const FULL_PROGRESS = 0xffff;
export const FRAME_MS = 33;

export type Curve = (progress: number) => number;

const SEGMENTS = 32;

/** The watch joins 33 samples of a curve with straight lines. */
function sampled(shape: (time: number) => number): Curve {
  const sample = (index: number): number => Math.min(FULL_PROGRESS, Math.round(0x1_0000 * shape(index / SEGMENTS)));
  const stride = Math.floor(FULL_PROGRESS / SEGMENTS);
  return (progress) => {
    if (progress >= FULL_PROGRESS) return FULL_PROGRESS;
    const index = Math.floor((progress * SEGMENTS) / FULL_PROGRESS);
    return sample(index) + Math.floor(((sample(index + 1) - sample(index)) * (progress - index * stride)) / stride);
  };
}

export const linear: Curve = (progress) => progress;
export const easeIn = sampled((time) => time ** 2);
export const easeOut = sampled((time) => 1 - (1 - time) ** 2);
export const easeInOut = sampled((time) => (time < 0.5 ? 2 * time ** 2 : 1 - 2 * (1 - time) ** 2));

export function interpolate(progress: number, from: number, to: number): number {
  return from + Math.trunc((progress * (to - from)) / FULL_PROGRESS);
}

/** The system's own motion leaves slowly, jumps, and settles from an overshoot. These are its pixels, frame by frame. */
const LEAVING = [0, 1, 20];
const SETTLING = [4, 2, 1, 0];
export const SNAP_MS = (LEAVING.length + SETTLING.length) * FRAME_MS;

export function snap(progress: number, from: number, to: number): number {
  const frame = Math.floor((progress * (LEAVING.length + SETTLING.length)) / FULL_PROGRESS);
  const direction = Math.sign(to - from);
  const leaving = LEAVING[frame];
  return leaving === undefined ? to + direction * (SETTLING[frame - LEAVING.length] ?? 0) : from + direction * leaving;
}
