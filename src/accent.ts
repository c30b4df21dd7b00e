// The shades of a wiki's accent colour. Whatever is chosen, they keep its hue and can be read on every background.

type Rgb = number[];

/** WCAG asks for 4.5. The rest covers the tinted backgrounds, which lie a little beyond `ground`. */
const CONTRAST = 5.2;
/** Of each theme in `static/style/colours.css`: its `--tint`, its `--paper`, and how much of the accent its tinted backgrounds have. */
const THEMES = {
  light: { ground: '#f5f3ee', paper: '#fdfcfa', tint: 0.09 },
  dark: { ground: '#212429', paper: '#17191c', tint: 0.13 },
};

const rgbOf = (hex: string): Rgb => [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16));
const hexOf = (rgb: Rgb): string => `#${rgb.map((part) => part.toString(16).padStart(2, '0')).join('')}`;
const mix = (from: Rgb, to: Rgb, share: number): Rgb =>
  from.map((part, i) => Math.round(part + ((to[i] ?? 0) - part) * share));

function luminance(rgb: Rgb): number {
  const [r = 0, g = 0, b = 0] = rgb.map((part) =>
    part <= 10 ? part / 3294.6 : ((part / 255 + 0.055) / 1.055) ** 2.4,
  );
  return 0.2126 * r + 0.7152 * g + 0.0722 * b;
}

function standsOut(shade: Rgb, ground: Rgb, isLight: boolean): boolean {
  const ratio = (luminance(shade) + 0.05) / (luminance(ground) + 0.05);
  return (isLight ? 1 / ratio : ratio) >= CONTRAST;
}

/** The same hue and saturation at full brightness. Mixing a dark colour straight with white would leave it grey. */
function brightest(rgb: Rgb): Rgb {
  const top = Math.max(...rgb);
  return rgb.map((part) => (top === 0 ? 255 : (part * 255) / top));
}

/** The colour that is `share` of the way to black, or to white. */
function shadeOf(rgb: Rgb, share: number, isLight: boolean): Rgb {
  if (isLight) return mix(rgb, [0, 0, 0], share);
  return mix(mix(rgb, brightest(rgb), share), [255, 255, 255], share);
}

/** Sets the properties that `colours.css` reads. `accent` is such as `#1b5c8a`. */
export function accentCss(accent: string): string {
  const properties = Object.entries(THEMES).map(([name, { ground, paper, tint }]) => {
    let shade = rgbOf(accent);
    for (let step = 1; !standsOut(shade, rgbOf(ground), name === 'light'); step++)
      shade = shadeOf(rgbOf(accent), step / 100, name === 'light');
    return `--${name}-accent:${hexOf(shade)};--${name}-accent-tint:${hexOf(mix(rgbOf(paper), shade, tint))}`;
  });
  return `:root{${properties.join(';')}}\n`;
}
