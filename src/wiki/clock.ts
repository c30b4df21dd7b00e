export const SECONDS_FROM_1900_TO_1970 = 2_208_988_800;

export function universalTime(time: number): number {
  return Math.floor(time / 1000) + SECONDS_FROM_1900_TO_1970;
}

export function timeOfNumber(number: number): number {
  return (number - SECONDS_FROM_1900_TO_1970) * 1000;
}

/** The number of a revision made at this time, after the revision with that number. */
export function nextNumber(time: number, previous: number): number {
  return Math.max(universalTime(time), previous + 1);
}
