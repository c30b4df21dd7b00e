const TIMEOUT_MS = 90_000;

export interface PostResult {
  /** 0 if nothing came back. */
  status: number;
  json?: Record<string, unknown>;
  page?: Document;
}

/** Posts the fields. Never rejects: on failure the result has neither `json` nor `page`. */
export async function post(address: string, body: URLSearchParams, accept = '*/*'): Promise<PostResult> {
  try {
    const signal = AbortSignal.timeout(TIMEOUT_MS);
    const response = await fetch(address, { method: 'POST', body, headers: { accept }, signal });
    const { status } = response;
    const text = await response.text();
    if (response.ok && response.headers.get('content-type')?.startsWith('application/json')) {
      return { status, json: JSON.parse(text) as Record<string, unknown> };
    }
    // A proxy's error page is not parsed: its styles would breach our content security policy.
    if (!text.includes('class="ui-header"')) return { status };
    return { status, page: new DOMParser().parseFromString(text, 'text/html') };
  } catch {
    return { status: 0 };
  }
}

/** Why a request failed, as a sentence for the user. */
export function errorMessage({ status, page }: PostResult): string {
  const refusal = page?.querySelector('.ui-error')?.textContent;
  return refusal ?? `The wiki could not be reached${status >= 400 ? ` (error ${status})` : ''}.`;
}

export type SuggestionKind = 'article' | 'topic' | 'hyperspec' | 'library' | 'language';

/** The names that the server suggests. None if it cannot be asked: typing works without them. */
export async function suggestions(address: string, kind: SuggestionKind, query: string): Promise<string[]> {
  try {
    const response = await fetch(`${address}?${new URLSearchParams({ kind, query })}`);
    const [, names] = (await response.json()) as [string, string[]];
    return names;
  } catch {
    return [];
  }
}
