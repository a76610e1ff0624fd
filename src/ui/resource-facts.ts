import type { ResourceFacts } from '../resources/describe.js';

function counted(count: number | undefined, noun: string): string | undefined {
  return count === undefined ? undefined : `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** Such as "pdc-sequence, 80x80, 12 frames, 1 play". */
export function factsLine(facts: ResourceFacts): string {
  const { kind, width, height, memoryFormat, frames, playCount, shapes, characters, problem } = facts;
  const parts = [
    kind,
    width === undefined ? height && `${height} px` : `${width}x${height}`,
    memoryFormat,
    counted(frames, 'frame'),
    playCount === 0 ? 'endless' : counted(playCount, 'play'),
    counted(shapes, 'shape'),
    counted(characters, 'character'),
  ];
  return parts.filter(Boolean).join(', ') + (problem ? `. ${problem}` : '');
}
