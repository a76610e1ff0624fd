import archiver from 'archiver';

/** Zip's dates start here. */
const EARLIEST_DATE = Date.UTC(1980, 0, 1);

/** An uncompressed zip, which is what the phone apps expect. The same files and time give the same bytes. */
export function writeZip(files: ReadonlyMap<string, Buffer>, timestamp: number, comment = ''): Promise<Buffer> {
  const zip = archiver('zip', { store: true, comment });
  const date = new Date(Math.max(timestamp * 1000, EARLIEST_DATE));
  const chunks: Buffer[] = [];
  return new Promise((resolve, reject) => {
    zip.on('data', (chunk: Buffer) => chunks.push(chunk));
    zip.on('end', () => resolve(Buffer.concat(chunks)));
    zip.on('error', reject);
    for (const [name, data] of files) zip.append(data, { name, date });
    zip.finalize().catch(reject);
  });
}
