import { isTokenHash } from '../../../store/api-tokens.js';
import { ROLES } from '../../../store/tables.js';
import type { AccountItem } from '../../items.js';
import { invalid, MAX_IMPORTED_NAME } from '../remarks.js';
import type { DumpRecord } from './record.js';

const MAX_FIELD_LENGTH = 1000;
/** Of an issuer and of a subject. PostgreSQL must fit the two into one entry of an index. */
const MAX_KEY_LENGTH = 255;

export function toAccount(record: DumpRecord): AccountItem {
  const email = record.text('email', MAX_FIELD_LENGTH) ?? '';
  const feedToken = record.text('feedToken');
  // A short token would let anybody guess their way into a private wiki's feeds.
  if (feedToken !== undefined && !/^[\w-]{32,100}$/.test(feedToken))
    throw invalid('"feedToken" must be 32 to 100 letters and digits. Leave it out to get a new one.');
  return {
    type: 'account',
    name: record.word('name', MAX_IMPORTED_NAME),
    email,
    passwordHash: record.required('passwordHash', record.text('passwordHash', MAX_FIELD_LENGTH)),
    role: record.choice('role', ROLES) ?? 'member',
    time: record.date('date'),
    emailConfirmed: record.flag('emailConfirmed') && email !== '' ? 1 : undefined,
    feedToken,
    closed: record.date('closed'),
    identities: record.records('identities')?.map((identity) => ({
      issuer: identity.word('issuer', MAX_KEY_LENGTH),
      subject: identity.word('subject', MAX_KEY_LENGTH),
      label: identity.text('label', MAX_FIELD_LENGTH) ?? '',
      time: identity.date('date') ?? Date.now(),
    })),
    tokens: record.records('tokens')?.map(toToken),
    invitations: record.records('invitations')?.map((invitation) => ({
      hash: invitation.word('hash', MAX_KEY_LENGTH),
      mailedHash: invitation.text('mailedHash', MAX_KEY_LENGTH) ?? '',
      email: invitation.text('email', MAX_FIELD_LENGTH) ?? '',
      time: invitation.required('date', invitation.date('date')),
      expires: invitation.required('until', invitation.date('until')),
    })),
  };
}

function toToken(record: DumpRecord): NonNullable<AccountItem['tokens']>[number] {
  const hash = record.word('hash', MAX_KEY_LENGTH);
  if (!isTokenHash(hash))
    throw invalid('The "hash" of a token must be its SHA-256, in lower-case hexadecimal.');
  return {
    hash,
    label: record.word('label', MAX_FIELD_LENGTH),
    readOnly: record.flag('readOnly') ? 1 : 0,
    time: record.date('date') ?? Date.now(),
    lastUsed: record.date('lastUsed') ?? null,
  };
}
