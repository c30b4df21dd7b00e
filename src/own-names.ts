/** The names under which the wiki itself acts. Nobody can register them. */
export const OWN_NAMES = {
  /** The author of the starting articles. */
  starter: 'cliki-server',
  /** The author of imported revisions that name none. */
  importer: 'cliki-import',
  /** In the moderation log, whoever runs a command. */
  operator: 'The operator',
};
