import { labelOf } from '../../file-content.js';
import * as undoing from '../../wiki/editing/undo.js';
import { getArticle } from '../../wiki/reading/articles.js';
import { captchaForEditor } from '../auth/captcha.js';
import { redirect } from '../http/response.js';
import type { Handler, RouteOptions } from '../router.js';
import { conflictForm } from './edit.js';

export const latest: Handler = async ({ wiki, actor, fields, urls }) => {
  const article = await undoing.undo(wiki, actor, fields.required('article'), fields.number('undo-revision'));
  return redirect(urls.history(article));
};

export const change: Handler = async (context) => {
  const { wiki, actor, fields, urls } = context;
  const undone = await undoing.undoChange(wiki, actor, fields.required('article'), fields.number('date'));
  return typeof undone === 'string' ? redirect(urls.history(undone)) : conflictForm(context, undone);
};

export const restore: Handler = async ({ wiki, actor, fields, urls }) => {
  const [title, number, base] = [
    fields.required('article'),
    fields.number('date'),
    fields.optionalNumber('base'),
  ];
  return redirect(urls.article(await undoing.restore(wiki, actor, { title, number, base })));
};

export const confirmLatest = confirmation('Undo the last change to', 'undo', 'Undo', ['undo-revision']);
export const confirmChange = confirmation('Undo a change to', 'undo-change', 'Undo', ['date']);
export const confirmRestore = confirmation('Restore a revision of', 'restore', 'Restore', ['date', 'base']);

/** Pages of history are cached, so they hold no captcha. An editor who is not, or no longer, logged in gets a page with one. */
function confirmation(
  action: string,
  page: string,
  label: string,
  numbers: string[],
): RouteOptions['onError'] {
  return async (context, refusal) => {
    const { wiki, actor, fields, urls } = context;
    const loginEnded = actor.expectsSession && !actor.account && context.lookup === 'done';
    if (refusal.kind !== 'captcha' && refusal.kind !== 'too-often' && !loginEnded) throw refusal;
    const { title } = await getArticle(wiki, actor, fields.required('article'));
    return context.page('confirm', {
      heading: `${action} ${labelOf(title)}`,
      here: urls.history(title),
      page,
      label,
      fields: {
        article: title,
        ...Object.fromEntries(numbers.map((name) => [name, fields.optionalNumber(name)])),
      },
      message: refusal.kind === 'captcha' && !fields.has('question') ? undefined : refusal.message,
      captcha: await captchaForEditor(context),
    });
  };
}
