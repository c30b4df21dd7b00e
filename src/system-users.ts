/** The names under which the wiki itself acts. Nobody can register them. */
export const SYSTEM_USERS = {
  /** The author of the starting articles, and of a rename that an upgrade needs. */
  starter: 'cliki-server',
  /** The author of imported revisions that name none. */
  importer: 'cliki-import',
  /** In the moderation log, whoever runs a command. */
  operator: 'The operator',
};

/** How the pseudonyms of anonymous editors start. See `accounts/pseudonyms.ts`. */
export const PSEUDONYM_PREFIX = 'Anonymous-';
