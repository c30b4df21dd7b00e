import { resolve } from 'node:path';
import { runSql } from '../test/support/wiki.js';
import { generate } from './generate.js';
import { createWiki, load, stop } from './wiki.js';

/** A wiki that outlasts the run, so that the next need not generate it. */
async function keptWiki(articles, { database, keep }) {
  const wiki = await createWiki();
  wiki.env.CLIKI_DATA = resolve(keep, String(articles));
  if (database) {
    const name = `bench_${articles}`;
    const found = await runSql(database, `select from pg_database where datname = '${name}'`);
    if (found.length === 0)
      await runSql(database, `create database ${name} encoding 'UTF8' template template0`);
    wiki.env.CLIKI_DATABASE = Object.assign(new URL(database), { pathname: name }).href;
  }
  return wiki;
}

/** A generated wiki with the account "bench", which has had its first start. */
export async function generatedWiki(articles, options) {
  const wiki = await (options.keep ? keptWiki(articles, options) : createWiki(options.database));
  // The account is added last, so a wiki that has it is whole.
  if (!(await wiki.attempt(['user', 'list'])).stdout.includes('bench')) {
    await load(wiki, generate(articles));
    await wiki.addUser('bench');
  }
  await stop(await wiki.serve());
  return wiki;
}
