// Fills the area around a point that looks like it.

import { contextOf, copyOf, make } from './dom.js';
import { commit, drawing, groundTexts, hasImportedGround } from './drawing.js';
import { shownCanvas } from './easel.js';
import { familyPage } from './family.js';
import { isArea, simplified } from './figures.js';
import { plainColourOf } from './paint.js';
import { isPlain, placement, unplaced } from './placement.js';
import { scene } from './scene.js';

/** @typedef {import('./paint.js').Point} Point */

/** The points along a side at which a turned or slid picture is tried against the tile. */
const triedPoints = 300;

/**
 * The picture's pixels, solid where the tile shows them. A fill must not run round a stroke's end through the rest.
 * @type {(size: HTMLCanvasElement) => Uint8ClampedArray | undefined}
 */
function shownPixels({ width, height }) {
  const [pen, how] = [contextOf(make('canvas', { width, height })), placement()];
  const frame = isPlain(how) ? { width, height } : shownCanvas();
  const shape = familyPage().outline?.(scene.settings, frame.width, frame.height);
  if (!shape) return undefined;
  const path = new Path2D();
  path.addPath(new Path2D(`M${shape.shown.join('L')}Z`), shape.toPicture);
  if (isPlain(how)) pen.fill(path);
  const reach = Math.ceil(Math.max(width, height) / triedPoints * (how.mirrors ? 2 : 1));
  for (let at = 0; !isPlain(how) && at < triedPoints ** 2; at++) {
    const [u, v] = [at % triedPoints, Math.floor(at / triedPoints)].map((step) => (step + 0.5) / triedPoints);
    if (!pen.isPointInPath(path, u * frame.width, v * frame.height)) continue;
    const [x, y] = unplaced([u, v], pen.canvas, how);
    pen.fillRect(Math.round(x * width) - reach, Math.round(y * height) - reach, 2 * reach, 2 * reach);
  }
  return pen.getImageData(0, 0, width, height).data;
}

/**
 * For each pixel, 255 inside the area and 128 on its rim, which smooth edges would leave pale.
 * @type {(seen: HTMLCanvasElement, start: number) => Uint8Array}
 */
function areaAround(seen, start) {
  const { width, height } = seen;
  const { data } = contextOf(seen).getImageData(0, 0, width, height);
  const shown = shownPixels(seen);
  /** @type {(pixel: number) => boolean} */
  const isAlike = (pixel) => {
    for (let channel = 0; channel < 4; channel++) {
      if (Math.abs(data[4 * pixel + channel] - data[4 * start + channel]) > 40) return false;
    }
    return !shown || shown[4 * pixel + 3] > 0 === shown[4 * start + 3] > 0;
  };
  const area = new Uint8Array(width * height);
  for (const open = [start]; open.length > 0;) {
    const pixel = /** @type {number} */ (open.pop());
    if (pixel < 0 || pixel >= area.length || area[pixel] > 0) continue;
    area[pixel] = isAlike(pixel) ? 255 : 128;
    if (area[pixel] < 255) continue;
    open.push(pixel - width, pixel + width);
    if (pixel % width > 0) open.push(pixel - 1);
    if (pixel % width < width - 1) open.push(pixel + 1);
  }
  return area;
}

/**
 * The outlines of the pixels that are not 0, through the middles of their sides.
 * @type {(area: Uint8Array, width: number) => Point[][]}
 */
function loopsAround(area, width) {
  const steps = [[1, 0], [0, 1], [-1, 0], [0, -1]];
  /** @type {(x: number, y: number) => boolean} */
  const isIn = (x, y) => x >= 0 && x < width && area[y * width + x] > 0;
  const isTraced = new Uint8Array(area.length);
  const loops = [];
  for (let pixel = 0; pixel < area.length; pixel++) {
    let [x, y, way] = [pixel % width, Math.floor(pixel / width), 0];
    if (area[pixel] === 0 || isTraced[pixel] || isIn(x, y - 1)) continue;
    /** @type {Point[]} */
    const loop = [];
    // It walks with the outside on its left.
    do {
      const [[aheadX, aheadY], [leftX, leftY]] = [steps[way], steps[(way + 3) % 4]];
      if (way === 0) isTraced[y * width + x] = 1;
      loop.push([x + 0.5 + leftX / 2, y + 0.5 + leftY / 2]);
      if (!isIn(x + aheadX, y + aheadY)) {
        loop.push([x + 0.5 + (leftX + aheadX) / 2, y + 0.5 + (leftY + aheadY) / 2]);
        way = (way + 1) % 4;
      } else if (isIn(x + aheadX + leftX, y + aheadY + leftY)) {
        [x, y, way] = [x + aheadX + leftX, y + aheadY + leftY, (way + 3) % 4];
      } else {
        [x, y] = [x + aheadX, y + aheadY];
      }
    } while (way !== 0 || y * width + x !== pixel);
    loops.push(simplified(loop, 0.75));
  }
  return loops;
}

/**
 * It is a figure unless the drawing has pixels already.
 * @type {(point: Point, colour: string) => void}
 */
export function fillAt(point, colour) {
  const { canvas, ground, figures } = drawing;
  const { width, height } = canvas;
  const [x, y] = point.map((place, axis) => Math.min(Math.floor(place), [width, height][axis] - 1));
  const area = areaAround(canvas, y * width + x);
  const isPlainSheet = figures.length > 0 && (groundTexts.get(ground) || plainColourOf(ground)).startsWith('#');
  if (hasImportedGround() || isPlainSheet) {
    const loops = loopsAround(area, width);
    const points = loops.flat().map((corner) => /** @type {Point} */ (
      corner.map((place) => Number((1000 * place / Math.max(width, height)).toFixed(2)))));
    /** @type {(picture: HTMLCanvasElement) => string} */
    const colourOn = (picture) => String(contextOf(picture).getImageData(x, y, 1, 1).data);
    const kind = colourOn(canvas).endsWith(',0') ? 'wash' : 'area';
    // It slides under the strokes around it, unless it is one of them that is filled.
    const lastArea = figures.map((figure) => isArea(figure.kind)).lastIndexOf(true);
    const isOnGround = kind === 'area' && colourOn(canvas) === colourOn(ground);
    const place = isOnGround && !figures.some((figure) => figure.kind === 'erasure') ? lastArea + 1 : figures.length;
    const fill = { kind, points, loops: loops.map((loop) => loop.length), width: 0, colour };
    commit(ground, [...figures.slice(0, place), fill, ...figures.slice(place)]);
    return;
  }
  const mask = new ImageData(width, height);
  area.forEach((alpha, pixel) => (mask.data[4 * pixel + 3] = alpha));
  const paint = contextOf(make('canvas', { width, height }));
  paint.putImageData(mask, 0, 0);
  Object.assign(paint, { globalCompositeOperation: 'source-in', fillStyle: colour }).fillRect(0, 0, width, height);
  const filled = copyOf(ground);
  contextOf(filled).drawImage(paint.canvas, 0, 0);
  commit(filled);
}
