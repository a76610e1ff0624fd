import { readFileSync } from 'node:fs';
import { APP_MESSAGE, BLOB_DB, PING } from '../../src/protocol/index.js';
import { fixture } from './files.js';
import { connectTo } from './mock-watch.js';

export function transcript(name: string) {
  const lines = readFileSync(fixture('transcripts', `${name}.jsonl`), 'utf8')
    .trim()
    .split('\n');
  return lines
    .map((line) => JSON.parse(line))
    .map((line) => ({ ...line, payload: Buffer.from(line.hex ?? line.tcp_hex, 'hex') }));
}

/** Where a request has a number of the tool's choosing, and where the reply echoes it. */
const ECHOES = {
  [BLOB_DB.id]: { request: 1, reply: 0, size: 2 },
  [PING.id]: { request: 1, reply: 1, size: 4 },
  [APP_MESSAGE.id]: { request: 1, reply: 1, size: 1 },
};

/**
 * Plays the watch's side of a recording. A frame from the tool is the cue for what followed the next recorded frame
 * with its endpoint and command. `pairs` holds both, with the recorded one given the tool's token. `fallback` gets the rest.
 */
export function replay(recording: string | ReturnType<typeof transcript>, fallback?) {
  const lines = (typeof recording === 'string' ? transcript(recording) : recording).filter(
    (line) => 'endpoint' in line,
  );
  const pairs = [];
  let position = 0;
  const playOn = () => {
    for (; lines[position]?.from === 'watch'; position++) watch.output(lines[position]);
  };
  const watch = {
    output: (_frame) => {},
    receive({ endpoint, payload }) {
      const isCue = (line, index) =>
        index >= position && line.from === 'host' && line.endpoint === endpoint && line.payload[0] === payload[0];
      const cue = lines.findIndex(isCue);
      if (cue < 0) return fallback?.receive({ endpoint, payload });
      const echo = ECHOES[endpoint];
      const reply = lines.slice(cue).find((line) => line.from === 'watch' && line.endpoint === endpoint);
      if (echo) {
        payload.copy(lines[cue].payload, echo.request, echo.request, echo.request + echo.size);
        if (reply && payload.length > 2)
          payload.copy(reply.payload, echo.reply, echo.request, echo.request + echo.size);
      }
      pairs.push({ endpoint, sent: payload, recorded: lines[cue].payload });
      position = cue + 1;
      playOn();
    },
  };
  const connection = connectTo(watch);
  if (fallback) fallback.output = watch.output;
  return { connection, pairs, playOn };
}
