// Draws the tile's shape and its cells over the picture in the editor.

import { contextOf, element } from './dom.js';
import { drawing } from './drawing.js';
import { family, scene } from './scene.js';

/** @typedef {import('./paint.js').Point} Point */

const root3 = Math.sqrt(3);

/** @type {(radius: number, degrees: number) => Point} */
const polar = (radius, degrees) =>
  [radius * Math.cos(degrees * Math.PI / 180), radius * Math.sin(degrees * Math.PI / 180)];

/** @type {(radius: number) => Point[]} */
const hexagon = (radius) => [0, 1, 2, 3, 4, 5].map((corner) => polar(radius, 60 * corner));

/** @type {(corners: Point[]) => Point[][]} */
const diagonals = (corners) => corners.slice(0, 3).map((corner, at) => [corner, corners[at + 3]]);

/** @type {Record<string, {halfHeight: number, rim: Point[], cells: Point[][]}>} In units, from the centre. */
const shapes = {
  3: { halfHeight: 1, rim: [[-1, -1], [1, -1], [1, 1], [-1, 1]], cells: [[[0, -1], [0, 1]], [[-1, 0], [1, 0]]] },
  5: { halfHeight: root3 / 2, rim: hexagon(1), cells: diagonals(hexagon(1)) },
  2: {
    halfHeight: 2 / root3,
    rim: hexagon(2 / 3).flatMap((corner, at) => [corner, polar(2 / root3, 60 * at + 30)]),
    cells: [hexagon(2 / 3), ...diagonals(hexagon(2 / 3))],
  },
};

/**
 * From units to the picture's pixels: the fit, and the placement backwards.
 * @type {(halfHeight: number) => DOMMatrix}
 */
function toPicture(halfHeight) {
  const { fit, mirror, rotate, offset } = scene.settings;
  const degrees = Number(rotate) || 0;
  const [right, down] = (offset || '0,0').split(',').map((share) => Number(share) || 0);
  const sides = [drawing.canvas.width, drawing.canvas.height].map((side) => side * (mirror ? 2 : 1));
  const [width, height] = Math.round(degrees / 90) % 2 === 0 ? sides : [sides[1], sides[0]];
  const densities = [width / 2, height / 2 / halfHeight];
  const even = fit === 'contain' ? Math.max(...densities) : Math.min(...densities);
  return new DOMMatrix().translate(sides[0] / 2, sides[1] / 2).rotate(-degrees)
    .translate(-right * width, -down * height).scale(...fit === 'stretch' ? densities : [even, even]);
}

export function drawOutline() {
  const canvas = /** @type {HTMLCanvasElement} */ (element('outline'));
  const { width, height } = drawing.canvas.getBoundingClientRect();
  Object.assign(canvas, { width: width * devicePixelRatio, height: height * devicePixelRatio });
  Object.assign(canvas.style, { width: `${width}px`, height: `${height}px` });
  const shape = shapes[scene.settings.method];
  if (!shape || family().picture !== 'prototile') return;
  const matrix = new DOMMatrix().scale(canvas.width / drawing.canvas.width).multiply(toPicture(shape.halfHeight));
  /** @type {(lines: Point[][]) => Path2D} */
  const pathOf = (lines) => {
    const path = new Path2D();
    path.addPath(new Path2D(lines.map((line) => `M${line.join('L')}${line.length > 2 ? 'Z' : ''}`).join('')), matrix);
    return path;
  };
  const pen = contextOf(canvas);
  if (scene.settings.mask !== 'none') {
    const outside = pathOf([shape.rim]);
    outside.rect(0, 0, canvas.width, canvas.height);
    Object.assign(pen, { fillStyle: '#1b1c20b0' }).fill(outside, 'evenodd');
  }
  // Light on dark shows on any picture.
  for (const [strokeStyle, thickness] of /** @type {const} */ ([['#0006', 2.5], ['#fffd', 1]])) {
    Object.assign(pen, { strokeStyle, lineWidth: thickness * devicePixelRatio });
    pen.setLineDash([]);
    pen.stroke(pathOf([shape.rim]));
    pen.setLineDash([3 * devicePixelRatio, 5 * devicePixelRatio]);
    pen.stroke(pathOf(shape.cells));
  }
}
