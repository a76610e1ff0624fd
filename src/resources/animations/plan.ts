import { integerField, type Job, type JobRequest } from '../job.js';

export interface AnimationSettings {
  output: 'apng';
  color: boolean;
  /** In place of the GIF's own. */
  playCount?: number;
}

export function planAnimation({ entry, path, platform, sources }: JobRequest): Job {
  const file = sources.read(path);
  const playCount = integerField(entry, 'playCount', 0, 0xfffe);
  const settings: AnimationSettings = { output: 'apng', color: platform.color, playCount };
  return { files: [file], settings, run: async () => (await import('./convert.js')).convertGif(file.bytes, settings) };
}
