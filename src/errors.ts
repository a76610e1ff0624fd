/** A place in one of the user's files. Lines and columns count from 1. */
export interface SourceLocation {
  file: string;
  line?: number;
  column?: number;
  /** The text of that line, shown under the message. */
  excerpt?: string;
}

/** What failed, where, and what to do. Warnings have the same shape. */
export interface Problem {
  message: string;
  where?: SourceLocation;
  hint?: string;
}

export type Warn = (warning: Problem) => void;

/** An error meant for the user, printed without a stack trace. */
export class PebbleError extends Error implements Problem {
  override name = 'PebbleError';
  readonly where?: SourceLocation;
  readonly hint?: string;

  constructor(message: string, details: Omit<Problem, 'message'> & { cause?: unknown } = {}) {
    super(message, { cause: details.cause });
    this.where = details.where;
    this.hint = details.hint;
  }
}

/** A wrong command line: exit code 2. */
export class UsageError extends PebbleError {
  override name = 'UsageError';
}

/** Several independent problems, so that one run reports them all. */
export class ProblemList extends PebbleError {
  override name = 'ProblemList';

  constructor(readonly problems: readonly Problem[]) {
    super(problems.map((problem) => problem.message).join('\n'));
  }
}

export function problemsOf(error: PebbleError): readonly Problem[] {
  return error instanceof ProblemList ? error.problems : [error];
}

/** The `code` of a Node system error, such as ENOENT. */
export function errorCode(error: unknown): string | undefined {
  const code = (error as { code?: unknown } | null | undefined)?.code;
  return typeof code === 'string' ? code : undefined;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
