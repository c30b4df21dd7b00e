import { expect, test } from 'vitest';
import { failureOf, scratchWiki } from '../support/operator.js';
import { PASSWORD } from '../support/wiki.js';

const listed = async (wiki) => (await wiki.run(['user', 'list'])).stdout;
const isLoggedIn = async (visitor, name) => (await visitor.get('/')).text('header').includes(name);

test('the first administrator can be made before the first start, from a line of input', async () => {
  const wiki = await scratchWiki();
  const flags = ['--role', 'administrator', '--email', 'ada@example.org', '--password-stdin'];
  await wiki.run(['user', 'add', 'Ada', ...flags], { input: ' пароль из слов \r\n' });
  expect(await listed(wiki)).toBe('Ada\tadministrator\tada@example.org\n');
  const visitor = await wiki.serve();
  await visitor.logIn('ada', ' пароль из слов ');
  expect(await isLoggedIn(visitor, 'Ada')).toBe(true);
});

test('a new password ends the logins on the running wiki', async () => {
  const wiki = await scratchWiki();
  const [visitor] = await Promise.all([wiki.serve(), wiki.addUser('Ada')]);
  await visitor.logIn('Ada', PASSWORD);
  expect(await isLoggedIn(visitor, 'Ada')).toBe(true);
  await wiki.run(['user', 'password', 'ada', '--password-stdin'], { input: 'another password' });
  expect(await isLoggedIn(visitor, 'Ada')).toBe(false);
  await visitor.logIn('Ada', 'another password');
  expect(await isLoggedIn(visitor, 'Ada')).toBe(true);
});

test('a new role holds in the very next request, and is logged', async () => {
  const wiki = await scratchWiki();
  const [visitor] = await Promise.all([wiki.serve(), wiki.addUser('Ada')]);
  await visitor.logIn('Ada', PASSWORD);
  expect((await visitor.post('/site/ban', { name: '192.0.2.1' })).status).toBe(403);
  await wiki.run(['user', 'role', 'Ada', 'moderator']);
  expect((await visitor.follow(await visitor.post('/site/ban', { name: '192.0.2.1' }))).status).toBe(200);
  expect((await visitor.get('/site/moderation-log')).text()).toContain('now moderator');
});

test('each refusal names its cause, and changes nothing', async () => {
  const wiki = await scratchWiki();
  await wiki.addUser('Ada');
  for (const [args, input, cause] of [
    ['add ADA --password-stdin', PASSWORD, '"Ada" is taken'],
    ['add Bob --password-stdin', 'short', 'at least 8'],
    ['add 192.0.2.1 --password-stdin', PASSWORD, 'network address'],
    ['add Bob --email bob --password-stdin', PASSWORD, 'e-mail address'],
    ['add Bob', PASSWORD, 'Use --password-stdin'],
    ['password Bob --password-stdin', PASSWORD, 'no account "Bob"'],
    ['role Ada king', '', 'member, moderator, administrator'],
  ])
    expect(await failureOf(wiki, ['user', ...args.split(' ')], { input })).toContain(cause);
  expect(await listed(wiki)).toBe('Ada\tmember\t\n');
});

test('an imported name cannot send commands to the terminal', async () => {
  const wiki = await scratchWiki();
  await wiki.load([{ type: 'account', name: 'Eve\x1b[2J', passwordHash: '' }]);
  expect(await listed(wiki)).toBe('Eve\\x1b[2J\tmember\t\n');
});
