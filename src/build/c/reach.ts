import type { Condition, Definition, Paste, Scan } from './scan.js';

/** Neither the compiler nor a generated header defines a PBL_ name, so only the command line and scanned files can. */
const PLAIN_WORD = /^(PBL_|\d|defined$)/;
/** Any number may come from __LINE__, __COUNTER__ or another built-in macro. */
const NUMBER = /^\d[\dA-Fa-fxXuUlL]*/;

function fitsAny(pastes: readonly Paste[], name: string): boolean {
  return pastes.some(({ prefix, suffix }) => name.startsWith(prefix) && name.endsWith(suffix));
}

/**
 * Everything about its macros that a compile can notice. Code mentions names; a name that is a macro brings in its
 * body and the conditions around its definition; and so on. What is not reached cannot change the compiled code.
 */
export class Reach {
  private words = new Set<string>();
  /** Words that stand only before their definitions, which all are in the same file. */
  private earlyWords = new Set<string>();
  private definitions = new Map<string, readonly Definition[]>();
  private definedInFiles = new Set<string>();
  private pastes: readonly Paste[] = [];
  /** The macros whose names start and end as those of a reached paste do. */
  private pasteable = new Set<string>();
  /** Reached conditions that seem to depend on the command line alone, by their text. */
  private plainConditions = new Map<string, Condition>();
  private readonly queue: Definition[] = [];

  /** A copy that also covers these files, and the definitions of these command lines. */
  withFiles(files: readonly Scan[], commandLines: readonly Scan[] = []): Reach {
    const reach = new Reach();
    reach.words = new Set(this.words);
    reach.earlyWords = new Set(this.earlyWords);
    reach.definitions = new Map(this.definitions);
    reach.definedInFiles = new Set(this.definedInFiles);
    reach.pastes = this.pastes;
    reach.pasteable = new Set(this.pasteable);
    reach.plainConditions = new Map(this.plainConditions);
    for (const scan of files) reach.addFile(scan);
    for (const scan of commandLines) for (const definition of scan.definitions) reach.define(definition);
    reach.follow();
    return reach;
  }

  /**
   * Gives the conditions of which only the outcome matters, not the names in them. That holds when no file defines
   * those names and `canEvaluate` works the outcome out. The names of any other condition count as reached.
   */
  settle(canEvaluate: (condition: string) => boolean): string[] {
    const settled: string[] = [];
    // A Map's iterator also visits what is added on the way.
    for (const { text, words } of this.plainConditions.values()) {
      if (!words.some((word) => this.definedInFiles.has(word)) && canEvaluate(text)) settled.push(text);
      else {
        for (const word of words) this.addWord(word);
        this.follow();
      }
    }
    return settled;
  }

  /** Whether it can matter how, or whether, the command line or a generated header defines this macro. */
  notices(name: string): boolean {
    return this.words.has(name) || this.definedInFiles.has(name) || this.canPaste(name);
  }

  private addFile({ definitions, words, earlyWords, guards }: Scan): void {
    for (const definition of definitions) {
      this.definedInFiles.add(definition.name);
      this.define(definition);
    }
    for (const word of words) this.addWord(word);
    for (const word of earlyWords) {
      const isOnlyOwn = this.definitions.get(word)?.every((definition) => definitions.includes(definition));
      if (isOnlyOwn) this.earlyWords.add(word);
      else this.addWord(word);
    }
    for (const condition of guards) this.addCondition(condition);
  }

  private define(definition: Definition): void {
    const { name } = definition;
    this.definitions.set(name, this.definitions.get(name)?.concat(definition) ?? [definition]);
    if (fitsAny(this.pastes, name)) this.pasteable.add(name);
    if (this.words.has(name)) this.queue.push(definition);
    else if (this.earlyWords.has(name)) this.addWord(name);
  }

  private addWord(word: string): void {
    if (this.words.has(word)) return;
    this.words.add(word);
    for (const definition of this.definitions.get(word) ?? []) this.queue.push(definition);
  }

  private addCondition(condition: Condition): void {
    if (this.plainConditions.has(condition.text)) return;
    if (condition.words.every((word) => PLAIN_WORD.test(word))) this.plainConditions.set(condition.text, condition);
    else for (const word of condition.words) this.addWord(word);
  }

  private addPastes(pastes: readonly Paste[]): void {
    this.pastes = [...this.pastes, ...pastes];
    for (const name of this.definitions.keys()) if (fitsAny(pastes, name)) this.pasteable.add(name);
  }

  private follow(): void {
    for (let known = -1; known !== this.words.size; ) {
      for (let definition = this.queue.pop(); definition; definition = this.queue.pop()) {
        for (const word of definition.words) this.addWord(word);
        for (const condition of definition.guards) this.addCondition(condition);
        if (definition.pastes.length > 0) this.addPastes(definition.pastes);
      }
      known = this.words.size;
      for (const name of this.pasteable) if (!this.words.has(name) && this.canPaste(name)) this.addWord(name);
    }
  }

  /** Whether a reached `##` could join reached words into this name. */
  private canPaste(name: string): boolean {
    if (!fitsAny(this.pastes, name)) return false;
    const starts = new Set([0]);
    for (const start of starts) {
      const numberEnd = start > 0 ? start + (NUMBER.exec(name.slice(start))?.[0].length ?? 0) : 0;
      for (let end = start + 1; end <= name.length; end++) {
        const piece = name.slice(start, end);
        if (end <= numberEnd || this.words.has(piece) || this.earlyWords.has(piece)) starts.add(end);
      }
    }
    return starts.has(name.length);
  }
}
