/** What converting a page needs to know of its wiki. It is copied between threads, so it holds only data. */
export interface Site {
  /** The number of each namespace, by every lower-cased name and alias, the English ones included. */
  namespaces: Map<string, number>;
  /** The local name of each namespace. */
  names: Map<number, string>;
  /** The latest text of each page that others may include, by the title that `fullTitle` gives it. */
  templates: Map<string, string>;
  /** Whether titles start with a capital, however they are typed. */
  firstLetter: boolean;
}

export const NAMESPACE = { media: -2, special: -1, main: 0, project: 4, file: 6, template: 10, category: 14 };
