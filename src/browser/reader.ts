import { followReading } from './reader/contents.js';
import { addCopyButtons } from './reader/copy-buttons.js';
import { addHeadingLinks } from './reader/heading-links.js';
import { lightParentheses } from './reader/parentheses.js';
import { suggestTitles } from './reader/search-box.js';
import { watchScrollers } from './scrollers.js';

const search = document.querySelector<HTMLFormElement>('form.ui-search');
const article = document.querySelector<HTMLElement>('#article:not(.ui-preview *)');
const contents = document.querySelector<HTMLElement>('.ui-contents');

if (search) suggestTitles(search);
if (article) {
  addCopyButtons(article);
  addHeadingLinks(article);
  watchScrollers(article);
}
if (contents) followReading(contents);
lightParentheses();
