import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { median, PEBBLE, pebble, printHeading, printRow, seconds } from './measure.js';

const WAIT_LIMIT_MS = 60_000;

/** Adds a layer on top that logs when it is drawn, which is the last thing before the frame is shown. */
function withMarker(source, text) {
  const marker = `#include <pebble.h>
static void mark_frame(Layer *layer, GContext *context) { APP_LOG(APP_LOG_LEVEL_INFO, "${text}"); }
#define app_event_loop() do { \\
  Layer *marker = layer_create(GRect(0, 0, 1, 1)); \\
  layer_set_update_proc(marker, mark_frame); \\
  layer_add_child(window_get_root_layer(window_stack_get_top_window()), marker); \\
  app_event_loop(); \\
} while (0)
`;
  return marker + source;
}

/** From saving a C file to the frame that the new code draws on the built-in watch. */
export async function timeDev(project, runs) {
  const folder = join(project, 'src', 'c');
  const file = join(folder, readdirSync(folder)[0]);
  const source = readFileSync(file, 'utf8');
  const args = [PEBBLE, 'dev', '--emulator', 'basalt', '--engine', 'builtin'];
  const child = spawn(process.execPath, args, { cwd: project, stdio: ['ignore', 'pipe', 'pipe'] });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) {
    stream.on('data', (text) => {
      output += text;
      child.emit('output');
    });
  }
  const printed = async (text) => {
    const signal = AbortSignal.timeout(WAIT_LIMIT_MS);
    while (!output.includes(text)) {
      await once(child, 'output', { signal }).catch(() => Promise.reject(new Error(`No "${text}" in:\n${output}`)));
    }
  };

  try {
    const times = [];
    for (let round = 0; round < runs * 2; round++) {
      await printed('Watching for changes');
      await sleep(500);
      output = '';
      const text = `frame ${round} drawn`;
      writeFileSync(file, withMarker(source, text));
      times.push(await seconds(() => printed(`> ${text}`)));
    }
    printHeading('pebble dev', 'Median', 'Slowest');
    printRow('C file saved, to the new frame', median(times), Math.max(...times));
  } finally {
    child.kill('SIGINT');
    await pebble(['kill'], project);
  }
}
