import { distance } from 'fastest-levenshtein';

/** The candidate that `typed` is most likely a misspelling of, if any is close. Letter case costs nothing. */
export function nearest(typed: string, candidates: Iterable<string>): string | undefined {
  let best: string | undefined;
  let bestDistance = Math.min(3, Math.max(2, Math.floor(typed.length / 3))) + 1;
  for (const candidate of candidates) {
    const edits = distance(typed.normalize('NFKC').toLowerCase(), candidate.normalize('NFKC').toLowerCase());
    if (edits < bestDistance && edits < typed.length) [best, bestDistance] = [candidate, edits];
  }
  return best;
}

/** A hint for a value that must be one of `choices`. */
export function choiceHint(typed: string, choices: readonly string[]): string {
  const guess = nearest(typed, choices);
  return guess ? `Did you mean "${guess}"?` : `Choose from: ${choices.join(', ')}.`;
}
