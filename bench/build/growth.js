import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PNG } from 'pngjs';
import { alternate, pebble, printHeading, printRow, timeColdBuild } from './measure.js';

const SMALL = 20;
const IMAGE_SIZE = 48;

function addSources(project, count) {
  for (let index = 0; index < count; index++) {
    const body = `graphics_draw_circle(context, GPoint(${index}, 9), PBL_IF_ROUND_ELSE(9, 7));`;
    writeFileSync(
      join(project, 'src', 'c', `part${index}.c`),
      `#include <pebble.h>\nvoid draw${index}(GContext *context) { ${body} }\n`,
    );
  }
}

function addImages(project, count) {
  mkdirSync(join(project, 'resources'), { recursive: true });
  const media = Array.from({ length: count }, (_, index) => {
    const image = new PNG({ width: IMAGE_SIZE, height: IMAGE_SIZE });
    image.data = image.data.map((_, at) => (at % 4 === 3 ? 255 : (at * at) % (index + 300)));
    writeFileSync(join(project, 'resources', `${index}.png`), PNG.sync.write(image));
    return { type: 'bitmap', name: `IMAGE_${index}`, file: `${index}.png` };
  });
  const manifest = JSON.parse(readFileSync(join(project, 'package.json'), 'utf8'));
  manifest.pebble.resources = { media };
  writeFileSync(join(project, 'package.json'), JSON.stringify(manifest));
}

/** Cold builds of a project, and of one with ten times as much in it. */
export async function timeGrowth(scratch, runs) {
  printHeading('Cold build of', String(SMALL), String(SMALL * 10), 'Times as long');
  for (const [what, add] of Object.entries({ sources: addSources, images: addImages })) {
    const contenders = [];
    for (const count of [SMALL, SMALL * 10]) {
      await pebble(['new-project', '--simple', `${what}${count}`], scratch);
      const project = join(scratch, `${what}${count}`);
      add(project, count);
      contenders.push(() => timeColdBuild(project));
    }
    const [small, large] = await alternate(Math.min(runs, 3), contenders);
    printRow(what, small, large, (large / small).toFixed(1));
  }
}
