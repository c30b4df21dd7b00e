import type { ImportedArticle } from '../../store/imported.js';
import type { NameCheck } from './files.js';

/** What the wiki holds of earlier imports. */
export interface EarlierImports {
  /** With the front page among them if somebody has edited it, since no import may take that either. */
  articles: () => Promise<ImportedArticle[]>;
  /** The last few texts that imports gave an article, the newest first. */
  textsOf: (article: ImportedArticle) => Promise<string[]>;
}

/** What a reader gets beside its input. */
export interface ReadOptions {
  isTaken?: NameCheck;
  earlier?: EarlierImports;
  /** The folder of `--files`. */
  files?: string;
  /** Told how many revisions have been seen by a reader that must see all before it yields one. */
  onScan?: (revisions: number) => void;
}
