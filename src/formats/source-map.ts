import { SourceMap } from 'node:module';

const SCRIPT_PLACE = /(?:(?<=^|[\s(@])[^\s(@]{0,500}\/)?pebble-js-app\.js:(\d+)(?::(\d+))?/g;

/** A map that cannot be read leaves lines as the phone sent them. */
export function parseSourceMap(text: () => string | undefined): SourceMap | undefined {
  try {
    return new SourceMap(JSON.parse(text() ?? ''));
  } catch {
    return undefined;
  }
}

/** Where a line of the bundled script came from, as `file:line` or `file:line:column`. */
function originOf(map: SourceMap | undefined, line: string, column?: string): string | undefined {
  const row = Number(line) - 1;
  // With no column, any mapping on that line will do. The search goes backwards, so it starts at the line's end.
  const entry = [column ? Number(column) - 1 : 0, Number.MAX_SAFE_INTEGER]
    .map((at) => map?.findEntry(row, at))
    .find((found) => found && 'generatedLine' in found && found.generatedLine === row);
  if (!entry || !('originalSource' in entry) || typeof entry.originalSource !== 'string') return undefined;
  const place = `${entry.originalSource.replace(/^\.\//, '')}:${entry.originalLine + 1}`;
  return column ? `${place}:${entry.originalColumn + 1}` : place;
}

/** Rewrites each place in the bundled script that `text` names. The map is asked for only if there is one. */
export function mapScriptPlaces(text: string, map: () => SourceMap | undefined): string {
  return text.replace(SCRIPT_PLACE, (place, line: string, column?: string) => originOf(map(), line, column) ?? place);
}
