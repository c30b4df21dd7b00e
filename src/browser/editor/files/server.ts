// What the editor asks the server about files.
import type { StoredFile } from '../../../file-markup.js';
import { errorMessage } from '../../requests.js';

const TIMEOUT_MS = 30_000;
const TOO_LARGE = 413;

export interface ListedFile extends StoredFile {
  thumbnail?: string;
  size: number;
}

export interface Question {
  token: string;
  code: string;
  hint: string;
}

/** What an upload must meet. */
export interface Terms {
  limit: { bytes: number; message: string };
  captcha?: Question;
}

/** A failure whose message is for the user. */
export class Failure extends Error {
  constructor(
    message: string,
    readonly needsLogin = false,
  ) {
    super(message);
  }
}

/** Gets JSON. Rejects with a `Failure`. */
export function get<Answer>(address: string, signal?: AbortSignal): Promise<Answer> {
  const request = new XMLHttpRequest();
  request.open('GET', address);
  request.timeout = TIMEOUT_MS;
  return exchange(request, null, signal);
}

/** Uploads a form, and reports the share that has been sent, which `fetch` cannot. Rejects with a `Failure`. */
export function send(
  address: string,
  body: FormData,
  signal: AbortSignal,
  report: (share: number) => void,
): Promise<StoredFile> {
  const request = new XMLHttpRequest();
  request.upload.addEventListener('progress', ({ loaded, total }) => total > 0 && report(loaded / total));
  request.open('POST', address);
  return exchange(request, body, signal);
}

async function exchange<Answer>(
  request: XMLHttpRequest,
  body: FormData | null,
  signal?: AbortSignal,
): Promise<Answer> {
  signal?.throwIfAborted();
  signal?.addEventListener('abort', () => request.abort());
  request.responseType = 'json';
  request.setRequestHeader('accept', 'application/json');
  await new Promise((resolve) => {
    request.addEventListener('loadend', resolve);
    request.send(body);
  });
  const { status } = request;
  const answer = request.response as { message?: unknown; needsLogin?: unknown } | null;
  if (typeof answer?.message === 'string') throw new Failure(answer.message, answer.needsLogin === true);
  if (status === 200 && answer) return answer as Answer;
  throw new Failure(
    status === TOO_LARGE
      ? 'A proxy in front of the wiki refused the file as too large (error 413).'
      : errorMessage({ status }),
  );
}
