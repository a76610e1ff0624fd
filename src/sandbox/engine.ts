import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { QuickJSRuntime } from 'quickjs-emscripten';

// Node's type declarations leave WebAssembly out.
declare const WebAssembly: {
  Memory: new (pages: { initial: number; maximum: number }) => never;
  compile(bytes: Buffer): Promise<never>;
};

const PAGE_BYTES = 64 * 1024;
/** What the engine's build starts with: its own data, its stack and a first piece of heap. */
const ENGINE_BYTES = 16 * 1024 * 1024;
/** Low enough that deep recursion is a JavaScript error before it uses up Node's own stack. */
const STACK_BYTES = 256 * 1024;

let compiled: Promise<never> | undefined;

function compileEngine(): Promise<never> {
  const library = createRequire(import.meta.url).resolve('quickjs-emscripten');
  return WebAssembly.compile(readFileSync(createRequire(library).resolve('@jitl/quickjs-wasmfile-release-sync/wasm')));
}

/**
 * A QuickJS in a WebAssembly instance of its own. The instance's size is the memory limit, since QuickJS cannot
 * measure its allocations there; and a script that breaks the engine breaks no other script's.
 */
export async function startEngine(memoryBytes: number): Promise<QuickJSRuntime> {
  compiled ??= compileEngine();
  const { newQuickJSWASMModuleFromVariant, newVariant, RELEASE_SYNC } = await import('quickjs-emscripten');
  const wasmMemory = new WebAssembly.Memory({
    initial: ENGINE_BYTES / PAGE_BYTES,
    maximum: Math.ceil(Math.max(ENGINE_BYTES, memoryBytes) / PAGE_BYTES),
  });
  const engine = await newQuickJSWASMModuleFromVariant(
    newVariant(RELEASE_SYNC, { wasmMemory, wasmModule: await compiled }),
  );
  return engine.newRuntime({ maxStackSizeBytes: STACK_BYTES });
}
