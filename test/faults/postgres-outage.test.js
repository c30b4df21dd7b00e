import { expect, onTestFinished, test } from 'vitest';
import { Cluster } from '../support/cluster.js';
import { Editors, missingFrom } from '../support/editors.js';
import { attemptSave, scratchWiki, stop } from '../support/operator.js';
import { POSTGRES } from '../support/wiki.js';

test.runIf(POSTGRES)(
  'no acknowledged save is lost when a server is killed and PostgreSQL crashes',
  async () => {
    const cluster = await Cluster.create();
    onTestFinished(() => cluster.destroy());
    const wiki = await scratchWiki({ CLIKI_DATABASE: cluster.url }, { postgres: null });
    const editors = new Editors(await Promise.all([wiki.serve(), wiki.serve()]));
    const [doomed, survivor] = editors.servers;

    await editors.saved(15, doomed);
    await stop(doomed, 'SIGKILL');
    await editors.saved(15, survivor);
    expect(editors.refused).toEqual([]);
    editors.servers[0] = await wiki.serve();
    await editors.saved(15, editors.servers[0]);

    await cluster.crash();
    for (const visitor of editors.servers) {
      const article = await visitor.read('Article 1');
      expect([article.status, article.text()]).toEqual([503, expect.stringContaining('not answering')]);
      expect((await visitor.get('/site/health')).status).toBe(503);
      const form = await attemptSave(visitor, 'Patient', 'Typed with care.');
      expect([form.status, form.field('content')]).toEqual([503, 'Typed with care.']);
    }

    await cluster.start();
    for (const visitor of editors.servers) {
      await editors.saved(15, visitor);
      expect((await visitor.get('/site/health')).status).toBe(200);
    }
    await editors.stop();

    for (const { page, content } of editors.refused)
      expect([page.status, page.field('content')]).toEqual([503, content]);
    expect(await missingFrom(wiki, editors.acknowledged)).toEqual([]);
    await wiki.run(['check']);
  },
);
