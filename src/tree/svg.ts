// What the pictures in SVG share.

/** In pixels. */
export const CHARACTER = 9;
export const MARGIN = 12;
export const BASELINE = 15;

const STYLES = {
  word: 'class="word" font-style="italic"',
  label: 'class="label" fill="#1d4f91"',
  relation: 'class="label" fill="#1d4f91" font-size="11"',
} as const;

/** One tree's part of a picture. */
export interface Figure {
  readonly elements: string;
  readonly width: number;
  readonly height: number;
}

export function svgText(x: number, y: number, style: keyof typeof STYLES, text: string): string {
  const escaped = text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
  return `<text x="${x}" y="${y}" ${STYLES[style]}>${escaped}</text>\n`;
}

export function svgLines(moves: readonly string[]): string {
  return `<path d="${moves.join("")}" fill="none" stroke="#777"/>\n`;
}

/** One under the other. Each is laid out in its turn, as the layouts of a whole treebank would fill the memory. */
export function svgOf<Item>(items: readonly Item[], figureOf: (item: Item, top: number) => Figure): string {
  const gap = 24;
  let top = MARGIN;
  let widest = 0;
  const figures = items.map((item) => {
    const { elements, width, height } = figureOf(item, top);
    top += height + gap;
    widest = Math.max(widest, width);
    return elements;
  });
  const width = 2 * MARGIN + widest;
  const height = Math.max(0, top - gap + MARGIN);
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="sans-serif" font-size="14" text-anchor="middle">
<rect width="100%" height="100%" fill="#fff"/>
${figures.join("")}</svg>
`;
}
