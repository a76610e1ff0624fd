import type { BundleReport, PlatformReport } from '../resources/bundle-report.js';
import { grouped, table } from './build-report.js';
import { print, printable } from './output.js';
import { factsLine } from './resource-facts.js';

function summary(report: BundleReport): string[] {
  const { name, version, company, uuid, watchface, hidden, rocky, builtAt, size, jsSize } = report;
  const keys = Object.entries(report.messageKeys).map(([key, number]) => `${key}=${number}`);
  const rows = [
    ['Name', name],
    ['Version', version],
    ['Author', company],
    ['UUID', uuid],
    ['Kind', [hidden && 'hidden', rocky && 'Rocky.js', watchface ? 'watchface' : 'app'].filter(Boolean).join(' ')],
    ['Built', builtAt.replace('T', ' ').replace('.000Z', ' UTC')],
    ['Size', `${grouped(size)} bytes`],
    ['Phone JS', jsSize > 0 ? `${grouped(jsSize)} bytes` : 'none'],
    ['Capabilities', report.capabilities.join(', ') || 'none'],
    ['Message keys', keys.join(', ') || 'none'],
  ];
  return table(rows, 2);
}

function sizeRows({
  platform,
  sdkVersion,
  binarySize,
  ramFootprint,
  worker,
  resourcesSize,
}: PlatformReport): string[][] {
  const workerRows = worker ? [['  worker', '', grouped(worker.binarySize), grouped(worker.ramFootprint)]] : [];
  return [[platform, sdkVersion, ...[binarySize, ramFootprint, resourcesSize].map(grouped)], ...workerRows];
}

function resourceLines({ resources, menuIconId }: PlatformReport): string[] {
  const rows = resources.map((resource) => {
    const { id, name = '', size } = resource;
    return [String(id), name, factsLine(resource) + (id === menuIconId ? ', menu icon' : ''), grouped(size)];
  });
  return table([['Id', 'Name', 'Kind', 'Bytes'], ...rows], 3);
}

/** Platforms whose lists read the same share one. */
function resourceSections(platforms: readonly PlatformReport[]): string[][] {
  const byText = new Map<string, string[]>();
  for (const report of platforms.filter(({ resources }) => resources.length > 0)) {
    const text = resourceLines(report).join('\n');
    byText.set(text, [...(byText.get(text) ?? []), report.platform]);
  }
  return [...byText].map(([text, names]) => [`Resources on ${names.join(', ')}`, text]);
}

export function printBundleReport(report: BundleReport): void {
  const sizes = table(
    [['Platform', 'SDK', 'Binary', 'RAM footprint', 'Resources'], ...report.platforms.flatMap(sizeRows)],
    2,
  );
  const sections = [summary(report), sizes, ...resourceSections(report.platforms)];
  print(printable(sections.map((lines) => lines.join('\n')).join('\n\n')));
}
