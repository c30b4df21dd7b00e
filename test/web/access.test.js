import { pino } from 'pino';
import { describe, expect, onTestFinished, test } from 'vitest';
import { addAccount } from '../../src/accounts/accounts.js';
import { banOf } from '../../src/accounts/bans.js';
import { updateAccount } from '../../src/store/accounts.js';
import { changeEmail } from '../../src/wiki/own-account.js';
import { openStore } from '../../dist/store/store.js';
import { Urls } from '../../dist/urls.js';
import { buildApp } from '../../dist/web/app.js';
import { ROUTES } from '../../dist/web/routes.js';
import { save } from '../../dist/wiki/editing/save.js';
import { createWiki } from '../../dist/wiki/wiki.js';
import { scratchWiki } from '../support/operator.js';
import { ALERT } from '../support/pages.js';
import { account, from, signIn, TRUSTING, withSite } from '../support/site.js';

const EVERYBODY = [
  'stranger',
  'banned stranger',
  'member',
  'banned member',
  'moderator',
  'banned moderator',
  'administrator',
  'banned administrator',
];
const SIGNED_IN = EVERYBODY.slice(2);
const UNBANNED = ['stranger', 'member', 'moderator', 'administrator'];
const OPEN = {
  public: EVERYBODY,
  read: EVERYBODY,
  'see-registration': EVERYBODY,
  register: UNBANNED,
  join: UNBANNED,
  'see-account': SIGNED_IN,
  'change-account': UNBANNED.slice(1),
  edit: UNBANNED,
  upload: UNBANNED.slice(1),
  moderate: ['moderator', 'administrator'],
  administer: ['administrator'],
};
const dump = [
  { title: 'Page', content: 'Text.' },
  ...SIGNED_IN.map((name) => account(name, name.split(' ').at(-1))),
  ...['192.0.2.66', 'banned member', 'banned moderator', 'banned administrator'].map((name) => ({
    type: 'ban',
    name,
  })),
];

describe.each([
  ['an open wiki', {}, OPEN],
  [
    'a wiki for its accounts',
    { CLIKI_EDIT_POLICY: 'accounts', CLIKI_REGISTRATION: 'closed' },
    { ...OPEN, edit: UNBANNED.slice(1), register: [], 'see-registration': [] },
  ],
  ['a wiki that is closed to editing', { CLIKI_EDIT_POLICY: 'nobody' }, { ...OPEN, edit: [], upload: [] }],
  [
    'a private wiki',
    { CLIKI_READ_POLICY: 'accounts' },
    {
      ...Object.fromEntries(
        Object.entries(OPEN).map(([right, names]) => [
          right,
          names.filter((name) => UNBANNED.slice(1).includes(name)),
        ]),
      ),
      public: EVERYBODY,
      join: UNBANNED,
      register: [],
      'see-registration': [],
    },
  ],
])('on %s', (_, settings, allowed) => {
  const people = {};
  withSite({ settings: { ...TRUSTING, ...settings }, dump }, async (visitor) => {
    people.stranger = visitor;
    people['banned stranger'] = visitor.another(from('192.0.2.66'));
    for (const name of SIGNED_IN) people[name] = await signIn(visitor, name);
  });

  // The requests lack the fields that a change needs, so whoever is let through changes nothing.
  test.each(ROUTES.filter(({ path }) => path !== '/site/logout'))(
    '$method $path $button lets in those with the right "$access"',
    async ({ method, path, button = 'none', access }) => {
      const admitted = [];
      for (const name of EVERYBODY) {
        const address = `${path.replace('*', 'Page')}?article=Page&${button}=t`;
        const page = await (method === 'GET' ? people[name].get(address) : people[name].post(address));
        const isRefused = page.status === 403 || page.headers.location?.startsWith('/site/login');
        if (page.status === 403)
          expect(page.text(ALERT)).toMatch(/moderator|administrator|banned|closed|log/i);
        if (!isRefused) admitted.push(name);
      }
      expect(admitted).toEqual(allowed[access]);
    },
  );
});

async function scratchStore() {
  const wiki = await scratchWiki();
  await wiki.load(dump);
  const store = await openStore({ data: wiki.data, database: wiki.database });
  onTestFinished(() => store.close());
  return { store, data: wiki.data };
}

const POLICY = { editPolicy: 'anyone', registration: 'open', captcha: false, rateLimit: false };

describe('an operation that is called without a route', () => {
  const edit = { title: 'Page', content: 'Mine.', summary: '' };

  test.each([
    [{}, '192.0.2.66', 'banned'],
    [{ editPolicy: 'accounts' }, '192.0.2.1', 'logged in'],
    [{ captcha: true }, '192.0.2.1', 'answer the question'],
  ])('under %j refuses %s', async (policy, address, cause) => {
    const wiki = await createWiki((await scratchStore()).store, { ...POLICY, ...policy });
    await expect(save(wiki, { address }, edit)).rejects.toThrow(cause);
  });

  test('is refused by a ban that comes between its planning and its transaction', async () => {
    const { store } = await scratchStore();
    const write = store.write.bind(store);
    const ban = banOf('192.0.2.0/24', { time: 0, expires: null, reason: '' });
    store.write = (work) =>
      write((db) => db.kysely.insertInto('bans').values(ban).execute()).then(() => write(work));
    await expect(save(await createWiki(store, POLICY), { address: '192.0.2.1' }, edit)).rejects.toThrow(
      'banned',
    );
  });

  test('changes no e-mail address if the password is changed after it was checked', async () => {
    const { store } = await scratchStore();
    const write = store.write.bind(store);
    const application = { name: 'Ada', email: '', password: 'the former one' };
    const ada = await addAccount(application, { role: 'member', unlike: [] }, write);
    const wiki = await createWiki(store, POLICY);
    store.write = (work) =>
      write((db) => updateAccount(db, ada.id, { passwordHash: 'newer' })).then(() => write(work));
    await expect(
      changeEmail(wiki, { address: '192.0.2.1', account: ada }, application.password, 'thief@example.org'),
    ).rejects.toThrow('has just been changed');
  });

  test('gives up the lock rather than merge within it, when the article changes under its plan', async () => {
    const { store } = await scratchStore();
    const [one, other] = [await createWiki(store, POLICY), await createWiki(store, POLICY)];
    const actor = { address: '192.0.2.1' };
    await save(one, actor, { ...edit, content: 'a\n\nb' });
    const latest = () =>
      store.read.kysely.selectFrom('revisions').selectAll().orderBy('id', 'desc').executeTakeFirst();
    const base = (await latest()).number;

    const write = store.write.bind(store);
    const outcomes = [];
    store.write = async (work) => {
      store.write = write;
      if (outcomes.length === 0) await save(other, actor, { ...edit, content: 'A\n\nb', base });
      return write(work).catch((error) => {
        outcomes.push(error.constructor.name);
        throw error;
      });
    };
    expect((await save(one, actor, { ...edit, content: 'a\n\nB', base })).outcome).toBe('merged');
    expect([outcomes, (await latest()).source]).toEqual([['StalePlan'], 'A\n\nB']);
  });
});

describe('a plugin beside the pages', () => {
  async function scratchApp() {
    const { store, data } = await scratchStore();
    const urls = new Urls({ origin: 'http://wiki.test', basePath: '', hyperspec: 'http://clhs.test/' });
    const settings = { ...POLICY, data, name: 'Wiki', description: '', trustProxy: [] };
    return buildApp(settings, store, urls, pino({ level: 'silent' }));
  }

  test('can have schemas and JSON, and gets the access check and the security headers', async () => {
    const app = await scratchApp();
    const number = { type: 'object', required: ['n'], properties: { n: { type: 'integer' } } };
    const schema = { body: number, response: { 200: number } };
    app.register(async (plugin) => {
      for (const access of ['edit', 'moderate'])
        plugin.post(`/site/${access}-double`, { schema, config: { access } }, ({ body }) => ({
          n: 2 * body.n,
        }));
    });
    const doubled = await app.inject().post('/site/edit-double').body({ n: 2 });
    expect([doubled.json(), doubled.headers['x-frame-options']]).toEqual([{ n: 4 }, 'DENY']);
    expect((await app.inject().post('/site/edit-double').body({ n: 'x' })).statusCode).toBe(400);
    expect((await app.inject().post('/site/moderate-double').body({ n: 'x' })).statusCode).toBe(403);
  });

  test('cannot add a route that declares no access', async () => {
    const app = await scratchApp();
    expect(() => app.get('/site/open', () => 'open')).toThrow('does not declare its access');
  });
});
