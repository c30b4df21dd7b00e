// The manual's nginx examples, as they stand there, in front of real servers. Only addresses, paths and TLS are changed.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { packagePath } from '../../src/package.js';
import { attemptSave, freePort, until } from '../support/operator.js';
import { account, articles, TRUSTING, withSite } from '../support/site.js';
import { Visitor } from '../support/visitor.js';
import { PASSWORD } from '../support/wiki.js';

const env = { PATH: `${process.env.PATH}:/usr/sbin` };
const hasNginx = spawnSync('nginx', ['-v'], { env }).status === 0;

const example = (page) => /```nginx\n(.*?)```/s.exec(readFileSync(packagePath(`docs/${page}.md`), 'utf8'))[1];

/** The example for one server or for two, on these ports. */
function exampleFor([first, second]) {
  const one = example('deploying');
  if (!second) return one.replace('127.0.0.1:3000', `127.0.0.1:${first}`);
  return one
    .replace(/^upstream .*?^}/ms, example('several-servers'))
    .replaceAll('10.0.0.11:3000', `127.0.0.1:${first}`)
    .replaceAll('10.0.0.12:3000', `127.0.0.1:${second}`);
}

describe.runIf(hasNginx || process.env.CI)('behind nginx', () => {
  let direct, wiki;
  const LONG = 'é'.repeat(1000);
  const dump = [account('Ada'), ...articles({ Long: `_P(https://example.org/${'a'.repeat(5000)})` })];
  withSite(
    { dump, settings: { ...TRUSTING, CLIKI_LOG_LEVEL: 'info' } },
    (...started) => ([direct, wiki] = started),
  );

  /** Starts nginx for one test. Resolves to a visitor, whose `logs()` is all that nginx has written. */
  async function nginx(config) {
    const port = await freePort();
    const site = config
      .replace('listen 443 ssl', `listen 127.0.0.1:${port}`)
      .replace(/ssl_certificate.*/g, '')
      .replaceAll('/var/log/nginx/', `${port}-`);
    const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map(
      (kind) => `${kind}_temp_path ${kind};`,
    );
    const file = wiki.file(
      'nginx.conf',
      `daemon off; master_process off; pid nginx.pid; error_log ${port}-error.log; events {}
       http { access_log ${port}-cliki.log; ${temporary.join(' ')} ${site} }`,
    );
    const server = spawn('nginx', ['-p', wiki.folder, '-c', file, '-e', 'stderr'], {
      env,
      stdio: ['ignore', 'ignore', 'inherit'],
    });
    const ended = once(server, 'close');
    onTestFinished(() => (server.kill('SIGKILL'), ended));
    await Promise.race([
      until(() => logOf('nginx.pid') === `${server.pid}\n`),
      ended.then(() => Promise.reject(new Error(`nginx ended: ${logOf(`${port}-error.log`)}`))),
    ]);
    return Object.assign(new Visitor(port), {
      logs: () => logOf(`${port}-cliki.log`) + logOf(`${port}-error.log`),
    });
  }

  const logOf = (name) => readFileSync(join(wiki.folder, name), { encoding: 'utf8', flag: 'a+' });

  /** Stands in for a server with a fault: `/bad` gets headers that overflow nginx's buffer, and one that hangs never answers. */
  async function faulty({ hangs = false } = {}) {
    const stub = { asked: 0 };
    const server = createServer(({ url }, response) => {
      stub.asked++;
      if (url.startsWith('/bad')) response.setHeader('location', 'a'.repeat(70_000));
      if (!hangs) response.end(String(stub.port));
    }).listen(0, '127.0.0.1');
    await once(server, 'listening');
    onTestFinished(() => (server.close(), server.closeAllConnections()));
    return Object.assign(stub, { port: server.address().port });
  }

  test('a long edit is saved and read, under a title with a slash', async () => {
    const visitor = await nginx(exampleFor([direct.port]));
    const saved = await attemptSave(visitor, 'TCP/IP', 'é'.repeat(200_000));
    expect(saved.status).toBe(303);
    expect((await visitor.get(saved.headers.location)).body).toContain(LONG);
  });

  test('an upload of the largest size gets through', async () => {
    const member = await nginx(exampleFor([direct.port]));
    await member.logIn('Ada', PASSWORD);
    expect((await member.upload('log.txt', Buffer.alloc(20 * 1024 * 1024, 'a'))).status).toBe(303);
  });

  test("no answer's headers overflow nginx's buffer", async () => {
    const visitor = await nginx(exampleFor([direct.port]));
    const answers = [];
    for (const length of [1500, 2500, 3000, 3500, 4000, 7000]) {
      const long = 'a'.repeat(length);
      answers.push(
        await visitor.get(`/site/HyperSpec/${long}`),
        await visitor.another().get(`/site/preferences?${long}`),
        await visitor.another().post('/site/login', { name: 'Ada', password: PASSWORD, next: `/${long}` }),
      );
    }
    answers.push(await visitor.get('/Long?download'));
    expect(answers.filter(({ status }) => status >= 500).map(({ url }) => url.slice(0, 40))).toEqual([]);
  });

  test('one bad answer drops no server, and many do not take the wiki down', async () => {
    const ports = [(await faulty()).port, (await faulty()).port];
    const visitor = await nginx(exampleFor(ports));
    expect((await visitor.get('/bad')).status).toBe(502);
    const answerers = [await visitor.get('/'), await visitor.get('/')].map(({ body }) => Number(body));
    expect(new Set(answerers)).toEqual(new Set(ports));
    for (let i = 0; i < 20; i++) await visitor.get('/bad');
    expect((await visitor.get('/')).status).toBe(200);
  });

  test('a server that is down is passed over, by saves too', async () => {
    const visitor = await nginx(exampleFor([await freePort(), direct.port]));
    for (const title of ['One', 'Two']) expect((await attemptSave(visitor, title, 'Text')).status).toBe(303);
  });

  test('a server that hangs is passed over, and then left out', async () => {
    const [hung, sound] = [await faulty({ hangs: true }), await faulty()];
    const config = exampleFor([hung.port, sound.port]);
    expect(config).toContain('proxy_read_timeout 30s');
    const visitor = await nginx(config.replace('proxy_read_timeout 30s', 'proxy_read_timeout 500ms'));
    for (let i = 0; i < 20; i++) expect((await visitor.get('/')).status).toBe(200);
    expect(hung.asked).toBe(3);
  });

  test("neither nginx's logs nor the wiki's hold a secret, even when a server fails", async () => {
    const visitor = await nginx(exampleFor([await freePort(), direct.port]));
    const queries = ['token=SECRET', 'a=b&invitation=SECRET&code=SECRET', 'next=%2Fx%3Ftoken%3DSECRET'];
    for (const query of queries)
      await visitor.get(`/site/reset-password?${query}`, { referer: `https://wiki.example.org/x?${query}` });
    const logs = () => visitor.logs() + direct.server.printed.stdout;
    await until(() => logs().match(/\/site\/reset-password/g)?.length >= 2 * queries.length);
    expect(visitor.logs()).toContain('"502, 404"');
    expect(logs()).not.toContain('SECRET');
  });
});
