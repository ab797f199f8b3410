// Strokes and fills that stay vector.

import { contextOf } from './dom.js';

/**
 * Lengths are in thousandths of the picture's longer side.
 * A circle has its centre and a point on it. An arc has its start, a point on the way and its end. A curve is a cubic.
 * A path is smoothed through any count of points, and an erasure is a path that takes away what came before it.
 * A fill has so many points in each of its `loops`, and a wash is a fill that lies beneath all else.
 * @typedef {import('./paint.js').Point} Point
 * @typedef {{kind: string, points: Point[], width: number, colour: string, loops?: number[]}} Figure
 * @typedef {{width: number, height: number}} Size
 */

/** @type {Record<string, number>} */
const pointCounts = { circle: 2, arc: 3, curve: 4 };
const [freehands, areas] = [['path', 'erasure'], ['area', 'wash']];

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

/** @type {(kind: string) => boolean} */
export const isArea = (kind) => areas.includes(kind);

/** @type {(figure: Figure) => string} */
export function pathOf({ kind, points, loops = [] }) {
  const [a, b, c] = points;
  let start = 0;
  if (isArea(kind)) return loops.map((count) => `M${points.slice(start, start += count).join(' ')}Z`).join('');
  if (freehands.includes(kind)) {
    const bends = points.slice(1, -1).map((point, at) => `Q${point} ${between(point, points[at + 2], 0.5)}`);
    return `M${a}h0.001${bends.join('')}L${points[points.length - 1]}`;
  }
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
    const { kind, width: lineWidth, colour } = figure;
    Object.assign(pen, { lineWidth, lineCap: 'round', lineJoin: 'round', strokeStyle: colour, fillStyle: colour });
    pen.globalCompositeOperation =
      kind === 'erasure' ? 'destination-out' : kind === 'wash' ? 'destination-over' : 'source-over';
    if (isArea(kind)) pen.fill(new Path2D(pathOf(figure)), 'evenodd');
    else pen.stroke(new Path2D(pathOf(figure)));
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

/** @type {(colour: unknown) => boolean} */
export const isColour = (colour) => /^#[0-9a-f]{8}$/.test(String(colour));

/** @type {(figure: Figure) => boolean} */
export const isSound = ({ kind, points, width, colour, loops = [] }) => isColour(colour) &&
  (points.length === pointCounts[kind] || ([...freehands, ...areas].includes(kind) && points.length > 0)) &&
  points.every((point) => point.length === 2) && [width, ...loops, ...points.flat()].every(Number.isFinite);

/**
 * Leaves out the points that lie within the tolerance of the line through the others, by Douglas and Peucker.
 * @type {(points: Point[], tolerance: number) => Point[]}
 */
export function simplified(points, tolerance) {
  const isKept = points.map((_, at) => at === 0 || at === points.length - 1);
  for (const open = [[0, points.length - 1]]; open.length > 0;) {
    const [first, last] = open.pop() || [];
    const [a, b] = [points[first], points[last]];
    let [farthest, most] = [-1, tolerance];
    for (let at = first + 1; at < last; at++) {
      const along = ((points[at][0] - a[0]) * (b[0] - a[0]) + (points[at][1] - a[1]) * (b[1] - a[1])) /
        distance(a, b) ** 2 || 0;
      const away = distance(points[at], between(a, b, Math.max(0, Math.min(1, along))));
      if (away > most) [farthest, most] = [at, away];
    }
    if (farthest < 0) continue;
    isKept[farthest] = true;
    open.push([first, farthest], [farthest, last]);
  }
  return points.filter((_, at) => isKept[at]);
}
