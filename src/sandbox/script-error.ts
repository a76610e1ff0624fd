/** Something that a script threw and did not catch. */
export interface ScriptError {
  /** Such as "TypeError: not a function". */
  message: string;
  /** QuickJS's lines of the form `at name (file:line:column)`, innermost first. It may be empty. */
  stack: string;
}

export interface StackFrame {
  function?: string;
  line: number;
  column: number;
}

/** The frames of a stack that lie in one file, innermost first. */
export function framesIn(file: string, stack: string): StackFrame[] {
  return stack.split('\n', 100).flatMap((text) => {
    const [, name, frameFile, line, column] = /^\s*at (?:(.*) \()?([^\s()]+):(\d+):(\d+)\)?$/.exec(text) ?? [];
    if (frameFile !== file) return [];
    return [{ function: name?.startsWith('<') ? undefined : name, line: Number(line), column: Number(column) }];
  });
}

/** Describes any thrown value. Code on both sides of the sandbox uses it. */
export function describeThrown(thrown: unknown): ScriptError {
  try {
    if (typeof thrown !== 'object' || thrown === null) return { message: String(thrown), stack: '' };
    const { name, message, stack } = thrown as Partial<Error>;
    return {
      message: typeof message === 'string' ? `${name ?? 'Error'}: ${message}` : String(JSON.stringify(thrown)),
      stack: typeof stack === 'string' ? stack : '',
    };
  } catch {
    return { message: 'a value that cannot be shown', stack: '' };
  }
}
