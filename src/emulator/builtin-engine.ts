import { type PlatformName, platformNamed } from '../platforms.js';
import { BuiltinWatch } from '../simulator/watch.js';
import type { Engine, EngineContext } from './engine.js';

export function startBuiltinWatch(platform: PlatformName, { dataFolder }: EngineContext): Engine {
  const watch = new BuiltinWatch({ platform: platformNamed(platform), dataFolder });
  return {
    link: watch.connect(),
    followScreen(show) {
      const onFrame = (): void => show(watch.screen());
      watch.on('frame', onFrame);
      onFrame();
      return () => watch.off('frame', onFrame);
    },
    stop: async () => watch.stop(),
  };
}
