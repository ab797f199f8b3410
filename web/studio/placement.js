// The editor shows the picture as the pattern takes it: mirrored, turned and slid, in that order.

import { contextOf, make } from './dom.js';
import { familyPage } from './family.js';
import { duplicated, moved } from './paint.js';
import { scene } from './scene.js';

/**
 * @typedef {import('./paint.js').Point} Point
 * @typedef {{mirrors: boolean, degrees: number, slide: Point}} Placement The slide is in widths and heights.
 */

/** @type {() => Placement} */
export const placement = () =>
  familyPage().placement?.(scene.settings) || { mirrors: false, degrees: 0, slide: [0, 0] };

/** @type {(how: Placement) => boolean} */
export const isPlain = ({ mirrors, degrees, slide }) => !mirrors && degrees === 0 && !slide.some(Boolean);

/**
 * The frame turns with these. A half rounds away from zero, as on the server.
 * @type {(degrees: number) => number}
 */
const quartersOf = (degrees) => Math.sign(degrees) * Math.round(Math.abs(degrees % 360) / 90);

/** @type {(picture: HTMLCanvasElement, how: Placement) => HTMLCanvasElement} */
export function placed(picture, { mirrors, degrees, slide }) {
  const whole = mirrors ? duplicated(picture, true) : picture;
  const quarters = quartersOf(degrees);
  const [width, height] = quarters % 2 === 0 ? [whole.width, whole.height] : [whole.height, whole.width];
  const upright = make('canvas', { width, height });
  contextOf(upright).setTransform(new DOMMatrix().translate(width / 2, height / 2).rotate(90 * quarters));
  contextOf(upright).drawImage(whole, -whole.width / 2, -whole.height / 2);
  return moved(moved(upright, [0, 0], degrees % 360 - 90 * quarters), [slide[0] * width, slide[1] * height], 0);
}

/**
 * From a place in the placed picture to the picture's own, both in shares of the sides.
 * @type {(point: Point, picture: HTMLCanvasElement, how: Placement) => Point}
 */
export function unplaced(point, picture, how) {
  if (isPlain(how)) return point;
  const { mirrors, degrees, slide } = how;
  const { width, height } = picture;
  const frame = quartersOf(degrees) % 2 === 0 ? [width, height] : [height, width];
  const [x, y] = point.map((share, axis) => (((share - slide[axis]) % 1 + 1) % 1 - 0.5) * frame[axis]);
  const back = new DOMMatrix().rotate(-degrees).transformPoint({ x, y });
  /** @type {(share: number) => number} */
  const folded = (share) => Math.abs(share - 2 * Math.round(share / 2));
  const copies = mirrors ? 2 : 1;
  return [folded((back.x / width + 0.5) * copies), folded((back.y / height + 0.5) * copies)];
}

/**
 * The other way. Of a point's several images, it gives the one that is not mirrored.
 * @type {(point: Point, picture: HTMLCanvasElement, how: Placement) => Point}
 */
export function placedPoint(point, { width, height }, how) {
  if (isPlain(how)) return point;
  const frame = quartersOf(how.degrees) % 2 === 0 ? [width, height] : [height, width];
  const [x, y] = point.map((share) => share / (how.mirrors ? 2 : 1) - 0.5);
  const turned = new DOMMatrix().rotate(how.degrees).transformPoint({ x: x * width, y: y * height });
  return /** @type {Point} */ ([turned.x, turned.y].map((place, axis) => {
    const share = place / frame[axis] + 0.5;
    return how.slide[axis] ? ((share + how.slide[axis]) % 1 + 1) % 1 : share;
  }));
}
