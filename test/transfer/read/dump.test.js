import { expect, test } from 'vitest';
import { readLines } from '../../../src/transfer/read/dump/lines.js';
import { fileOf, read } from './reading.js';

const lines = (...records) => records.map((record) => `${JSON.stringify(record)}\n`).join('');
const dump = (content) => read(fileOf('Wiki.JSONL', content));
const PLAIN = lines({ title: 'Café', content: 'déjà vu' }, { title: 'B', content: 'b' });

test('every field of a revision arrives as it was written', async () => {
  const fields = {
    title: 'SBCL',
    content: 'A *(compiler).',
    number: 3797323205,
    author: 'A & B',
    address: '192.0.2.1',
    summary: ' two  spaces ',
    hidden: true,
    starter: false,
    renamedFrom: 'CMUCL',
    renamedTo: 'SBCL',
    aliases: ['CMUCL'],
    protected: true,
    feedId: '0b9f6c1e-52a7-4d38-9c41-7e5a2f8d6b30',
  };
  const { items } = await dump(lines({ ...fields, date: '2020-05-01T12:00:00.250Z' }));
  expect(items).toEqual([{ type: 'revision', ...fields, marks: {}, time: 1588334400250 }]);
});

test('accounts, bans, log entries and the feed id arrive', async () => {
  const records = [
    { type: 'account', name: 'Zoë', email: '', passwordHash: 'h', role: 'moderator' },
    { type: 'ban', name: '192.0.2.0/24' },
    { type: 'log', moderator: 'Zoë', action: 'ban', subject: 'x', detail: '' },
  ];
  const wiki = { type: 'wiki', feedId: '0b9f6c1e-52a7-4d38-9c41-7e5a2f8d6b30' };
  const { items } = await dump(lines(...records.map((record) => ({ ...record, date: '1970-01-02' })), wiki));
  expect(items).toMatchObject([...records.map((record) => ({ ...record, time: 86_400_000 })), wiki]);
});

test('titles and sources are normalized, and null is absent', async () => {
  const { items } = await dump(
    lines({ title: ' A\u00a0 b', content: ' x\r\ny\n', author: null, date: null }),
  );
  expect(items).toEqual([{ type: 'revision', title: 'A b', content: 'x\ny', marks: {} }]);
});

test.each([
  ['a byte-order mark on every line', PLAIN.replaceAll('{', '\uFEFF{')],
  ['Windows line ends and empty lines', PLAIN.replaceAll('\n', '\r\n\r\n')],
  ['Mac line ends', PLAIN.replaceAll('\n', '\r')],
  ['UTF-16', Buffer.from(PLAIN, 'utf16le')],
  ['Latin-1', Buffer.from(PLAIN, 'latin1')],
])('a dump with %s gives the same articles', async (_, content) => {
  expect((await dump(content)).sources).toEqual({ Café: 'déjà vu', B: 'b' });
});

test.each([
  ['{"title":"C","cont', /is not JSON/],
  ['[1]', /holds a list/],
  ['{"title":"C"}', /"content" is missing/],
  ['{"title":7,"content":""}', /"title" is 7, but must be a string/],
  ['{"title":"site/x","content":""}', /address that the wiki itself uses/],
  ['{"title":"C","content":"\\ud800"}', /surrogate/],
  ['{"title":"C","content":"","date":"01/02/2024"}', /day or the month/],
  ['{"title":"C","content":"","number":1588334400000}', /universal time/],
  ['{"title":"C","content":"","hidden":"no"}', /true or false/],
  ['{"title":"C","content":"","feedId":"a b"}', /"feedId" is "a b", but must be a UUID/],
  ['{"type":"wiki","feedId":"urn:uuid:1"}', /must be a UUID/],
  ['{"type":"page"}', /must be one of revision/],
])('the line %s stops the import with its number and the cause', async (line, cause) => {
  const { kind, message } = await dump(PLAIN + line).catch((error) => error);
  expect(kind).toBe('invalid');
  expect(message).toMatch(/Wiki\.JSONL, line 3: /);
  expect(message).toMatch(cause);
});

test('sources, names and lines have limits', async () => {
  await expect(dump(lines({ title: 'A', content: 'é'.repeat(600_000) }))).rejects.toThrow(/line 1: .*1 MiB/);
  await expect(dump(lines({ title: 'A', content: '', author: 'a'.repeat(201) }))).rejects.toThrow(
    /at most 200/,
  );
  await expect(dump(PLAIN + 'x'.repeat(17 * 1024 * 1024))).rejects.toThrow(/line 3: the line is longer/);
});

test('an unknown field is noted once, and a long summary is cut with a note', async () => {
  const record = { title: 'A', content: 'a', tags: [] };
  const { notes, revisions } = await dump(lines(record, { ...record, summary: '🙂'.repeat(501) }));
  expect(notes).toEqual([expect.stringContaining('"tags"'), expect.stringContaining('line 2 was cut')]);
  expect(revisions[1].summary).toBe('🙂'.repeat(500));
});

test.each([[[]], [[{ title: 'A', content: 'a' }]]])(
  'a first line with a bad feed id is refused',
  async (rest) => {
    await expect(dump(lines({ type: 'wiki', feedId: 'ours' }, ...rest))).rejects.toThrow(/line 1: .*UUID/);
  },
);

test('an empty dump brings nothing, and is no error', async () => {
  expect((await dump('')).items).toEqual([]);
});

test.each(['utf8', 'utf16le'])('lines in %s are whole wherever the stream is cut', async (encoding) => {
  const wanted = Array.from({ length: 900 }, (_, at) => `line é🙂 ${at}`);
  const bytes = Buffer.from(wanted.join('\r\n'), encoding);
  const stream = [...bytes].map((byte) => Buffer.of(byte));
  const found = [];
  for await (const batch of readLines(stream, 'f', () => {})) found.push(...batch);
  expect(found).toEqual(wanted);
});
