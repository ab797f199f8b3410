// Strokes that stay vector, and the SVG that holds them.

import { contextOf } from './dom.js';

/**
 * Lengths are in thousandths of the picture's longer side.
 * A circle has its centre and a point on it. An arc has its start, a point on the way and its end. A curve is a cubic.
 * @typedef {import('./paint.js').Point} Point
 * @typedef {{kind: string, points: Point[], width: number, colour: string}} Figure
 * @typedef {{width: number, height: number}} Size
 */

/** @type {Record<string, number>} */
const pointCounts = { circle: 2, arc: 3, curve: 4 };
const opening = '<svg data-whorl=\'';

/** @type {(size: Size) => Point} */
export const sidesOf = ({ width, height }) =>
  [1000 * width / Math.max(width, height), 1000 * height / Math.max(width, height)];

/** @type {(a: Point, b: Point) => number} */
export const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

/** @type {(a: Point, b: Point, share: number) => Point} */
export const between = (a, b, share) => [a[0] + (b[0] - a[0]) * share, a[1] + (b[1] - a[1]) * share];

/**
 * Twice the triangle's area, positive if it runs clockwise.
 * @type {(a: Point, b: Point, c: Point) => number}
 */
export const winding = (a, b, c) => (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);

/** @type {(figure: Figure) => string} */
export function pathOf({ kind, points }) {
  const [a, b, c] = points;
  if (kind === 'curve') return `M${a}C${points.slice(1).join(' ')}`;
  if (kind === 'circle') {
    const radius = distance(a, b);
    // Without a length, some programs draw no dot.
    if (radius < 0.01) return `M${a}h0.001`;
    const half = `A${radius} ${radius} 0 0 1`;
    return `M${b}${half} ${between(a, b, -1)}${half} ${b}Z`;
  }
  const [ab, bc, ca] = [distance(a, b), distance(b, c), distance(c, a)];
  const radius = ab * bc * ca / Math.abs(2 * winding(a, b, c));
  if (!(radius < 1e5)) return `M${a}L${c}`;
  return `M${a}A${radius} ${radius} 0 ${Number(ab ** 2 + bc ** 2 > ca ** 2)} ${Number(winding(a, b, c) > 0)} ${c}`;
}

/** @type {(canvas: HTMLCanvasElement, figures: Figure[]) => void} */
export function paintFigures(canvas, figures) {
  const pen = contextOf(canvas);
  const scale = Math.max(canvas.width, canvas.height) / 1000;
  pen.save();
  pen.scale(scale, scale);
  for (const figure of figures) {
    Object.assign(pen, { lineWidth: figure.width, lineCap: 'round', strokeStyle: figure.colour })
      .stroke(new Path2D(pathOf(figure)));
  }
  pen.restore();
}

/**
 * Each copy has its scales across and down, and then its shifts, all in shares of the pictures' sides.
 * @type {(figures: Figure[], from: Size, to: Size, copies: number[][]) => Figure[]}
 */
export const carried = (figures, from, to, copies) => copies.flatMap((copy) => {
  const [before, after] = [sidesOf(from), sidesOf(to)];
  const scales = after.map((side, axis) => copy[axis] * side / before[axis]);
  return figures.map((figure) => ({
    ...figure,
    width: figure.width * Math.sqrt(Math.abs(scales[0] * scales[1])),
    points: figure.points.map((point) =>
      /** @type {Point} */ (point.map((place, axis) => place * scales[axis] + copy[2 + axis] * after[axis]))),
  }));
});

/**
 * `ground` is what lies under the figures: a colour such as #ffffffff, or a PNG's data address.
 * @type {(size: Size, ground: string, figures: Figure[]) => string}
 */
export function svgOf({ width, height }, ground, figures) {
  const [across, down] = sidesOf({ width, height });
  /** @type {(colour: string) => string} */
  const opacity = (colour) => `${Number((parseInt(colour.slice(7), 16) / 255).toFixed(4))}`;
  const isPlain = ground.startsWith('#');
  const box = `width="${across}" height="${down}"`;
  return [
    `${opening}${JSON.stringify({ width, height, colour: isPlain ? ground : '', figures })}'`,
    'xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"',
    `width="${width}" height="${height}" viewBox="0 0 ${across} ${down}">`,
    ...isPlain ? [] : [`<image ${box} xlink:href="${ground}"/>`],
    ...isPlain && !ground.endsWith('00') ?
      [`<rect ${box} fill="${ground.slice(0, 7)}" fill-opacity="${opacity(ground)}"/>`] : [],
    ...figures.map((figure) => `<path d="${pathOf(figure)}" fill="none" stroke="${figure.colour.slice(0, 7)}" ` +
      `stroke-opacity="${opacity(figure.colour)}" stroke-width="${figure.width}" stroke-linecap="round"/>`),
    '</svg>\n',
  ].join('\n');
}

/** @type {(colour: unknown) => boolean} */
const isColour = (colour) => /^#[0-9a-f]{8}$/.test(String(colour));

/** @type {(figure: Figure) => boolean} */
const isSound = ({ kind, points, width, colour }) => points.length === pointCounts[kind] && isColour(colour) &&
  points.every((point) => point.length === 2) && [width, ...points.flat()].every(Number.isFinite);

/**
 * Nothing unless it is just what `svgOf` wrote. So a file that another program has changed counts as any picture.
 * @type {(svg: string) => {size: Size, ground: string, figures: Figure[]} | undefined}
 */
export function readSvg(svg) {
  if (!svg.startsWith(opening)) return undefined;
  try {
    const { width, height, colour, figures } = JSON.parse(svg.slice(opening.length, svg.indexOf('\'', opening.length)));
    const ground = isColour(colour) ? colour : svg.match(/href="(data:image\/png;base64,[^"]*)"/)?.[1];
    const isOurs = figures.every(isSound) && svgOf({ width, height }, ground, figures) === svg;
    return isOurs ? { size: { width, height }, ground, figures } : undefined;
  } catch (error) {
    return undefined;
  }
}
