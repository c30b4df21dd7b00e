import { convertText } from '../../wiki/editing/convert.js';
import { previewDraft } from '../../wiki/editing/drafts.js';
import { endpoint } from './endpoint.js';
import { arrayOf, CONTENT, integer, object, text } from './schemas.js';

const WARNING = object(
  { line: integer('From 1.'), message: text('What may be a slip.') },
  { title: 'Warning' },
);

export const render = endpoint({
  method: 'POST',
  path: '/render',
  access: 'read',
  operationId: 'render',
  summary: 'Turns markup into HTML',
  description: "Links and topic lists are as on this wiki's pages. Nothing is saved.",
  body: object({ content: CONTENT }),
  answer: object(
    { html: text('Safe to put into a page.'), warnings: arrayOf(WARNING, 'By line.') },
    { title: 'Rendered' },
  ),
  async handler({ wiki, actor, urls }, { body: { content } }) {
    const { html, warnings } = await previewDraft(wiki, actor, { title: '', content }, urls.roots);
    return { html, warnings: warnings.map(({ line, message }) => ({ line, message })) };
  },
});

export const convert = endpoint({
  method: 'POST',
  path: '/convert',
  access: 'read',
  operationId: 'convert',
  summary: 'Turns HTML or Markdown into markup',
  description: 'It converts as pasting into the editor does. Nothing is saved.',
  body: object({
    from: { ...text('What `content` is written in.'), enum: ['html', 'markdown'] },
    content: text('Up to 1 MiB.'),
  }),
  answer: object(
    { content: CONTENT, warnings: arrayOf({ type: 'string' }, 'What could not be kept.') },
    { title: 'Converted' },
  ),
  async handler({ wiki, actor, urls }, { body }) {
    const { content, warnings } = await convertText(wiki, actor, body.from, body.content, urls.roots);
    return { content, warnings };
  },
});
