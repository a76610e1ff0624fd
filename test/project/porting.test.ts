import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { findPortingNotes, usualCFiles } from '../../src/project/porting/find.js';
import { withPortingHints } from '../../src/project/porting/hints.js';
import { scratchFolder } from '../support/files.js';

const notesFor = (files, options?) => findPortingNotes(usualCFiles(scratchFolder(files)), options);
const places = (notes) => notes.map(({ where, found }) => `${where.line} ${found}`);

test('old calls and types are listed by line, each with its replacement', () => {
  const notes = notesFor({
    'src/a.h': 'extern GBitmap *icon, *digits[10];',
    'src/a.c': `TextLayer label;
void start(void) {
  text_layer_init(&label, GRect(0, 0, 9, 9));
  InverterLayer *bar = inverter_layer_create(digits[n + 1]->bounds);
  uint8_t *row = icon->addr;
  if (colour == GColorBlack) animation_schedule(&slide->animation);
}`,
  });
  assert.deepEqual(places(notes), [
    '1 TextLayer',
    '3 text_layer_init',
    '4 InverterLayer',
    '4 bounds',
    '5 addr',
    '6 GColorBlack',
    '6 slide->animation',
  ]);
  assert.match(notes[1].advice, /text_layer_create\(\)/);
  assert.match(notes[3].advice, /gbitmap_get_bounds\(\)/);
});

test("comments, strings, today's API and the project's own names are not listed", () => {
  const code = `// PblTm
typedef struct { GRect bounds; } InverterLayer;
static GBitmap *icon; typedef Layer DialLayer;
static void window_init(Window *window, int style) { puts("pbl_main"); }
int main(void) { InverterLayer *bar; use(bar->bounds); window_init(window, 1); app_event_loop(); animation_destroy(a); }`;
  assert.deepEqual(notesFor({ 'src/a.c': code }), []);
  assert.deepEqual(places(notesFor({ 'src/a.c': code }, { isForSdk2: true })), ['5 animation_destroy']);
});

test("a compiler's or linker's error gets the hint for the API that caused it", () => {
  const root = scratchFolder({ 'src/a.c': 'PblTm now;\nint x = y;\nvoid pbl_main(void *p) {}' });
  const at = (line: number) => ({ message: 'wrong', where: { file: join(root, 'src/a.c'), line } });
  const [old, other, link] = withPortingHints(root, [at(1), at(2), { message: 'Nothing defines main()' }]);
  assert.match(old.hint, /Use struct tm/);
  assert.equal(other.hint, undefined);
  assert.match(link.hint, /pbl_main is from an old SDK/);
});
