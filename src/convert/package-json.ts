import type { Manifest } from '../project/project.js';
import { packageName } from '../project/scaffold.js';

/**
 * The package.json that builds the same app as an appinfo.json. `existing` is a package.json that the project
 * already has for its npm tools, and `added` are the packages that the conversion brings in.
 */
export function packageJsonFor(
  manifest: Manifest,
  existing: Record<string, unknown> = {},
  added: Record<string, string> = {},
): string {
  const { displayName, company, version, uuid, multiJs, messageKeys } = manifest;
  const { shortName, longName, companyName, versionLabel, versionCode, appKeys, ...kept } = manifest.appInfo;
  const document = {
    name: packageName(displayName),
    // The watch shows the short name. The long one has no place in the new format.
    ...(longName !== displayName && { description: longName }),
    keywords: ['pebble-app'],
    private: true,
    ...existing,
    dependencies: { ...added, ...(existing.dependencies as object) },
    author: /[(<]/.test(company) ? { name: company } : company,
    version: /^\d+(\.\d+)?$/.test(version.label) ? `${version.major}.${version.minor}.0` : version.label,
    pebble: { displayName, ...kept, uuid, sdkVersion: '3', enableMultiJS: multiJs, messageKeys },
  };
  return `${JSON.stringify(document, null, 2)}\n`;
}
