// Names a browser well enough for its owner to tell their logins apart. Browsers claim each other's names, so order matters.
type Names = [pattern: RegExp, name: string][];

const BROWSERS: Names = [
  [/\bEdg(e|A|iOS)?\//, 'Edge'],
  [/\bOPR\//, 'Opera'],
  [/\bSamsungBrowser\//, 'Samsung Internet'],
  [/\b(Firefox|FxiOS)\//, 'Firefox'],
  [/(Chrome|Chromium|CriOS)\//, 'Chrome'],
  [/\bSafari\//, 'Safari'],
];
const SYSTEMS: Names = [
  [/\bAndroid\b/, 'Android'],
  [/\b(iPhone|iPad)\b/, 'iOS'],
  [/\bWindows\b/, 'Windows'],
  [/\bMacintosh\b/, 'macOS'],
  [/\bCrOS\b/, 'ChromeOS'],
  [/\bLinux\b/, 'Linux'],
];
const MAX_PRODUCT_LENGTH = 40;

/** Such as "Firefox on Linux". Any other program goes by the first word of its `User-Agent`. */
export function browserName(userAgent = ''): string {
  const among = (names: Names): string | undefined => names.find(([pattern]) => pattern.test(userAgent))?.[1];
  const browser = among(BROWSERS) ?? /^[!-~]*/.exec(userAgent)?.[0].slice(0, MAX_PRODUCT_LENGTH);
  return [browser, among(SYSTEMS)].filter(Boolean).join(' on ');
}
