import { PebbleError, type Problem, ProblemList, type SourceLocation, type Warn } from '../errors.js';
import type { MediaEntry } from '../formats/media.js';
import type { Platform } from '../platforms.js';

/** A fault in one field of a media entry, rather than in its file. */
export class FieldError extends PebbleError {
  constructor(
    readonly field: keyof MediaEntry,
    message: string,
    hint: string,
  ) {
    super(message, { hint });
  }
}

/** A problem whose place is looked up only when it is shown, since that parses the manifest again. */
export interface Finding {
  message: string;
  hint?: string;
  locate(): SourceLocation;
  /** The platform that it was met on, and how many could have had it. */
  on?: { platform: Platform; outOf: number };
}

type Gathered = Map<string, { finding: Finding; platforms: Set<string> }>;

function gather(gathered: Gathered, finding: Finding): void {
  const group = gathered.get(finding.message) ?? { finding, platforms: new Set() };
  gathered.set(finding.message, group);
  if (finding.on) group.platforms.add(finding.on.platform.name);
}

function asProblems(gathered: Gathered): Problem[] {
  return [...gathered.values()].map(({ finding: { message, hint, locate, on }, platforms }) => ({
    message: on && platforms.size < on.outOf ? `${message} This concerns ${[...platforms].join(', ')}.` : message,
    hint,
    where: locate(),
  }));
}

/** Collects errors and warnings, so that one run reports them all, and each once for all platforms. */
export class Findings {
  private readonly errors: Gathered = new Map();
  private readonly warnings: Gathered = new Map();

  error(finding: Finding): void {
    gather(this.errors, finding);
  }

  warning(finding: Finding): void {
    gather(this.warnings, finding);
  }

  /** Passes the warnings on, then throws the errors. */
  report(warn: Warn): void {
    for (const warning of asProblems(this.warnings)) warn(warning);
    if (this.errors.size > 0) throw new ProblemList(asProblems(this.errors));
  }
}
