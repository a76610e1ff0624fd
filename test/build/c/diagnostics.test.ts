import assert from 'node:assert/strict';
import { join, resolve } from 'node:path';
import { test } from 'node:test';
import { readDiagnostics } from '../../../src/build/c/diagnostics.js';
import { splitFlags } from '../../../src/build/c/units.js';
import { fuzz } from '../../support/fuzz.js';

const root = resolve('/project');
const workspace = { root, resolve: (path: string) => resolve(root, 'build', path) };

const INSIDE_A_MACRO = `In file included from ../src/c/main.c:1:
../src/c/main.c: In function 'main':
/sdk/include/logging.h:22:40: warning: left-hand operand has no effect [-Wunused-value]
   22 | #define LOG(text) (0, text)
      |                     ^
../src/c/main.c:7:3: note: in expansion of macro 'LOG'
    7 |   LOG("a: error: b");
      |   ^~~
`;

test("a complaint about the inside of an SDK macro is shown at the project's own line", () => {
  assert.deepEqual(readDiagnostics({ output: INSIDE_A_MACRO }, workspace), [
    {
      severity: 'warning',
      message: 'left-hand operand has no effect [-Wunused-value]',
      where: { file: join(root, 'src/c/main.c'), line: 7, column: 3, excerpt: '  LOG("a: error: b");' },
      hint: undefined,
    },
  ]);
});

test('flags are split at spaces that no quote hides', () => {
  assert.deepEqual(splitFlags(` -DA='"x y"'  -DB="a \\"b\\"" -DC=\\"c\\" `), ['-DA="x y"', '-DB=a "b"', '-DC="c"']);
  assert.throws(() => splitFlags('-DA="open'), /never closed/);
});

test("fuzz: a failed compile always has an error, whatever gcc's output", () =>
  fuzz([INSIDE_A_MACRO, `-DA='"x y"' -DB="a \\"b\\""`], (input) => {
    const diagnostics = readDiagnostics({ output: input.toString(), failedOn: 'main.c' }, workspace);
    assert.ok(diagnostics.some(({ severity }) => severity === 'error'));
    splitFlags(input.toString());
  }));
