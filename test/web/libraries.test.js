import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { distFiles, writeDist } from '../support/dists.js';
import { scratchWiki } from '../support/operator.js';
import { rename, targets } from '../support/pages.js';
import { account, articles, signIn, times, withSite } from '../support/site.js';
import { PASSWORD } from '../support/wiki.js';

const BOX = 'aside.ui-library';
const TABLE = '/site/libraries';
const simple = (name, ...needs) => [name, [[name, name, ...needs].join(' ')]];
const PROJECTS = Object.fromEntries([
  simple('server', 'cl+ssl', 'str', 'base'),
  simple('cl+ssl', 'base'),
  simple('base'),
  simple('city'),
  ['cl-str', ['str str base']],
  ...times(120, (i) => simple(`user-${String(i).padStart(3, '0')}`, 'base')),
]);

async function loadDists(wiki) {
  const earlier = distFiles('2021-01-01', { ...PROJECTS, gone: ['gone gone base'] });
  await wiki.run(['quicklisp', writeDist(wiki, earlier)]);
  await wiki.run(['quicklisp', writeDist(wiki, distFiles('2024-06-01', PROJECTS, { server: '2024-05-06' }))]);
}

const names = (page) => page.texts('tbody th a');
/** The project of an article's box, if it has one. */
const projectOf = async (visitor, title) => (await visitor.read(title)).texts('.ui-library-name')[0];
/** Where the box of the article "Server" leads for a project that it needs. */
const linkTo = async (visitor, name) => {
  const page = await visitor.read('Server');
  return targets(page, `${BOX} dd a`)[page.texts(`${BOX} dd a`).indexOf(name)];
};

describe('a wiki with a dist', () => {
  let visitor, wiki;
  withSite(
    {
      dump: [
        account('Mod', 'moderator'),
        ...articles({
          Server: 'Serves. *(web) *(net)',
          SSL: '_Q(cl+ssl) *(web)',
          City: 'A place. _Q(-) *(places)',
          Gone: 'Was here. *(web)',
          web: 'The web.',
          places: 'Places.',
        }),
      ],
    },
    async (...site) => {
      [visitor, wiki] = site;
      for (const page of [TABLE, '/site/library/base'])
        expect((await visitor.get(page)).text()).toContain('has loaded no Quicklisp dist');
      for (const page of ['/Server', '/web', '/site/tools', '/site/search?query=base'])
        expect((await visitor.get(page)).body).not.toMatch(/librar/i);
      await loadDists(wiki);
    },
  );

  test('a box states the facts, outside the article', async () => {
    const page = await visitor.read('Server');
    expect(page.text(`${BOX} pre`)).toBe('(ql:quickload "server")');
    expect(page.texts(`${BOX} dd`)).toEqual(['6 May 2024', 'base, cl+ssl, cl-str', 'No other project']);
    expect(page.text(BOX)).toContain('From the Quicklisp dist of 2024-06-01');
    expect(page.all(`#article ${BOX}`)).toEqual([]);
    expect(await linkTo(visitor, 'cl+ssl')).toBe('/SSL');
    expect(await projectOf(visitor, 'City')).toBeUndefined();
    expect((await visitor.read('City')).body).not.toContain('/static/library.');
  });

  test('the box of a project that has left says so, and offers nothing to load', async () => {
    const box = (await visitor.read('Gone')).text(BOX);
    expect(box).toContain('has left Quicklisp. These facts are from the dist of 2021-01-01');
    expect(box).not.toContain('quickload');
  });

  test('the table sorts, filters and turns its pages', async () => {
    const top = async (query) => names(await visitor.get(`${TABLE}?${query}`)).slice(0, 3);
    expect(await top('')).toEqual(['base', 'cl+ssl', 'cl-str']);
    expect(await top('sort=release')).toEqual(['server', 'base', 'city']);
    expect(await top('sort=name&topic=WEB')).toEqual(['cl+ssl', 'gone', 'server']);
    expect(await top('show=wanted')).toEqual(['base', 'cl-str', 'city']);
    expect(await top('show=left')).toEqual(['gone']);
    expect(await top('topic=nothing')).toEqual([]);
    for (const sort of ['dependants', 'release', 'name']) {
      const first = await visitor.get(`${TABLE}?sort=${sort}`);
      const second = await visitor.get(targets(first, '[rel="next"]')[0]);
      expect(new Set([...names(first), ...names(second)]).size).toBe(126);
      expect(names(await visitor.get(targets(second, '[rel="prev"]')[0]))).toEqual(names(first));
    }
    expect((await visitor.get(`${TABLE}?sort=age`)).text()).toContain('must be one of');
  });

  test('Tools and the topics that have libraries link to the table', async () => {
    const links = async (path) => targets(await visitor.get(path), `main a[href^="${TABLE}"]`);
    expect(await links('/site/tools')).toEqual([TABLE, `${TABLE}?show=wanted`, `${TABLE}?show=left`]);
    expect(await links('/web')).toEqual([`${TABLE}?topic=web`]);
    expect(await links('/net')).toEqual([`${TABLE}?topic=net`]);
    expect(await links('/places')).toEqual([]);
    await visitor.save('User-119', 'Maps. *(places)');
    expect(await links('/places')).toEqual([`${TABLE}?topic=places`]);
  });

  test("a project's page is found by its name or a system's, and offered by a search", async () => {
    const page = await visitor.get('/site/library/base');
    expect(page.texts('main h2')).toEqual([
      'Has 1 system',
      'Needs no other projects',
      'Needed by 123 projects',
    ]);
    expect((await visitor.get('/site/library/STR')).headers.location).toBe('/site/library/cl-str');
    for (const name of ['nothing', '', '%00', '%3Cb%3E'])
      expect([400, 404]).toContain((await visitor.get(`/site/library/${name}`)).status);
    const found = await visitor.get('/site/search?query=+CL%2BSSL');
    expect(targets(found, '.ui-notice a')).toEqual(['/site/library/cl%2Bssl']);
  });

  test("an article can be started although another has the project's name", async () => {
    const [start] = targets(await visitor.get('/site/library/city'), 'main .ui-primary');
    const form = await visitor.get(start);
    expect(form.field('title')).toBe('city (library)');
    await visitor.submit(form, { save: 't' });
    expect(await projectOf(visitor, 'city (library)')).toBe('city');
    expect((await visitor.get('/site/library/city')).text()).toContain('Read about it in city (library).');
  });

  test('a cached box follows the articles of the projects that it needs', async () => {
    const moderator = await signIn(visitor, 'Mod');
    const none = '/site/library/base';
    const steps = [
      [() => visitor.save('Base', 'By title.'), '/Base'],
      [() => visitor.save('Base', 'Untied. _Q(-)'), none],
      [() => visitor.save('Base', 'By title again.'), '/Base'],
      [() => rename(visitor, 'Base', 'Ground'), '/Ground'],
      [() => visitor.save('Zed', '_Q(base)'), '/Zed'],
      [() => visitor.save('Mid', '_Q(base)'), '/Mid'],
      [() => rename(visitor, 'Zed', 'Early'), '/Early'],
      [() => visitor.save('Early', ''), '/Mid'],
      [() => visitor.save('Mid', '_Q(unknown)'), '/Ground'],
      [() => moderator.post('/site/remove-alias', { article: 'Ground', alias: 'Base' }), none],
    ];
    expect(await linkTo(visitor, 'base')).toBe(none);
    for (const [change, target] of steps) {
      await change();
      expect(await linkTo(visitor, 'base'), String(change)).toBe(target);
      if (target === '/Ground') expect(await projectOf(visitor, 'Ground')).toBe('base');
    }
    expect(await projectOf(visitor, 'Ground')).toBeUndefined();
  });

  test("the article with the project's name as its title is its own, unless it is about something else", async () => {
    await visitor.save('About strings', '_Q(str)');
    expect(await linkTo(visitor, 'cl-str')).toBe('/About%20strings');
    for (const [content, target] of [
      ['No tie.', '/cl-str'],
      ['_Q(-)', '/About%20strings'],
      ['_Q(cl-str)', '/cl-str'],
      ['_Q(city)', '/About%20strings'],
      ['No tie again.', '/cl-str'],
    ]) {
      await visitor.save('cl-str', content);
      expect(await linkTo(visitor, 'cl-str'), content).toBe(target);
    }
    expect((await visitor.get('/site/library/cl-str')).text()).toContain('in cl-str and About strings.');
  });

  test('the static site has the boxes, which link only to its articles', async () => {
    await wiki.run(['export', 'site', '--format', 'html']);
    const [box] = /<aside class="ui-library"[^]*<\/aside>/.exec(
      readFileSync(join(wiki.folder, 'site/server.html'), 'utf8'),
    );
    expect(box).toContain('<a href="ssl.html" class="internal">cl+ssl</a>');
    expect(box).not.toContain('/site/');
    expect(readFileSync(join(wiki.folder, 'site/style.css'), 'utf8')).toContain('.ui-library');
  });
});

test('a private wiki below a base path shows libraries to its members, and a frozen one offers no article', async () => {
  const wiki = await scratchWiki();
  await wiki.load([account('Ada'), ...articles({ Server: 'Serves.' })]);
  await loadDists(wiki);
  const visitor = await wiki.serve({
    CLIKI_BASE_URL: 'http://127.0.0.1/wiki/',
    CLIKI_READ_POLICY: 'accounts',
    CLIKI_EDIT_POLICY: 'nobody',
  });
  const pages = ['/wiki/Server', `/wiki${TABLE}`, '/wiki/site/library/cl-str'];
  for (const path of pages) expect((await visitor.get(path)).body).not.toContain('2024');
  await visitor.post('/wiki/site/login', { name: 'Ada', password: PASSWORD, login: 't' });
  for (const path of pages) {
    const page = await visitor.get(path);
    expect(page.text()).toContain('dist of 2024-06-01');
    expect(page.text()).not.toMatch(/start its article/i);
    expect(targets(page).filter((href) => !href.startsWith('/wiki/'))).toEqual([]);
  }
});
