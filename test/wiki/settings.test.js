import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { accentCss } from '../../src/accent.js';
import { png, sizeOf } from '../support/files.js';
import { attemptSave, exported, query, scratchWiki, until } from '../support/operator.js';
import { ALERT, rows, signedInAs, targets } from '../support/pages.js';
import { account, signIn, withSite } from '../support/site.js';
import { PASSWORD } from '../support/wiki.js';

const aboutOf = async (visitor) =>
  (await visitor.get('/site/tools')).all('a').find(({ children }) => children[0]?.data === 'About').attribs
    .href;

test('the link that a server prints makes the first administrator once, on any server', async () => {
  const wiki = await scratchWiki();
  const [first, second] = [await wiki.serve(), await wiki.serve()];
  const linkOf = ({ server }) => /\/site\/setup\?token=\S+/.exec(server.printed.stderr)?.[0];
  await until(() => linkOf(first) && linkOf(second));
  const person = { name: 'Ada', password: PASSWORD };
  for (const token of ['', 'guess'])
    expect((await first.post('/site/setup', { ...person, token })).status).toBe(404);

  const form = await second.get(linkOf(first));
  expect((await second.submit(form, { ...person, password: 'short' })).field('name')).toBe('Ada');
  const settings = await second.follow(await second.submit(form, person));
  expect([settings.url, signedInAs(settings)]).toEqual(['/site/settings', 'Ada']);
  expect(linkOf(await wiki.serve())).toBeUndefined();
  await query(wiki, "update accounts set role = 'member'");
  for (const server of [first, second]) expect((await first.get(linkOf(server))).status).toBe(404);
  await query(wiki, "update accounts set role = 'administrator'");

  // The starting articles take a new name until somebody has edited one, and the About link holds throughout.
  await second.post('/site/settings', { name: 'Parens' });
  expect([await aboutOf(first), await first.source('index')]).toEqual([
    '/Parens',
    expect.stringContaining('to Parens'),
  ]);
  await first.save('Parens', 'Ours.');
  await second.post('/site/settings', { name: 'Brackets' });
  const renamed = await wiki.serve({ CLIKI_NAME: 'Braces' });
  expect([await aboutOf(first), await aboutOf(renamed)]).toEqual(['/Parens', '/Parens']);
  await query(wiki, 'delete from settings');
  expect(await aboutOf(await wiki.serve({ CLIKI_NAME: 'Braces' }))).toBe('/Parens');
});

test('a new name goes into each untouched starting article, and breaks no link to it', async () => {
  const wiki = await scratchWiki();
  await wiki.load([account('Ada', 'administrator')]);
  const admin = await signIn(await wiki.serve(), 'Ada');
  const renamed = async (fields) => {
    await admin.post('/site/settings', fields);
    const about = await aboutOf(admin);
    return [about, (await admin.source(about.slice(1))).split(' ')[0]];
  };
  expect(await renamed({ name: 'One', footer: '_(cliki)' })).toEqual(['/CLiki', 'One']);
  expect(await admin.source('index')).toMatch(/to One[^]*_\(CLiki\|/);
  await admin.save('index', 'See _(CLiki).');
  expect(await renamed({ name: 'Two', footer: '' })).toEqual(['/CLiki', 'Two']);
  await admin.save('index', 'Ours.');
  expect(await renamed({ name: 'Three' })).toEqual(['/Three', 'Three']);
  expect(await admin.source('index')).toBe('Ours.');

  await admin.post('/site/rename', { article: 'Three', 'new-title': 'Us' });
  await admin.post('/site/remove-alias', { alias: 'three' });
  expect(await aboutOf(admin)).toBe('/Us');
});

describe('the settings', () => {
  let admin, other, served;
  const settings = { CLIKI_DESCRIPTION: 'fixed words' };
  withSite({ settings, dump: [account('Ada', 'administrator')] }, async (visitor, wiki) => {
    [admin, other, served] = [await signIn(visitor, 'Ada'), await wiki.serve(), wiki];
  });
  const change = (fields) => admin.postInParts('/site/settings', fields);

  test('hold on every server from the next request, stay text, and go into the log', async () => {
    await other.get('/');
    const name = 'Lisp <xmp> & Co';
    await change({
      name,
      language: 'pt_br',
      licence: 'CC BY 4.0',
      navigation: '<h2>Use</h2>_(Fish)',
      footer: 'By <b>us</b>.',
    });
    const page = await other.get('/');
    expect([page.text('.ui-brand'), page.one('html').attribs.lang]).toEqual([
      expect.stringContaining(name),
      'pt-BR',
    ]);
    expect([page.texts('footer b'), page.all('nav a.new[href="/Fish"]').length, page.all('#use')]).toEqual([
      ['us'],
      1,
      [],
    ]);
    expect(targets(page, 'footer a[rel="license"]')).toEqual([
      'https://creativecommons.org/licenses/by/4.0/',
    ]);
    expect((await other.get('/site/feed/recent-changes.atom')).body).toContain('<rights>CC BY 4.0</rights>');
    expect((await other.save('Fish', 'They swim.')).all('nav a.internal[href="/Fish"]')).toHaveLength(1);
    expect(rows(await other.get('/site/moderation-log')).join()).toContain(
      `changed the setting name (now ${name})`,
    );
  });

  test('that are sent as they were log nothing, and a fixed one stays', async () => {
    const before = rows(await other.get('/site/moderation-log'));
    const form = await admin.get('/site/settings');
    expect(form.one('[name="description"]').attribs).toMatchObject({ value: 'fixed words', disabled: '' });
    const choices = Object.fromEntries(
      form.all('option[selected]').map(({ parent, attribs }) => [parent.attribs.name, attribs.value]),
    );
    expect((await admin.submit(form, { ...choices, description: 'other words' })).status).toBe(303);
    expect(rows(await other.get('/site/moderation-log'))).toEqual(before);
  });

  test('that were chosen after a form was opened are not undone by it', async () => {
    await change({ navigation: 'One\nTwo' });
    const form = await admin.get('/site/settings');
    await change({ navigation: 'Newer.', registration: 'closed' });
    const untouched = { navigation: 'One\r\nTwo', registration: 'open' };
    const refused = await admin.submit(form, { ...untouched, language: 'German' });
    await admin.submit(refused, { ...untouched, language: 'de' });
    const page = await other.get('/site/register');
    expect([page.status, page.text('nav .ui-own'), page.one('html').attribs.lang]).toEqual([
      403,
      'Newer.',
      'de',
    ]);
  });

  test.each([
    ['name', ' ', 'name must not be empty'],
    ['name', '\u200b', 'name must not be empty'],
    ['accent', 'red;}body{', 'colour such as'],
    ['language', 'German', 'code such as'],
    ['licence-url', 'javascript:a()', 'https:// URL'],
    ['navigation', 'a'.repeat(4_001), 'at most 4000'],
    ['edit-policy', 'some', 'one of'],
    ['logo', new File(['words'], 'logo.png'), 'must be a PNG'],
  ])('refuse a bad %s, store nothing, and keep what was typed', async (name, value, reason) => {
    const page = await change({ footer: 'Typed.', [name]: value });
    expect([page.status, page.text(ALERT), page.field('footer')]).toEqual([
      400,
      expect.stringContaining(reason),
      'Typed.',
    ]);
    expect((await other.get('/')).body).not.toContain('Typed.');
  });

  test('set the policies', async () => {
    await change({ 'edit-policy': 'accounts', registration: 'closed' });
    expect([
      (await attemptSave(other, 'Sandbox', 'A.')).status,
      (await other.get('/site/register')).status,
    ]).toEqual([403, 403]);
    await change({ 'edit-policy': 'anyone' });
    expect((await attemptSave(other, 'Sandbox', 'A.')).status).toBe(303);
  });

  test('take a logo and an icon, shrink them, and let them go again', async () => {
    const file = new File([await png(1_200, 600)], 'a.png');
    await change({ logo: file, icon: file });
    const page = await other.get('/');
    const addresses = [page.one('.ui-brand img').attribs.src, page.one('link[rel="icon"]').attribs.href];
    const pictures = await Promise.all(addresses.map((path) => other.get(path)));
    expect(await Promise.all(pictures.map(({ bytes }) => sizeOf(bytes)))).toEqual([
      [240, 120],
      [180, 180],
    ]);
    expect((await other.get('/favicon.ico')).headers.location).toBe(addresses[1]);
    expect((await other.get('/site/opensearch.xml')).body).toContain(addresses[1]);
    await change({ 'remove-logo': 't', icon: new File([], '') });
    expect([(await other.get(addresses[0])).status, (await other.get(addresses[1])).status]).toEqual([
      404, 200,
    ]);
  });

  test('go into the faithful dump and the static site, and not into the public dump', async () => {
    await change({
      logo: new File([await png(20, 10)], 'a.png'),
      accent: '#f80',
      navigation: '_(Sandbox|Play)',
    });
    expect((await exported(served)).filter(({ type }) => type === 'setting')).toEqual([]);
    const [lines, copy] = [await exported(served, '--with-accounts'), await scratchWiki()];
    await copy.load(lines);
    expect(await exported(copy, '--with-accounts')).toEqual(lines);
    const { stdout } = await copy.load([
      { type: 'setting', name: 'accent', value: '#000' },
      { type: 'setting', name: 'later', value: '' },
    ]);
    expect(stdout).toMatch(/no such setting[^]*keeps that|keeps that[^]*no such setting/);
    for (const bad of [
      { name: 'licence-url', value: 'javascript:a()' },
      { name: 'logo', base64: 'PGI+' },
    ])
      await expect(copy.load([{ type: 'setting', ...bad }])).rejects.toThrow('line 1');

    const site = join(copy.folder, 'site');
    await copy.run(['export', site, '--format', 'html', '--description', 'a mirror']);
    const read = (name) => readFileSync(join(site, name));
    for (const part of [
      'Lisp &lt;xmp&gt;',
      'a mirror',
      'href="sandbox.html" class="internal">Play',
      'CC BY 4.0',
      'wiki-logo.png',
      '.html">About</a>',
    ])
      expect(read('index.html').toString()).toContain(part);
    expect([read('wiki-accent.css').toString(), await sizeOf(read('wiki-logo.png'))]).toEqual([
      accentCss('#ff8800'),
      [20, 10],
    ]);
  });
});

test('any accent colour can be read on the backgrounds of both themes', () => {
  const luminance = (hex) =>
    [0.2126, 0.7152, 0.0722].reduce((sum, weight, i) => {
      const part = parseInt(hex.slice(1 + 2 * i, 3 + 2 * i), 16) / 255;
      return sum + weight * (part <= 0.04045 ? part / 12.92 : ((part + 0.055) / 1.055) ** 2.4);
    }, 0.05);
  const contrast = (a, b) => Math.max(luminance(a), luminance(b)) / Math.min(luminance(a), luminance(b));
  const colours = fc
    .integer({ min: 0, max: 0xffffff })
    .map((number) => `#${number.toString(16).padStart(6, '0')}`);
  const readable = fc.property(colours, (colour) => {
    const [light, lightTint, dark, darkTint] = accentCss(colour).match(/#\w+/g);
    for (const ground of ['#ffffff', '#f5f3ee', '#fcefec', '#fcf4de', lightTint])
      expect(contrast(light, ground)).toBeGreaterThan(4.5);
    for (const ground of ['#17191c', '#212429', '#33201f', '#2e2817', darkTint])
      expect(contrast(dark, ground)).toBeGreaterThan(4.5);
  });
  fc.assert(readable, { seed: 1, numRuns: 300, examples: [['#000000'], ['#ffffff'], ['#ffff00']] });
});

test('a dark accent keeps its colour in the dark theme', () => {
  const [red, green] = accentCss('#8a2b6b')
    .match(/#\w+/g)[2]
    .match(/\w\w/g)
    .map((part) => parseInt(part, 16));
  expect(red - green).toBeGreaterThan(80);
});
