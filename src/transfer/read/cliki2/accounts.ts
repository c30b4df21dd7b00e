import { isLongerThan } from '../../../text.js';
import type { AccountItem, Item } from '../../items.js';
import { type File, type Folder, readText } from '../folder.js';
import { damaged, invalid, MAX_IMPORTED_NAME, note, quoted, skipped } from '../remarks.js';
import { type LispValue, readLisp } from './lisp.js';

const ROLES = new Map<string, AccountItem['role']>([
  [':MODERATOR', 'moderator'],
  [':ADMINISTRATOR', 'administrator'],
]);
const ESCAPED: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"' };

/** CLiki2 stores a name as HTML. */
export function unescapeName(stored: string): string {
  return stored.replace(/&(amp|lt|gt|quot|apos|#0?39|#x27);/g, (_, entity: string) => ESCAPED[entity] ?? "'");
}

export async function* readAccounts(folder: Folder): AsyncGenerator<Item> {
  const { files, remarks } = await folder.list('accounts');
  yield* remarks;
  for (const file of files) {
    const items: Item[] = [];
    try {
      items.push(...toAccount(readLisp(await readText(file, items)), file));
    } catch (error) {
      items.push(damaged(file.name, error));
    }
    yield* items;
  }
}

function toAccount(value: LispValue, file: File): Item[] {
  const [stored, email, salt, digest, rank = []] = Array.isArray(value) ? value : [];
  if (typeof stored !== 'string' || typeof salt !== 'string' || typeof digest !== 'string') {
    throw invalid('it does not hold (name email salt digest role).');
  }
  const name = unescapeName(stored);
  if (!isUsable(name)) throw invalid(`the name must have 1 to ${MAX_IMPORTED_NAME} characters.`);
  if (!/^(?:[\da-f]{2})+$/i.test(digest)) throw invalid("the password's digest is not hexadecimal.");

  const role = Array.isArray(rank) ? 'member' : ROLES.get(typeof rank === 'object' ? rank.symbol : '');
  const account: AccountItem = {
    type: 'account',
    name,
    email: typeof email === 'string' ? email : '',
    passwordHash: `cliki2$${digest.toLowerCase()}$${salt}`,
    role: role ?? 'member',
  };
  return role
    ? [account]
    : [account, note(file.name, `The role of ${quoted(name)} is unknown. It came in as a member.`)];
}

export async function* readBlacklist(folder: Folder): AsyncGenerator<Item> {
  const remarks: Item[] = [];
  const names = readLisp(await readText(await folder.locate('blacklist'), remarks));
  yield* remarks;
  if (!Array.isArray(names)) throw invalid('it does not hold a list of names and addresses.');
  for (const [at, stored] of names.entries()) {
    const name = typeof stored === 'string' ? unescapeName(stored) : '';
    yield isUsable(name)
      ? { type: 'ban', name }
      : skipped('blacklist', `Entry ${at + 1} is no name or address.`);
  }
}

function isUsable(name: string): boolean {
  return name.trim() !== '' && !isLongerThan(name, MAX_IMPORTED_NAME);
}
