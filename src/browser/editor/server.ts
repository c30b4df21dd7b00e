const PATIENCE_MS = 90_000;

export interface Answer {
  /** 0 if nothing came back. */
  status: number;
  json?: Record<string, unknown>;
  page?: Document;
}

/** Posts the fields. Never rejects: a failure is an answer with neither JSON nor a page of ours. */
export async function post(address: string, body: URLSearchParams, accept = '*/*'): Promise<Answer> {
  try {
    const signal = AbortSignal.timeout(PATIENCE_MS);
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

/** Why the answer is not the one that was hoped for, as a sentence. */
export function reasonFor({ status, page }: Answer): string {
  const refusal = page?.querySelector('.ui-error')?.textContent;
  return refusal ?? `The wiki could not be reached${status >= 400 ? ` (error ${status})` : ''}.`;
}
