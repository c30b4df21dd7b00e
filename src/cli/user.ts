import { createInterface } from 'node:readline/promises';
import { Writable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import {
  accountNamed,
  addAccount,
  assertNameFree,
  parseApplication,
  setPassword,
  setRole,
} from '../accounts/accounts.js';
import { addApiToken } from '../accounts/api-tokens.js';
import { SYSTEM_USERS } from '../system-users.js';
import { Refusal } from '../refusal.js';
import { allAccounts } from '../store/accounts.js';
import type { Role } from '../store/tables.js';
import { decodeText } from '../transfer/read/text.js';
import { withExistingWiki, withWiki } from './open-wiki.js';
import type { StoreSettings } from './settings.js';
import { printable } from './terminal.js';

interface Options extends StoreSettings {
  passwordStdin?: boolean;
}

async function readPassword({ passwordStdin }: Options): Promise<string> {
  if (passwordStdin)
    return decodeText(await buffer(process.stdin), 'standard input').replace(/[\r\n][^]*/, '');
  if (!process.stdin.isTTY)
    throw new Refusal('invalid', 'There is no terminal to ask for a password on. Use --password-stdin.');

  const noEcho = new Writable({ write: (_chunk, _encoding, done) => done() });
  const terminal = createInterface({ input: process.stdin, output: noEcho, terminal: true, historySize: 0 });
  // Unlike a question, this keeps a line that was typed ahead, as a password manager types both.
  const lines = terminal[Symbol.asyncIterator]();
  const ask = async (prompt: string): Promise<string> => {
    process.stderr.write(prompt);
    const line = await lines.next();
    process.stderr.write('\n');
    if (line.done) throw new Refusal('invalid', 'No password was given.');
    return line.value;
  };
  terminal.on('SIGINT', () => process.kill(process.pid, 'SIGINT'));
  try {
    const password = await ask('Password: ');
    if (password !== (await ask('Password again: ')))
      throw new Refusal('invalid', 'The two passwords differ.');
    return password;
  } finally {
    terminal.close();
  }
}

export async function add(name: string, options: Options & { email?: string; role: Role }): Promise<void> {
  const application = { name, email: options.email ?? '', password: await readPassword(options) };
  const account = await withWiki(options, async (store) => {
    // The operator may give an imported author their name.
    await assertNameFree(store, parseApplication(application).name, ['account']);
    return addAccount(
      application,
      { role: options.role, unlike: ['account'], emailConfirmed: true },
      (work) => store.write(work),
    );
  });
  console.log(`Added ${account.name} (${account.role}).`);
}

export function password(name: string, options: Options): Promise<void> {
  return withExistingWiki(options, async (store) => {
    const account = await accountNamed(store.read, name);
    await setPassword(account, await readPassword(options), (work) => store.write(work));
    console.log(`${account.name} has a new password, and is logged out everywhere.`);
  });
}

export function role(name: string, newRole: Role, options: StoreSettings): Promise<void> {
  return withExistingWiki(options, async (store) => {
    const account = await accountNamed(store.read, name);
    await store.write((db) => setRole(db, account, newRole, SYSTEM_USERS.operator));
    console.log(`${account.name} is now ${newRole === 'administrator' ? 'an' : 'a'} ${newRole}.`);
  });
}

export function token(
  name: string,
  options: StoreSettings & { label: string; readOnly?: boolean },
): Promise<void> {
  const { label, readOnly = false } = options;
  return withExistingWiki(options, async (store) => {
    const { id } = await accountNamed(store.read, name);
    console.log(await store.write((db) => addApiToken(db, id, { label, readOnly })));
  });
}

export function list(options: StoreSettings): Promise<void> {
  return withExistingWiki(options, async (store) => {
    for (const account of await allAccounts(store.read))
      console.log([account.name, account.role, account.email].map(printable).join('\t'));
  });
}
