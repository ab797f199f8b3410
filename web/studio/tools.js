// What a pointer does on the easel.

import { followPointers } from '../gestures.js';
import { fillAt } from './bucket.js';
import { copyOf, element, field } from './dom.js';
import { beginLive, commit, drawing, endLive, show } from './drawing.js';
import { easel, shownCanvas } from './easel.js';
import { familyPage } from './family.js';
import { asOneStep } from './history.js';
import { colour, pointOf, tool } from './nib.js';
import { colourAt, pressedStroke, stroke } from './paint.js';
import { isPlain, placement, unplaced } from './placement.js';
import { announce, change } from './scene.js';
import { shapesFigures, shapingGesture } from './shaping.js';

/**
 * @typedef {import('./paint.js').Point} Point
 * @typedef {{point: Point, pressure: number}} Touch In shares of the placed picture's sides.
 * @typedef {{extend: (event: PointerEvent) => void, end: (keeps: boolean) => void}} Gesture
 */

const { canvas } = drawing;

/** @type {(Gesture & {pointer: number}) | undefined} */
let gesture;

/** @type {(picture: HTMLCanvasElement, point: Point) => Point} */
function pixelOf(picture, point) {
  const [x, y] = unplaced(point, picture, placement());
  return [x * picture.width, y * picture.height];
}

/**
 * A straight way in the placed picture may fold or jump in the picture itself, so it gets short steps.
 * @type {(touches: Touch[]) => Touch[]}
 */
const inShortSteps = (touches) => touches.flatMap(({ point: [x, y], pressure }, at) => {
  const [fromX, fromY] = touches[Math.max(at - 1, 0)].point;
  const steps = Math.ceil(200 * Math.hypot(x - fromX, y - fromY)) || 1;
  return Array.from({ length: steps }, (_, step) => /** @type {Touch} */ (
    { point: [fromX + (x - fromX) * (step + 1) / steps, fromY + (y - fromY) * (step + 1) / steps], pressure }));
});

/**
 * Draws the whole stroke anew, so a translucent one does not darken where it crosses itself.
 * @type {(picture: HTMLCanvasElement, all: Touch[], isPen: boolean) => HTMLCanvasElement}
 */
function withStroke(picture, all, isPen) {
  const chosen = tool() === 'line' ? [all[0], all[all.length - 1]] : all;
  const wraps = !isPlain(placement());
  const side = Math.max(picture.width, picture.height);
  // The slider is in thousandths of the picture.
  const width = Number(field('brush').value) / 1000 * side;
  /** @type {{points: Point[], widths: number[]}[]} */
  const runs = [];
  for (const { point, pressure } of wraps ? inShortSteps(chosen) : chosen) {
    const [x, y] = pixelOf(picture, point);
    const last = runs[runs.length - 1]?.points.slice(-1)[0];
    if (!last || (wraps && Math.hypot(x - last[0], y - last[1]) > side / 40)) runs.push({ points: [], widths: [] });
    runs[runs.length - 1].points.push([x, y]);
    runs[runs.length - 1].widths.push(width * Math.max(pressure, 0.05));
  }
  const result = copyOf(picture);
  const paint = tool() === 'eraser' ? null : colour();
  for (const { points, widths } of runs) {
    if (isPen && tool() !== 'line') pressedStroke(result, points, widths, paint);
    else stroke(result, points, width, paint);
  }
  return result;
}

/** @type {(isPen: boolean) => Gesture} */
function strokeGesture(isPen) {
  const small = beginLive();
  /** @type {Touch[]} */
  const touches = [];
  return {
    extend(event) {
      touches.push({ point: pointOf(event), pressure: event.pressure });
      show(withStroke(small, touches, isPen), drawing.figures);
      announce('stroke');
    },
    end(keeps) {
      endLive();
      if (keeps) commit(withStroke(drawing.ground, touches, isPen));
    },
  };
}

/** @type {(how: import('./placement.js').Placement) => void} */
export const place = (how) => change(familyPage().placementSettings?.(how) || {});

/**
 * It changes settings, and never the picture.
 * @type {(first: PointerEvent) => Gesture}
 */
function placingGesture(first) {
  const [before, box] = [placement(), shownCanvas().getBoundingClientRect()];
  const start = pointOf(first, box);
  /** @type {(point: Point) => number} */
  const degreesOf = ([x, y]) => Math.atan2((y - 0.5) * box.height, (x - 0.5) * box.width) * 180 / Math.PI;
  /** @type {() => void} */
  let finish = () => undefined;
  const finished = new Promise((resolve) => (finish = () => resolve(undefined)));
  asOneStep(async () => void await finished, false);
  return {
    extend(event) {
      const now = pointOf(event, box);
      const step = event.shiftKey ? 15 : 0.1;
      place(tool() === 'move' ?
        { ...before, slide: [before.slide[0] + now[0] - start[0], before.slide[1] + now[1] - start[1]] } :
        { ...before, degrees: Math.round((before.degrees + degreesOf(now) - degreesOf(start)) / step) * step });
    },
    end(keeps) {
      if (!keeps) place(before);
      finish();
    },
  };
}

/**
 * Tells whether there was a gesture.
 * @type {(keeps: boolean) => boolean}
 */
export function endGesture(keeps) {
  const ended = gesture;
  gesture = undefined;
  ended?.end(keeps);
  return ended !== undefined;
}

/** @type {(event: PointerEvent) => void} */
function begin(event) {
  if (tool() === 'picker' || event.altKey) {
    field('colour').value = colourAt(canvas, pixelOf(canvas, pointOf(event)));
  } else if (tool() === 'bucket') {
    // It waits for the finger to lift, as a second one may yet make this a pinch.
    const pixel = pixelOf(canvas, pointOf(event));
    gesture = { pointer: event.pointerId, extend: () => undefined, end: (keeps) => keeps && fillAt(pixel, colour()) };
  } else {
    const isPlacing = tool() === 'move' || tool() === 'rotate';
    const made = isPlacing ? placingGesture(event) :
      shapesFigures() ? shapingGesture(event) : strokeGesture(event.pointerType === 'pen');
    gesture = { pointer: event.pointerId, ...made };
    gesture.extend(event);
  }
}

/** @type {(stopPlaying: () => unknown) => void} */
export function startTools(stopPlaying) {
  const surface = element('easel');
  followPointers(surface, easel, true);
  surface.addEventListener('pointerdown', (event) => {
    // A second finger makes it a pinch.
    if (!event.isPrimary) endGesture(false);
    if (event.button !== 0 || !event.isPrimary || gesture) return;
    // A point on the rim is taken from either side of it.
    if (event.target !== shownCanvas() && !shapesFigures()) return;
    stopPlaying();
    begin(event);
  });
  surface.addEventListener('pointermove', (event) => event.pointerId === gesture?.pointer && gesture.extend(event));
  surface.addEventListener('pointercancel', () => endGesture(false));
  surface.addEventListener('pointerup', (event) => event.pointerId === gesture?.pointer && endGesture(true));
}
