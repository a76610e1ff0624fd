import assert from 'node:assert/strict';
import { test } from 'node:test';
import { readPdcImage, readPdcSequence } from '../../src/formats/pdc.js';
import { convertSvg } from '../../src/resources/vectors/convert.js';
import { encloses } from '../../src/resources/vectors/rings.js';
import { fuzz } from '../support/fuzz.js';
import { assertFails, convert, convertOne, declare, png, svg } from '../support/resources.js';

const [CLEAR, BLACK, RED, GREEN, BLUE, WHITE] = [0, 0xc0, 0xf0, 0xcc, 0xc3, 0xff];
const OUTLINED = 'fill="none" stroke="black"';

const INKSCAPE = `<?xml version="1.0" encoding="UTF-8" standalone="no"?>
<svg width="50" height="25" viewBox="0 0 13.229167 6.6145835" xmlns="http://www.w3.org/2000/svg"
   xmlns:xlink="http://www.w3.org/1999/xlink" xmlns:sodipodi="http://sodipodi.sourceforge.net/DTD/sodipodi-0.dtd">
  <sodipodi:namedview pagecolor="#ffffff"/>
  <defs><linearGradient id="swatch"><stop style="stop-color:#0000ff;stop-opacity:1;"/></linearGradient>
    <linearGradient id="used" xlink:href="#swatch"/></defs>
  <g transform="translate(0,-290.38542)">
    <path style="fill:url(#used);stroke:#ff0000;stroke-width:0.79375px;stroke-dasharray:none;marker:none"
      d="m 0.39687501,290.78229 h 2.64583329 v 2.64583 z"/>
    <rect style="display:none" width="5" height="5"/>
  </g>
</svg>`;
const ILLUSTRATOR = `<?xml version="1.0" encoding="iso-8859-1"?>
<!-- Generator: an illustration program, ébauche -->
<!DOCTYPE svg PUBLIC "-//W3C//DTD SVG 1.1//EN" "http://www.w3.org/Graphics/SVG/1.1/DTD/svg11.dtd" [
  <!ENTITY ns_svg "http://www.w3.org/2000/svg"> <!ENTITY ns_ai "http://ns.adobe.com/AdobeIllustrator/10.0/">
]>
<svg xmlns="&ns_svg;" x="0px" y="0px" viewBox="0 0 50 25" style="enable-background:new 0 0 50 25;" xml:space="preserve">
<style type="text/css"><![CDATA[ /* colours */ .st0,.st1{fill:#0000FF;} .st1{stroke:#FF0000;stroke-width:3;stroke-miterlimit:10;} ]]></style>
<switch><foreignObject requiredExtensions="&ns_ai;" width="1" height="1"/>
<g><polygon class="st1" points="1.5,1.5 11.5,1.5 11.5,11.5 "/></g></switch>
</svg>`;
const FIGMA = `<svg width="50" height="25" viewBox="0 0 50 25" fill="none" xmlns="http://www.w3.org/2000/svg">
<g clip-path="url(#clip0_1_2)"><path d="M1.5 1.5H11.5V11.5L1.5 1.5Z" fill="#0000FF" stroke="red" stroke-width="3"/></g>
<defs><clipPath id="clip0_1_2"><rect width="50" height="25" fill="white"/></clipPath></defs>
</svg>`;

function pdcOf(source: string | Buffer, warn = () => {}) {
  return readPdcImage(convertSvg([{ bytes: Buffer.from(source), path: 'a.svg' }], { output: 'pdc' }, warn));
}

const commandsOf = (body: string, attributes?: string) => pdcOf(svg(body, attributes)).commands;

/** A path's points in SVG's own coordinates. */
function pointsOf({ type, points }) {
  return points.map((point) => point.map((value) => value / (type === 'precise-path' ? 8 : 1) + 0.5));
}

const tracedBy = (body: string, attributes?: string) =>
  commandsOf(`<g ${OUTLINED}>${body}</g>`, attributes).map((command) => pointsOf(command).join(' '));

function warningsOf(body: string) {
  const warnings = [];
  pdcOf(svg(`${body}<circle r="1"/>`), (warning) => warnings.push(`${warning.where.line}: ${warning.message}`));
  return warnings;
}

test('one drawing gives one image as Inkscape, Illustrator and Figma write it, and as Windows saves it', () => {
  const paint = { hidden: false, strokeColor: RED, strokeWidth: 3, fillColor: BLUE };
  const commands = [
    {
      type: 'path',
      ...paint,
      open: false,
      radius: 0,
      points: [
        [1, 1],
        [11, 1],
        [11, 11],
      ],
    },
  ];
  const saved = [
    `\ufeff${FIGMA.replaceAll('\n', '\r\n')}`,
    Buffer.from(`\ufeff${INKSCAPE}`, 'utf16le'),
    `\n${INKSCAPE}`,
  ];
  for (const source of [INKSCAPE, Buffer.from(ILLUSTRATOR, 'latin1'), FIGMA, ...saved]) {
    assert.deepEqual(pdcOf(source, assert.fail), { width: 50, height: 25, commands });
  }
});

test('a path is precise only where its coordinates need it', () => {
  const [whole, fine] = commandsOf(`<g ${OUTLINED}><path d="M.5.5l4 0"/><path d="M.5.5l4.25 0"/></g>`);
  assert.deepEqual(
    [whole.type, whole.points, whole.open],
    [
      'path',
      [
        [0, 0],
        [4, 0],
      ],
      true,
    ],
  );
  assert.deepEqual(
    [fine.type, fine.points],
    [
      'precise-path',
      [
        [0, 0],
        [34, 0],
      ],
    ],
  );
});

test('the basic shapes and relative paths are traced', () => {
  const shapes =
    '<rect x="1" y="2" width="50%" height="3pt"/><line x2="3" y2="4"/><polyline points="1 1,2-3 4e0,5 9"/>';
  assert.deepEqual(tracedBy(`${shapes}<path d="m1 1 2 0v2z l0 5 m3 3h1"/>`), [
    '1,2 21,2 21,6 1,6',
    '0,0 3,4',
    '1,1 2,-3 4,5',
    '1,1 3,1 3,3',
    '1,1 1,6',
    '4,9 5,9',
  ]);
});

test('transforms, viewBoxes and use nest', () => {
  const line = '<path id="l" d="M1 0h2"/>';
  assert.deepEqual(tracedBy(`<g transform="translate(10) scale(2)"><g transform="rotate(90 1 1)">${line}</g></g>`), [
    '14,2 14,6',
  ]);
  assert.deepEqual(tracedBy(`<g transform="matrix(1 0 0 1 0 2) skewY(45)">${line}</g>`), ['1,3 3,5']);
  assert.deepEqual(tracedBy(line, 'width="40" height="20" viewBox="1 -1 10 10"'), ['10,2 14,2']);
  assert.deepEqual(tracedBy(line, 'width="40" height="20" viewBox="0 -1 10 10" preserveAspectRatio="none"'), [
    '4,2 12,2',
  ]);
  const symbol = `<symbol id="s" viewBox="0 0 4 4">${line}</symbol>`;
  assert.deepEqual(tracedBy(`${symbol}<use href="#s" x="5" width="8" height="8"/><use xlink:href="#l" y="7"/>`), [
    '7,0 11,0',
    '1,7 3,7',
  ]);
});

test('the size comes from width and height, in any unit, or else from the viewBox', () => {
  const sizeOf = (attributes: string) => Object.values(pdcOf(svg('', attributes))).slice(0, 2);
  assert.deepEqual(sizeOf('width="25.4mm" height="36pt"'), [96, 48]);
  assert.deepEqual(sizeOf('width="100%" height="100%" viewBox="0,0,30,20"'), [30, 20]);
  assert.deepEqual(sizeOf('width="60" viewBox="0 0 30 20"'), [60, 40]);
  assert.throws(() => sizeOf(''), /has no size/);
});

test('arcs and curves stay within a third of a pixel of their true course', () => {
  const onCircle = (x: number, y: number) => Math.hypot(x - 20, y - 20) - 15;
  const onParabola = (x: number, y: number) => (y - (x * x) / 20) / Math.hypot(1, x / 10);
  const cases = [
    ['<path d="M5 20a15 15 0 1 1 15 15"/>', onCircle],
    ['<ellipse cx="10" cy="20" rx="7.5" ry="15" transform="scale(2 1)"/>', onCircle],
    ['<rect x="5" y="5" width="30" height="30" rx="99"/>', onCircle],
    ['<path d="M-20 20Q-10 0 0 0T20 20"/>', onParabola],
    ['<path d="M-30 45c10-30 20-45 30-45s20 15 30 45"/>', onParabola],
  ];
  for (const [body, distance] of cases) {
    const points = pointsOf(commandsOf(`<g ${OUTLINED}>${body}</g>`)[0]);
    const middles = points.slice(1).map(([x, y], index) => [(x + points[index][0]) / 2, (y + points[index][1]) / 2]);
    assert.ok(points.length > 6 && points.length < 40, body);
    for (const [x, y] of [...points, ...middles]) assert.ok(Math.abs(distance(x, y)) < 1 / 3, `${body} at ${x},${y}`);
  }
});

test("a circle on the pixel grid is the watch's own circle, and any other is a path", () => {
  const [own, other] = commandsOf(
    '<circle cx="5.25" cy="3.25" r="2" transform="scale(2)"/><circle cx="9" cy="9" r="4.3"/>',
  );
  assert.deepEqual([own.type, own.points, own.radius, other.type], ['circle', [[10, 6]], 4, 'precise-path']);
});

test('styles cascade as in CSS', () => {
  const sheet =
    '<style>@media print{circle{fill:#555}} #i{fill:blue} circle.c{fill:lime} .c{fill:red} g>.d{fill:white!important}</style>';
  const circles = [
    '',
    'class="c" fill="red"',
    'class="c" id="i"',
    'id="i" style="FILL: rgb(100%, 0%, 0%)"',
    'class="d"',
  ];
  const inGroup = ['', 'fill="currentColor"', 'class="x d" style="fill:red"', 'visibility="hidden"', 'fill="none"'];
  const all = (list: string[]) => list.map((attributes) => `<circle r="2" ${attributes}/>`).join('');
  const fills = commandsOf(`${sheet}${all(circles)}<g fill="#f00" color="hsl(240,100%,50%)">${all(inGroup)}</g>`).map(
    ({ fillColor }) => fillColor,
  );
  assert.deepEqual(fills, [BLACK, GREEN, BLUE, RED, BLACK, RED, BLUE, WHITE]);
});

test('a hidden group is left out, but a drawing that is hidden as a whole is drawn', () => {
  const commands = commandsOf(
    '<g display="none"><circle r="1"/></g><circle r="2"/>',
    'viewBox="0 0 9 9" display="none"',
  );
  assert.deepEqual(
    commands.map(({ radius }) => radius),
    [2],
  );
});

test('holes stay empty under both fill rules, and are stroked without the line that leads to them', () => {
  const rings = 'M0 0h30v30H0z M5 5h20v20H5z M10 10h10v10H10z';
  const filledAt = (attributes: string) => {
    const fills = commandsOf(`<path ${attributes}/>`).map(pointsOf);
    return [2, 7, 15].map((at) => fills.some((ring) => encloses(ring, [at, at + 0.1])));
  };
  assert.deepEqual(filledAt(`d="${rings}" fill-rule="evenodd"`), [true, false, true]);
  assert.deepEqual(filledAt(`d="${rings}"`), [true, true, true]);
  assert.deepEqual(filledAt('d="M0 0h30v30H0z M5 5v20h20V5z"'), [true, false, false]);
  const strokes = commandsOf(`<path d="${rings}" fill-rule="evenodd" stroke="red"/>`).filter(
    ({ strokeWidth }) => strokeWidth,
  );
  assert.deepEqual(
    strokes.map(({ points, fillColor }) => [points.length, fillColor]),
    Array(3).fill([4, CLEAR]),
  );
});

test('a fill without a stroke is placed so that the watch covers its pixels, even when one pixel thick', () => {
  const cornersOf = (attributes: string) => commandsOf(`<rect ${attributes}/>`)[0].points.join(' ');
  assert.equal(cornersOf('x="4" y="2" width="1" height="10"'), '3,2 5,2 5,11 3,11');
  assert.equal(cornersOf('x="4" y="2" width="10" height="1"'), '3,2 14,2 14,3 3,3');
  assert.equal(cornersOf('x="4.5" y="2.5" width="5" height="5"'), '4,2 9,2 9,7 4,7');
});

test('what PDC cannot show is named once, with its line', () => {
  const gradient = '<linearGradient id="g"><stop stop-color="red"/><stop stop-color="#f0f"/></linearGradient>';
  const cases = [
    ['<text>a</text>\n<text>b</text>', /^2: .* text/],
    [`${gradient}\n<circle r="5" fill="url('#g')"/>`, /^3: .* gradients/],
    ['<image href="a.png"/>', /images/],
    ['<pattern id="p"/><circle r="5" fill="url(#p)"/>', /patterns/],
    ['<g opacity=".7"><circle r="5"/></g>', /opacity/],
    ['<clipPath id="c"><rect width="2" height="2"/></clipPath><circle r="9" clip-path="url(#c)"/>', /clip paths/],
    ['<circle r="5" mask="url(#m)"/>', /masks/],
    ['<circle r="5" style="filter:url(#f)"/>', /filters/],
    ['<line x2="9" stroke="red" stroke-dasharray="2 2"/>', /dashes/],
    ['<circle r="5" fill="rde"/>', /colour is not understood/],
    ['<use href="other.svg#a"/>', /not in the file/],
  ];
  for (const [body, pattern] of cases) {
    const warnings = warningsOf(body);
    assert.equal(warnings.length, 1, body);
    assert.match(warnings[0], pattern);
  }
});

test('a folder of frames is a sequence in numerical order, and an empty frame still loads', async () => {
  const files = {
    'f/f10.svg': svg('<circle r="10"/>'),
    'f/f9.SVG': svg('<circle r="9"/>'),
    'f/f11.svg': svg(''),
    'f/._f1.svg': 'x',
    'f/a.txt': '',
  };
  const sequenceOf = async (options) =>
    readPdcSequence((await convert(declare([{ type: 'pdc', name: 'IT', file: 'f', ...options }], files))).data());
  const { frames, playCount } = await sequenceOf({});
  const seen = frames.map(({ durationMs, commands: [{ radius, hidden }] }) => [durationMs, hidden ? 'hidden' : radius]);
  assert.deepEqual(
    [playCount, seen],
    [
      1,
      [
        [33, 9],
        [33, 10],
        [33, 'hidden'],
      ],
    ],
  );
  const endless = await sequenceOf({ playCount: 0, frameDuration: 80 });
  assert.deepEqual([endless.playCount, endless.frames[0].durationMs], [0xffff, 80]);
});

test('bad and endless drawings are refused', async () => {
  const refused = (content, pattern: RegExp) =>
    assertFails(convertOne({ type: 'pdc', file: 'a.svg' }, content), pattern);
  const doubling = Array.from(
    { length: 40 },
    (_, level) => `<g id="g${level + 1}">${`<use href="#g${level}"/>`.repeat(2)}</g>`,
  );
  await refused(png(1, 1), /is a PNG image, not an SVG image/);
  await refused('<html><svg/></html>', /is a web page/);
  await refused(svg('<g>'), /not valid XML/);
  await refused(svg('<path d="M0 0 L1 x"/>'), /<path> is not valid/);
  await refused(svg('<rect width="5000" height="5"/>'), /over 4095 pixels/);
  await refused(svg('<g id="a"><use href="#a"/></g>'), /<use> holds itself/);
  await refused(svg(`<g id="g0"/>${doubling.join('')}`), /over 200000 points and elements/);
  await refused(svg(`<path id="g0" d="${' '.repeat(400_000)}"/>${doubling.join('')}`), /over 200000 points/);
  await refused(svg(`<g transform="${'scale(1)'.repeat(200)}"/>`), /over 1000 characters/);
  await refused(svg(`<polygon points="${'1,2 '.repeat(130_000)}"/>`), /a "points" has over 500000 characters/);
  await refused(svg(`<style>${'a,'.repeat(260_000)}a{}</style>`), /too many style rules/);
  await refused(svg('<g>'.repeat(200)), /nests over 100 deep/);
  await refused(`<!DOCTYPE svg [<!ENTITY a "x"><!ENTITY b "&a;&a;">]>${svg('<desc>&b;</desc>')}`, /undefined entity/);
});

test('fuzz: SVG', async () => {
  const shapes =
    '<path id="p" d="M1 1a9 5 20 1 0 9 9s1 2 3 4t5 5z m2 2h3v3z" fill-rule="evenodd"/><ellipse rx="4" ry="2"/>';
  const used = svg(`${shapes}<use href="#p" transform="rotate(9 1 1)skewX(8)"/><rect width="9" height="9" rx="2"/>`);
  await fuzz([INKSCAPE, ILLUSTRATOR, FIGMA, used], (input) => pdcOf(input), 600);
  await fuzz(['M1 1a9 5 20 1 0 9 9c1 2 3 4 5 6s1 2 3 4t5 5z m2 2h3v3z'], (input) => commandsOf(`<path d="${input}"/>`));
});
