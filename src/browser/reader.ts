import { addHeadingLinks, addScrollSpy } from './reader/headings.js';
import { addCopyButtons, highlightParentheses } from './reader/code-blocks.js';
import { showEditedWords } from './reader/returning.js';
import { addSearchKey, addThemeSwitch, dismissMenus, limitFiles } from './reader/frame.js';
import { showSummaries } from './reader/summaries.js';
import { localizeTimes } from './reader/times.js';
import { suggestTitles } from './reader/search-box.js';
import { addEditLinks, tidySavedAddress } from './reader/sections.js';
import { offerToEditSelection } from './reader/selection.js';
import { watchScrollers } from './dom.js';

const search = document.querySelector<HTMLFormElement>('form.ui-search');
const article = document.querySelector<HTMLElement>('#article:not(.ui-preview *)');
const contents = document.querySelector<HTMLElement>('.ui-contents');
const copyable = document.querySelector<HTMLElement>('.ui-file-markup, .ui-library');
const sizeHint = document.querySelector<HTMLElement>('.ui-hint[data-most-bytes]');
const login = document.querySelector<HTMLFormElement>('main form[action$="/site/login"]');
const signOn = document.querySelector<HTMLAnchorElement>('main a[href*="/site/sign-on?"]');
const menu = document.getElementById('site:menu');

if (search) {
  suggestTitles(search);
  addSearchKey(search.query as HTMLInputElement);
  showSummaries(search.dataset.summary ?? '', search.dataset.root ?? '');
}
if (menu) addThemeSwitch(menu);
if (article) {
  addCopyButtons(article);
  addHeadingLinks(article);
  const editor = article.parentElement?.dataset.editor;
  if (editor) {
    addEditLinks(article, editor);
    offerToEditSelection(article, editor);
    showEditedWords(article);
  }
  watchScrollers(article);
}
if (copyable) addCopyButtons(copyable);
if (sizeHint) limitFiles(sizeHint);
if (contents) addScrollSpy(contents);
// The section that a link named is not sent to the server. A redirect takes it over from the form's address.
if (login) login.action += location.hash;
// The provider's pages would lose it, so a sign-on takes it along in `next`.
if (login && signOn && location.hash) {
  const url = new URL(signOn.href);
  url.searchParams.set('next', `${url.searchParams.get('next')}${location.hash}`);
  signOn.href = url.href;
}
highlightParentheses();
tidySavedAddress();
dismissMenus();
localizeTimes();
