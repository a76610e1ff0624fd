import { framesIn, type ScriptError, type StackFrame } from '../../sandbox/script-error.js';

/** The name that the tool's log printer maps back to the app's sources. */
export const SCRIPT_FILE = 'pebble-js-app.js';

const MAX_LINE_CHARACTERS = 64 * 1024;
const MAX_FRAMES = 10;
const MAX_WARNINGS = 200;
/** Android runs scripts in a web view, which has these. An iPhone runs them in a bare engine, as we do. */
const MISSING_WEB_GLOBAL =
  /^ReferenceError: '?(document|location|screen|alert|Image|DOMParser|EventSource|FileReader|FormData|Blob|URL|URLSearchParams|TextEncoder|TextDecoder|crypto|indexedDB|sessionStorage)'? is not defined/;

function placeOf({ line, column }: StackFrame): string {
  return `${SCRIPT_FILE}:${line}:${column}`;
}

/** Words one script's log lines, each with the place that it came from. */
export class ScriptLog {
  private readonly warnings = new Set<string>();

  constructor(private readonly write: (line: string) => void) {}

  line(text: string, stack: string): void {
    const [frame] = framesIn(SCRIPT_FILE, stack);
    const shown = text.length > MAX_LINE_CHARACTERS ? `${text.slice(0, MAX_LINE_CHARACTERS)}…` : text;
    this.write(frame ? `${placeOf(frame)} ${shown}` : shown);
  }

  warnOnce(text: string, stack: string): void {
    if (this.warnings.has(text) || this.warnings.size === MAX_WARNINGS) return;
    this.warnings.add(text);
    this.line(`Warning: ${text}`, stack);
  }

  error(lead: string, { message, stack }: ScriptError): void {
    const frames = framesIn(SCRIPT_FILE, stack).slice(0, MAX_FRAMES);
    const trace = frames.map(
      (frame) => `    at ${frame.function ? `${frame.function} (${placeOf(frame)})` : placeOf(frame)}`,
    );
    const webGlobal = MISSING_WEB_GLOBAL.exec(message)?.[1];
    const advice = webGlobal
      ? [`    Only Android phones have ${webGlobal}. On an iPhone this fails as it does here.`]
      : [];
    this.line([lead + message, ...(trace.length > 1 ? trace : []), ...advice].join('\n'), stack);
  }
}
