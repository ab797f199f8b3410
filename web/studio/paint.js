// What the editor's tools do to pixels.

import { contextOf, make } from './dom.js';

/** @typedef {[number, number]} Point */

/** @type {(size: {width: number, height: number}, fillStyle: string) => HTMLCanvasElement} */
export function plainSheet({ width, height }, fillStyle) {
  const sheet = make('canvas', { width, height });
  Object.assign(contextOf(sheet), { fillStyle }).fillRect(0, 0, width, height);
  return sheet;
}

/** @type {(channels: Iterable<number>) => string} */
const spelled = (channels) => '#' + [...channels].map((value) => value.toString(16).padStart(2, '0')).join('');

/**
 * With its alpha, or empty if the pixels differ.
 * @type {(picture: HTMLCanvasElement) => string}
 */
export function plainColourOf(picture) {
  const { data } = contextOf(picture).getImageData(0, 0, picture.width, picture.height);
  const pixels = new Uint32Array(data.buffer);
  return pixels.every((pixel) => pixel === pixels[0]) ? spelled(data.slice(0, 4)) : '';
}

/** @type {(picture: HTMLCanvasElement, flipsX: boolean, flipsY: boolean) => HTMLCanvasElement} */
export function flipped(picture, flipsX, flipsY) {
  const { width, height } = picture;
  const result = make('canvas', { width, height });
  contextOf(result).setTransform(flipsX ? -1 : 1, 0, 0, flipsY ? -1 : 1, flipsX ? width : 0, flipsY ? height : 0);
  contextOf(result).drawImage(picture, 0, 0);
  return result;
}

/**
 * Four copies, two by two.
 * @type {(picture: HTMLCanvasElement, reflects: boolean) => HTMLCanvasElement}
 */
export function duplicated(picture, reflects) {
  const result = make('canvas', { width: 2 * picture.width, height: 2 * picture.height });
  for (const [x, y] of [[0, 0], [1, 0], [0, 1], [1, 1]]) {
    const copy = flipped(picture, reflects && x > 0, reflects && y > 0);
    contextOf(result).drawImage(copy, x * picture.width, y * picture.height);
  }
  return result;
}

/** @type {(size: HTMLCanvasElement, tile: HTMLCanvasElement, matrix: DOMMatrix) => HTMLCanvasElement} */
function tiled({ width, height }, tile, matrix) {
  const result = make('canvas', { width, height });
  const pattern = /** @type {CanvasPattern} */ (contextOf(result).createPattern(tile, 'repeat'));
  pattern.setTransform(matrix);
  Object.assign(contextOf(result), { fillStyle: pattern }).fillRect(0, 0, width, height);
  return result;
}

/**
 * As `whorl render --frames` moves a picture: what slides out at one side comes in at the other, and mirror
 * images fill the corners that turning opens.
 * @type {(picture: HTMLCanvasElement, slide: Point, degrees: number) => HTMLCanvasElement}
 */
export function moved(picture, [right, down], degrees) {
  const slid = tiled(picture, picture, new DOMMatrix().translate(Math.round(right), Math.round(down)));
  if (degrees % 360 === 0) return slid;
  const [x, y] = [picture.width / 2, picture.height / 2];
  return tiled(picture, duplicated(slid, true), new DOMMatrix().translate(x, y).rotate(degrees).translate(-x, -y));
}

/**
 * A smooth line through the points. A colour of null erases.
 * @type {(canvas: HTMLCanvasElement, points: Point[], width: number, colour: string | null) => void}
 */
export function stroke(canvas, points, width, colour) {
  const pen = contextOf(canvas);
  pen.save();
  Object.assign(pen, { lineWidth: width, lineCap: 'round', lineJoin: 'round', strokeStyle: colour || 'black' });
  if (!colour) pen.globalCompositeOperation = 'destination-out';
  pen.beginPath();
  // Without a length, a dot would not be drawn.
  pen.moveTo(points[0][0] - 0.01, points[0][1]);
  for (let at = 1; at + 1 < points.length; at++) {
    const [[x, y], [nextX, nextY]] = points.slice(at, at + 2);
    pen.quadraticCurveTo(x, y, (x + nextX) / 2, (y + nextY) / 2);
  }
  pen.lineTo(...points[points.length - 1]);
  pen.stroke();
  pen.restore();
}

/**
 * A line whose width follows a pen's pressure, as discs that lie close together.
 * @type {(canvas: HTMLCanvasElement, points: Point[], widths: number[], colour: string | null) => void}
 */
export function pressedStroke(canvas, points, widths, colour) {
  const pen = contextOf(canvas);
  pen.save();
  pen.fillStyle = colour || 'black';
  if (!colour) pen.globalCompositeOperation = 'destination-out';
  pen.beginPath();
  points.forEach(([x, y], at) => {
    const before = Math.max(at - 1, 0);
    const [fromX, fromY] = points[before];
    const discs = Math.ceil(Math.hypot(x - fromX, y - fromY) / Math.max(widths[at] / 6, 0.5)) || 1;
    for (let disc = 1; disc <= discs; disc++) {
      const [middleX, middleY, width] = [[fromX, x], [fromY, y], [widths[before], widths[at]]]
        .map(([from, to]) => from + (to - from) * disc / discs);
      pen.moveTo(middleX + width / 2, middleY);
      pen.arc(middleX, middleY, width / 2, 0, 2 * Math.PI);
    }
  });
  pen.fill();
  pen.restore();
}

/** @type {(canvas: HTMLCanvasElement, point: Point) => string} */
export function colourAt(canvas, [x, y]) {
  return spelled(contextOf(canvas).getImageData(Math.floor(x), Math.floor(y), 1, 1).data.slice(0, 3));
}
