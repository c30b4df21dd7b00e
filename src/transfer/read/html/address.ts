/** Whether an address names a scheme or a host, and so nothing in the imported path. */
export function isAbsolute(address: string): boolean {
  return /^(?:[a-z][a-z\d+.-]*:|\/\/)/i.test(address);
}

/** The decoded path of an address, without its query and fragment. */
export function pathOf(address: string): string {
  return percentDecode(address.replace(/[?#].*/s, ''));
}

/** Leaves alone what is no percent-encoded UTF-8, such as the sign in "100% Lisp". */
export function percentDecode(text: string): string {
  return text.replace(/(?:%[\da-f]{2})+/gi, (run) => {
    try {
      return decodeURIComponent(run);
    } catch {
      return run;
    }
  });
}
