import { expect, test } from 'vitest';
import { decodeSource } from '../../src/xml/encoding/decode.js';
import { canEncode, encodingSink } from '../../src/xml/encoding/encode.js';
import { parseXml, Reader } from '../../src/xml/reader.js';
import type { Tree } from '../../src/xml/tree.js';
import { brief, diagnosticsOf, feed, outline, rendered } from '../support/documents.js';

const declared = (name: string, hex: string) =>
  Buffer.concat([
    Buffer.from(`<?xml version="1.0" encoding="${name}"?>\n<a>`),
    Buffer.from(hex, 'hex'),
    Buffer.from('</a>'),
  ]);
const utf16 = (text: string) => Buffer.from(text, 'utf16le');
const utf32 = (text: string) => Buffer.from(Uint32Array.from([...text], (char) => char.codePointAt(0) ?? 0).buffer);

function written(tree: Tree, more = ''): Buffer {
  const parts: Uint8Array[] = [];
  const sink = encodingSink(tree.encoding, {
    write: (bytes, start, end) => parts.push(bytes.slice(start, end)),
    writeText: (text) => parts.push(Buffer.from(text)),
  });
  tree.copy(0, tree.length, sink, true);
  sink.writeText(more);
  return Buffer.concat(parts);
}

test.each([
  ['UTF-8 with a mark', Buffer.from('\uFEFF<a>é😀</a>'), 'é😀'],
  ['UTF-16LE', utf16('\uFEFF<a>é😀</a>'), 'é😀'],
  ['UTF-16BE', utf16('\uFEFF<?xml version="1.0" encoding="UTF-16"?><a>é😀</a>').swap16(), 'é😀'],
  ['UTF-16 with no mark', utf16('<?xml version="1.0" encoding="UTF-16LE"?><a>é</a>'), 'é'],
  ['UTF-32', utf32('\uFEFF<a>é😀</a>'), 'é😀'],
  ['ISO-8859-1', declared('ISO-8859-1', 'e980'), 'é\u0080'],
  ['windows-1252', declared('windows-1252', '93809f94'), '“€Ÿ”'],
  ['ISO-8859-15', declared('iso-8859-15', 'a4'), '€'],
  ['windows-1251', declared('windows-1251', 'ece8f0'), 'мир'],
  ['KOI8-R', declared('KOI8-R', 'cdc9d2'), 'мир'],
  ['Shift_JIS', declared('Shift_JIS', '955c8ea6b1'), '表示ｱ'],
  ['EUC-JP', declared('EUC-JP', 'c6fccbdc8fb0a1'), '日本丂'],
  ['ISO-2022-JP', declared('ISO-2022-JP', '1b2442467c4b5c1b2842'), '日本'],
  ['GBK', declared('GB2312', 'd6d0cec4'), '中文'],
  ['GB18030', declared('GB18030', 'd6d0813081309439fc36'), '中\u0080😀'],
  ['Big5', declared('Big5', 'a4a4a4e5'), '中文'],
  ['EUC-KR', declared('EUC-KR', 'c7d1b1db'), '한글'],
])('%s is read, a byte at a time too, and written back', (_, bytes, text) => {
  for (const size of [1, Infinity]) {
    const tree = feed(new Reader('in.xml'), bytes, [size]);
    expect(outline(tree)).toBe(`a["${text}"]`);
    expect(written(tree)).toEqual(bytes);
  }
});

test('a character that the encoding lacks becomes a reference', () => {
  const tree = parseXml('in.xml', declared('ISO-8859-1', 'e9'));
  expect(written(tree, 'ü€😀').toString('latin1')).toMatch(/<\/a>ü&#8364;&#128512;$/);
  expect([canEncode(tree.encoding, 'ü'), canEncode(tree.encoding, 'ü€')]).toEqual([true, false]);
});

test('a file that is not in the encoding that it claims is told so', () => {
  const files = [
    Buffer.from('<a>\ncafé</a>', 'latin1'),
    declared('US-ASCII', 'e9'),
    declared('Shift_JIS', '955c8120'),
    declared('UTF-16', '61'),
    utf16('\uFEFF<?xml version="1.0" encoding="UTF-8"?><a/>'),
    utf16('\uFEFF<a>x\uD800y</a>'),
    declared('klingon', '61'),
  ];
  const told = files.map((bytes) => rendered(() => parseXml('in.xml', bytes)));
  expect(told).not.toContain('');
  expect(told.join('\n')).toMatchSnapshot();
});

test('program text may have a mark or be UTF-16, and legacy bytes are refused at their place', () => {
  expect(decodeSource('p', Buffer.from('\uFEFF"é"')).text).toBe('"é"');
  expect(decodeSource('p', utf16('\uFEFF"é"').swap16()).text).toBe('"é"');
  expect(diagnosticsOf(() => decodeSource('p', Buffer.from('#\n"é"', 'latin1'))).map(brief)).toEqual([
    expect.stringMatching(/^p:2:2: the byte 0xE9 is not valid UTF-8/),
  ]);
});
