// Errors as RFC 9457 has them.
import { STATUS_CODES } from 'node:http';
import { errorCodes, type FastifyReply, type FastifyRequest } from 'fastify';
import { Refusal, type RefusalKind } from '../../refusal.js';
import { contextOf } from '../context.js';
import { asRefusal } from '../http/errors.js';
import { content, REFUSALS, withRefusal } from '../http/response.js';
import { send } from '../http/send.js';
import { lingering } from '../http/uploads.js';
import { crossOriginHeaders } from './cross-origin.js';
import { arrayOf, integer, object, text, type Value } from './schemas.js';

/** Programs compare these, so they never change. */
const CODES: Record<RefusalKind, string> = {
  invalid: 'invalid',
  unauthorized: 'unauthorized',
  forbidden: 'forbidden',
  captcha: 'forbidden',
  missing: 'not-found',
  'wrong-method': 'wrong-method',
  conflict: 'conflict',
  'too-large': 'too-large',
  'wrong-type': 'wrong-type',
  'too-often': 'too-often',
  bug: 'internal',
  unavailable: 'unavailable',
  'disk-full': 'disk-full',
};
const EDIT_CONFLICT = 'edit-conflict';

const CLASH = object(
  {
    line: integer('Where it is in the merged text, from 1.'),
    mine: text('The lines that were sent.'),
    theirs: text('The lines that the latest revision has there.'),
  },
  { title: 'Clash' },
);

export const PROBLEM = object(
  {
    type: text('Always `about:blank`.'),
    title: text('The name of the status.'),
    status: integer('The HTTP status.'),
    code: text(
      `The kind of problem: ${[...new Set(Object.values(CODES)), EDIT_CONFLICT].map((code) => `\`${code}\``).join(', ')}.`,
    ),
    detail: text('A sentence that names the cause.'),
    revision: integer('With `edit-conflict`, the latest revision, which is the next `base`.'),
    content: text('With `edit-conflict`, the whole merged text, which has your lines at each clash.'),
    clashes: arrayOf(CLASH, 'With `edit-conflict`, the places that both sides have changed.'),
  },
  { title: 'Problem', optional: ['revision', 'content', 'clashes'] },
);

export class EditConflict extends Refusal {
  constructor(readonly members: Required<Pick<Value<typeof PROBLEM>, 'revision' | 'content' | 'clashes'>>) {
    super('conflict', 'The article has been changed since that base, in the same places. Nothing was saved.');
  }
}

/** The API's error handler. */
export function sendProblem(error: unknown, request: FastifyRequest, reply: FastifyReply): unknown {
  const context = contextOf(request);
  const refusal =
    error instanceof errorCodes.FST_ERR_CTP_INVALID_MEDIA_TYPE
      ? new Refusal('wrong-type', 'The header "Content-Type" is no media type.')
      : asRefusal(context.services, error);
  const [status] = REFUSALS[refusal.kind];
  const problem: Value<typeof PROBLEM> = {
    type: 'about:blank',
    title: STATUS_CODES[status] ?? '',
    status,
    code: CODES[refusal.kind],
    detail: refusal.message,
    ...(error instanceof EditConflict && { code: EDIT_CONFLICT, ...error.members }),
  };
  const response = withRefusal(content('problem', JSON.stringify(problem)), refusal);
  Object.assign(response.headers, crossOriginHeaders(context.wiki));
  return send(reply, lingering(response, request.raw));
}
