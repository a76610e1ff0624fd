const SIGNATURES: readonly (readonly [name: string, start: RegExp])[] = [
  ['a PNG image', /^\x89PNG/],
  ['a JPEG image', /^\xff\xd8\xff/],
  ['a GIF image', /^GIF8[79]a/],
  ['a WebP image', /^RIFF.{4}WEBP/s],
  ['a BMP image', /^BM.{4}\0{4}/s],
  ['a TIFF image', /^(II\*\0|MM\0\*)/],
  ['a HEIC or AVIF image', /^.{4}ftyp(hei|mif|avi)/s],
  ['a Photoshop document', /^8BPS/],
  ['a PDF or Illustrator document', /^%PDF/],
  ['a PDC file', /^PDC[IS]/],
  ['a zip archive', /^PK.{3}\0/s],
  ['a WOFF2 font', /^wOF2/],
  ['a web page', /^\s*<(!doctype html|html)/i],
  ['an SVG image', /<svg[\s>]/],
  ['empty', /^$/],
];

/** Says that a file is not what was expected and, where its first bytes tell, what it is. */
export function wrongKindMessage(bytes: Buffer, expected: string): string {
  const start = bytes.toString('latin1', 0, 1024);
  const found = SIGNATURES.find(([, signature]) => signature.test(start))?.[0];
  return found && found !== expected ? `The file is ${found}, not ${expected}.` : `The file is not ${expected}.`;
}
