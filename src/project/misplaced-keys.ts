import { isDeepStrictEqual } from 'node:util';
import type { Warn } from '../errors.js';
import { isRecord, type JsonDocument } from '../system/json.js';

/** Where each key belongs in the app's object, for those that people put a level too high or too low. */
const PLACES: readonly (readonly string[])[] = [
  ...['resources', 'messageKeys', 'targetPlatforms', 'capabilities', 'watchapp'].map((key) => [key]),
  ...['watchface', 'hiddenApp'].map((key) => ['watchapp', key]),
  ...['media', 'publishedMedia'].map((key) => ['resources', key]),
];

export function hasAPlace(key: string): boolean {
  return PLACES.some((place) => place.at(-1) === key);
}

/** A key in the wrong object would otherwise do nothing, in silence. `app` is the path of the app's object. */
export function warnOfMisplacedKeys(document: JsonDocument, app: readonly string[], warn: Warn): void {
  const valueAt = (path: readonly string[]) =>
    path.reduce((value, key) => (isRecord(value) ? value[key] : undefined), document.value);
  const objects = [...(app.length > 0 ? [[]] : []), app, [...app, 'watchapp'], [...app, 'resources']];
  for (const place of PLACES.map((path) => [...app, ...path])) {
    const [key, ...parents] = place.toReversed() as [string, ...string[]];
    for (const path of objects.map((object) => [...object, key])) {
      if (!valueAt(path) || isDeepStrictEqual(valueAt(path), valueAt(place))) continue;
      const home = parents.length > 0 ? `"${parents.join('" in "')}"` : 'the outermost { }';
      warn({ message: `"${key}" has no effect here.`, where: document.locate(path), hint: `Move it into ${home}.` });
    }
  }
}
