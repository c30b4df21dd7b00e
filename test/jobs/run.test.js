import { setMaxListeners } from 'node:events';
import { expect, test } from 'vitest';
import { runJob, runJobFor } from '../../src/jobs/run.js';
import { times } from '../support/site.js';

const COSTLY = `<table>${'<tr><td>a'.repeat(110_000)}`;

test('a save goes ahead of previews, and those that nobody waits for are dropped', async () => {
  const hangUp = new AbortController();
  setMaxListeners(0, hangUp.signal);
  const ended = [];
  const previews = times(12, () =>
    runJobFor({ abandoned: () => hangUp.signal }, 'compileForPage', COSTLY).then(
      () => ended.push('done'),
      () => ended.push('dropped'),
    ),
  );
  await runJob('analyse', 'Saved', 'word '.repeat(1_000));
  const endedBeforeSave = ended.length;
  hangUp.abort();
  await Promise.all(previews);
  // At most four run at once.
  expect(endedBeforeSave).toBeLessThanOrEqual(4);
  expect(ended.filter((end) => end === 'dropped').length).toBeGreaterThanOrEqual(4);
});
