import { percentDecode } from '../../../text.js';

/** Whether an address names a scheme or a host, and so nothing in the imported path. */
export function isAbsolute(address: string): boolean {
  return /^(?:[a-z][a-z\d+.-]*:|\/\/)/i.test(address);
}

/** The decoded path of an address, without its query and fragment. */
export function pathOf(address: string): string {
  return percentDecode(address.replace(/[?#].*/s, ''));
}
