import { createHash } from 'node:crypto';
import { setImmediate } from 'node:timers/promises';
import type { Problem, Warn } from '../errors.js';
import type { Job } from './job.js';

/** Part of every key. Raise it when a converter's output, or the layout of a stored result, changes. */
const RESULT_VERSION = 1;
const LENGTH_SIZE = 4;

/** Keeps conversions between builds. A key is 64 hex digits, and covers all that its value depends on. */
export interface ResourceCache {
  get(key: string): Buffer | undefined;
  set(key: string, value: Buffer): void;
}

interface Result {
  data: Buffer;
  warnings: Problem[];
}

function keyOf({ files, settings }: Job): string {
  const facts = ['resource', RESULT_VERSION, settings, files.map((file) => file.hash)];
  return createHash('sha256').update(JSON.stringify(facts)).digest('hex');
}

/** The data's length, the data, then the warnings as JSON, so that a cached build repeats them. */
function store({ data, warnings }: Result): Buffer {
  const length = Buffer.alloc(LENGTH_SIZE);
  length.writeUInt32LE(data.length);
  return Buffer.concat([length, data, Buffer.from(JSON.stringify(warnings))]);
}

function restore(stored: Buffer | undefined): Result | undefined {
  if (!stored) return undefined;
  try {
    const end = LENGTH_SIZE + stored.readUInt32LE(0);
    return { data: stored.subarray(LENGTH_SIZE, end), warnings: [...JSON.parse(stored.toString('utf8', end))] };
  } catch {
    return undefined;
  }
}

/** Runs each distinct job once. */
export class JobRunner {
  private readonly results = new Map<string, Promise<Result>>();

  constructor(
    private readonly cache?: ResourceCache,
    private readonly share = true,
  ) {}

  async run(job: Job, warn: Warn): Promise<Buffer> {
    if (!job.settings) return job.run(warn);
    const key = keyOf(job);
    const result = this.results.get(key) ?? this.produce(job, key);
    if (this.share) this.results.set(key, result);
    const { data, warnings } = await result;
    for (const warning of warnings) warn(warning);
    job.check?.(data);
    return data;
  }

  private async produce(job: Job, key: string): Promise<Result> {
    const cached = restore(this.cache?.get(key));
    if (cached) return cached;
    // Lets the build start its next compiler between two conversions.
    await setImmediate();
    const warnings: Problem[] = [];
    const result = { data: await job.run((warning) => warnings.push(warning)), warnings };
    this.cache?.set(key, store(result));
    return result;
  }
}
