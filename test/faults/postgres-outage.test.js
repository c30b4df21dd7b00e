import { expect, onTestFinished, test } from 'vitest';
import { Cluster } from '../support/cluster.js';
import { Editors, missingFrom } from '../support/editors.js';
import { attemptSave, scratchWiki, stop } from '../support/operator.js';
import { PASSWORD, POSTGRES } from '../support/wiki.js';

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

test.runIf(POSTGRES)(
  'the form that comes back in an outage still belongs to its signed-in editor',
  async () => {
    const cluster = await Cluster.create();
    onTestFinished(() => cluster.destroy());
    const wiki = await scratchWiki(
      { CLIKI_DATABASE: cluster.url, CLIKI_CAPTCHA: undefined },
      { postgres: null },
    );
    await wiki.addUser('Ada');
    const ada = await wiki.serve();
    await ada.logIn('Ada', PASSWORD);
    const stranger = ada.another();
    const [hers, theirs] = [await ada.editor('Patient'), await stranger.editor('Patient')];
    const typed = { content: 'Typed with care.', save: 'Save' };

    await cluster.crash();
    const refused = await ada.submit(await ada.submit(hers, typed), { save: 'Save' });
    expect([refused.status, refused.all('.ui-question')]).toEqual([503, []]);
    expect(refused.text()).not.toMatch(/log in|logged in/i);
    expect((await stranger.submit(theirs, typed)).all('.ui-question')).toHaveLength(1);

    await cluster.start();
    expect((await stranger.submit(refused, { save: 'Save' })).text()).toContain('Your login has ended');
    expect((await ada.submit(refused, { save: 'Save' })).status).toBe(303);
    expect(await ada.source('Patient')).toBe(typed.content);
  },
);
