import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readElf } from '../../src/formats/elf.js';
import { type PlatformName, platformNamed } from '../../src/platforms.js';
import { findCompiler } from '../../src/sdk/compiler.js';
import { sdkHeaders } from '../../src/sdk/headers.js';
import { scratchFolder } from '../support/files.js';

const FLAGS = ['-std=c99', '-mcpu=cortex-m3', '-mthumb', '-Os', '-Wall', '-Wextra', '-Werror'];

interface Options {
  platform?: PlatformName;
  flags?: string[];
  includeFolder?: string;
}

/** Compiles one C file against the SDK's headers. `bytesOf` gives the content of one of its variables. */
export async function compile(source: string, { platform = 'basalt', flags = [], includeFolder }: Options = {}) {
  const cwd = scratchFolder({ 'check.c': source, 'message_keys.auto.h': '', 'src/resource_ids.auto.h': '' });
  const { includeFolders, defines } = sdkHeaders(platformNamed(platform));
  const args = [
    ...FLAGS,
    ...[...(includeFolder ? [includeFolder] : includeFolders), '.'].map((folder) => `-I${folder}`),
    ...defines.map((define) => `-D${define}`),
    ...flags,
    ...['-fno-zero-initialized-in-bss', '-c', 'check.c', '-o', 'output'],
  ];
  const { ok, messages } = await new Promise<{ ok: boolean; messages: string }>((resolve) => {
    const options = { cwd, env: { ...process.env, LC_ALL: 'C' }, maxBuffer: 1 << 26 };
    execFile(findCompiler().path, args, options, (error, _, messages) => resolve({ ok: !error, messages }));
  });
  const output = ok ? readFileSync(join(cwd, 'output')) : Buffer.alloc(0);
  let elf: ReturnType<typeof readElf> | undefined;
  const bytesOf = (name: string) => {
    elf ??= readElf(output);
    const symbol = elf.symbols().find((candidate) => candidate.name === name);
    return symbol && elf.sections[symbol.sectionIndex].data.subarray(symbol.value, symbol.value + symbol.size);
  };
  return { ok, messages, output, bytesOf };
}
