import type { Condition, Definition, Scan } from './scan.js';

/**
 * Everything about its macros that a compile can notice. Code mentions names; a name that is a macro brings in its
 * body and the conditions around its definition; and so on. What is not reached cannot change the compiled code.
 */
export class Reach {
  /** Reached conditions that depend on the command line alone. Only their outcome matters, not their names. */
  readonly plainConditions: Condition[] = [];
  private readonly words = new Set<string>();
  private readonly conditions = new Set<Condition>();
  private readonly definitions = new Map<string, Definition[]>();
  private readonly queue: string[] = [];
  private pastes = false;

  /** `canEvaluate` says whether a condition's outcome can be worked out from the macros on the command line. */
  constructor(
    scans: readonly Scan[],
    commandLine: readonly Definition[],
    private readonly canEvaluate: (condition: Condition) => boolean,
  ) {
    for (const scan of scans) for (const definition of scan.definitions) this.define(definition);
    this.definedInFiles = new Set(this.definitions.keys());
    for (const definition of commandLine) this.define(definition);

    for (const scan of scans) {
      for (const word of scan.words) this.addWord(word);
      for (const condition of scan.guards) this.addCondition(condition);
    }
    while (this.queue.length > 0) {
      this.follow();
      if (this.pastes) for (const name of this.definitions.keys()) if (this.canPaste(name)) this.addWord(name);
    }
  }

  private readonly definedInFiles: ReadonlySet<string>;

  /** Whether it can matter how, or whether, this macro is defined. */
  notices(name: string): boolean {
    return this.words.has(name) || this.definedInFiles.has(name) || (this.pastes && this.canPaste(name));
  }

  private define(definition: Definition): void {
    const earlier = this.definitions.get(definition.name);
    if (earlier) earlier.push(definition);
    else this.definitions.set(definition.name, [definition]);
  }

  private addWord(word: string): void {
    if (this.words.has(word)) return;
    this.words.add(word);
    this.queue.push(word);
  }

  private addCondition(condition: Condition): void {
    if (this.conditions.has(condition)) return;
    this.conditions.add(condition);
    // Neither the compiler nor the generated headers define a PBL_ name.
    const isPlain = (word: string) => /^(PBL_|\d|defined$)/.test(word) && !this.definedInFiles.has(word);
    if (condition.words.every(isPlain) && this.canEvaluate(condition)) this.plainConditions.push(condition);
    else for (const word of condition.words) this.addWord(word);
  }

  private follow(): void {
    for (let word = this.queue.pop(); word !== undefined; word = this.queue.pop()) {
      for (const { words, guards, pastes } of this.definitions.get(word) ?? []) {
        for (const inner of words) this.addWord(inner);
        for (const condition of guards) this.addCondition(condition);
        this.pastes ||= pastes;
      }
    }
  }

  /** Whether `##` could join reached words into this name. Any number may come from __LINE__ or a built-in macro. */
  private canPaste(name: string): boolean {
    const starts = [0];
    for (let end = 1; end <= name.length; end++) {
      const isPiece = (start: number) => {
        const piece = name.slice(start, end);
        return this.words.has(piece) || (start > 0 && /^\d[\dA-Fa-fxXuUlL]*$/.test(piece));
      };
      if (starts.some(isPiece)) starts.push(end);
    }
    return starts.at(-1) === name.length;
  }
}
