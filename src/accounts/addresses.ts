import { isIP, isIPv4 } from 'node:net';
import ipaddr from 'ipaddr.js';

/** An address or a CIDR range. Its ends are 32 hexadecimal digits, with IPv4 where IPv6 maps it. */
export interface Range {
  name: string;
  low: string;
  high: string;
}

const IPV4_PREFIX = '00000000000000000000ffff';

function parse(text: string): ipaddr.IPv4 | ipaddr.IPv6 | undefined {
  // ipaddr.js alone would also take "1" and "0x7f.1".
  return isIP(text) ? ipaddr.process(text.replace(/%.*/, '')) : undefined;
}

/** The one spelling of an address, or undefined if it is none. */
export function normalizeAddress(text: string): string | undefined {
  // Every request has an address, and an IPv4 one that Node accepts has only one spelling.
  return isIPv4(text) ? text : parse(text)?.toString();
}

export function rangeOf(text: string): Range | undefined {
  // Every save asks for its author's address three times, and the general way is slow.
  if (isIPv4(text)) {
    const position = IPV4_PREFIX + Buffer.from(text.split('.').map(Number)).toString('hex');
    return { name: text, low: position, high: position };
  }
  const [, start = '', length] = /^([^/]+)(?:\/(\d{1,3}))?$/.exec(text) ?? [];
  const address = parse(start);
  if (!address) return undefined;
  const spelledBits = isIP(start) === 4 ? 32 : 128;
  const free = spelledBits - Number(length ?? spelledBits);
  if (free < 0) return undefined;

  const mapped = address instanceof ipaddr.IPv4 ? address.toIPv4MappedAddress() : address;
  const value = BigInt(`0x${Buffer.from(mapped.toByteArray()).toString('hex')}`);
  const mask = (1n << BigInt(free)) - 1n;
  const [low, high] = [hex(value & ~mask), hex(value | mask)];

  const network = ipaddr.process(ipaddr.fromByteArray([...Buffer.from(low, 'hex')]).toString());
  const bits = (network instanceof ipaddr.IPv4 ? 32 : 128) - free;
  return { name: free === 0 ? network.toString() : `${network.toString()}/${bits}`, low, high };
}

/** The lowest start of a range that can hold this position. An IPv6 range such as ::/64 holds no IPv4 address. */
export function floorOf(position: string): string {
  return position.startsWith(IPV4_PREFIX) ? IPV4_PREFIX.padEnd(32, '0') : hex(0n);
}

export function holds({ low, high }: Range, position: string): boolean {
  return low >= floorOf(position) && low <= position && high >= position;
}

function hex(value: bigint): string {
  return value.toString(16).padStart(32, '0');
}

/** What counts as one visitor for a rate limit. An IPv6 subscriber has a whole /64. */
export function subscriberOf(address: string): string {
  return address.includes(':') ? (rangeOf(`${address}/64`)?.name ?? address) : address;
}
