// The editor's tools and buttons.

import { contextOf, copyOf, copyWithin, downloadBlob, element, field, fileOf, make, onClick, say } from './dom.js';
import { abandon, canStep, commit, drawing, maxSide, replacePicture, showLive, stepBy } from './drawing.js';
import { drawOutline } from './outline.js';
import { colourAt, duplicated, flipped, floodFill, moved, stroke } from './paint.js';
import { announce, onChange, scene } from './scene.js';

/** @typedef {import('./paint.js').Point} Point */

const { canvas } = drawing;
const turnTime = 8000;
const swatches = ['#14161a', '#ffffff', '#e8553d', '#f4c64f', '#55b685', '#1c7ea0', '#27357e', '#b85fb0'];

/** @type {{before: HTMLCanvasElement, points: Point[]} | undefined} */
let gesture;
/** @type {HTMLCanvasElement | undefined} The picture at rest, while the animation plays. */
let still;

const tool = () => /** @type {HTMLInputElement} */ (document.querySelector('[name=tool]:checked')).value;
const colour = () => field('colour').value + Number(field('flow').value).toString(16).padStart(2, '0');
/** The slider is in thousandths of the picture. */
const brushWidth = () => Math.max(Number(field('brush').value) / 1000 * Math.max(canvas.width, canvas.height), 1);

/** @type {(event: MouseEvent) => Point} */
function pointOf(event) {
  const box = canvas.getBoundingClientRect();
  const scale = canvas.width / box.width;
  return [(event.clientX - box.left) * scale, (event.clientY - box.top) * scale];
}

/** @type {(point: Point) => number} */
const bearingOf = ([x, y]) => Math.atan2(y - canvas.height / 2, x - canvas.width / 2) * 180 / Math.PI;

/**
 * Draws the whole gesture anew, so a translucent stroke does not darken where it crosses itself.
 * @type {(event: PointerEvent) => void}
 */
function extendGesture(event) {
  if (!gesture) return;
  const { before, points } = gesture;
  points.push(pointOf(event));
  const [first, last] = [points[0], points[points.length - 1]];
  if (tool() === 'move') {
    replacePicture(moved(before, [last[0] - first[0], last[1] - first[1]], 0));
  } else if (tool() === 'rotate') {
    const step = event.shiftKey ? 15 : 0.1;
    const degrees = Math.round((bearingOf(last) - bearingOf(first)) / step) * step;
    field('angle').value = degrees.toFixed(1);
    replacePicture(moved(before, [0, 0], degrees));
  } else {
    replacePicture(before);
    stroke(canvas, tool() === 'line' ? [first, last] : points, brushWidth(), tool() === 'eraser' ? null : colour());
  }
  showLive();
}

/** @type {(event: PointerEvent) => void} */
function beginGesture(event) {
  if (event.button !== 0 || gesture) return;
  stopMoving();
  if (tool() === 'picker' || event.altKey) {
    field('colour').value = colourAt(canvas, pointOf(event));
  } else if (tool() === 'fill') {
    floodFill(canvas, pointOf(event), colour());
    commit();
  } else {
    canvas.setPointerCapture(event.pointerId);
    gesture = { before: copyOf(canvas), points: [] };
    extendGesture(event);
  }
}

/** Gives up a gesture, or stops the animation. Tells whether there was either. */
export function stopMoving() {
  const before = gesture ? gesture.before : still;
  gesture = still = undefined;
  element('play').setAttribute('aria-pressed', 'false');
  if (before) abandon(before);
  return before !== undefined;
}

export function togglePlaying() {
  if (stopMoving()) return;
  const own = still = copyOf(canvas);
  const small = copyWithin(canvas, 512);
  const started = performance.now();
  element('play').setAttribute('aria-pressed', 'true');
  const advance = () => {
    if (still !== own) return;
    const time = (performance.now() - started) / turnTime;
    const [right, down, turns] = field('motion').value.split(',').map((amount) => Number(amount) * time % 1);
    replacePicture(moved(small, [right * small.width, down * small.height], turns * 360));
    showLive();
    setTimeout(advance, 40);
  };
  advance();
}

/** @type {(id: string, transform: () => HTMLCanvasElement | undefined) => void} */
function onEdit(id, transform) {
  onClick(id, async () => {
    stopMoving();
    await drawing.settled;
    const result = transform();
    if (!result) return;
    replacePicture(result);
    commit();
  });
}

/** @type {(withSize: (width: number, height: number) => HTMLCanvasElement) => HTMLCanvasElement | undefined} */
function inTypedSize(withSize) {
  const [width, height] = ['picture-width', 'picture-height'].map((id) => Number(field(id).value));
  const isSound = [width, height].every((side) => Number.isInteger(side) && side >= 1 && side <= maxSide);
  if (isSound) return withSize(width, height);
  say(`The editor's sides are whole numbers from 1 to ${maxSide}.`);
  return undefined;
}

function startButtons() {
  onEdit('turn', () => moved(canvas, [0, 0], Number(field('angle').value) || 0));
  field('angle').addEventListener('keydown', (event) => event.key === 'Enter' && element('turn').click());
  onEdit('flip-across', () => flipped(canvas, true, false));
  onEdit('flip-down', () => flipped(canvas, false, true));
  const grownSide = () => Math.max(canvas.width, canvas.height, 2048);
  onEdit('duplicate', () => copyWithin(duplicated(canvas, false), grownSide()));
  onEdit('reflect', () => copyWithin(duplicated(canvas, true), grownSide()));
  onEdit('clear', () => make('canvas', { width: canvas.width, height: canvas.height }));
  onEdit('resize', () => inTypedSize((width, height) => copyOf(canvas, width, height)));
  onEdit('new', () => inTypedSize((width, height) => {
    const paper = make('canvas', { width, height });
    Object.assign(contextOf(paper), { fillStyle: 'white' }).fillRect(0, 0, width, height);
    return paper;
  }));
  onClick('undo', () => stopMoving() || stepBy(-1));
  onClick('redo', () => stopMoving() || stepBy(1));
  onClick('play', togglePlaying);
  onClick('save-picture', () => {
    downloadBlob(fileOf(still || canvas), 'prototile.png');
    scene.isUnsaved = false;
    announce('picture');
  });
  element('swatches').append(...swatches.map((value) => {
    const swatch = make('button', { title: value, onclick: () => Object.assign(field('colour'), { value }) });
    swatch.style.background = value;
    return swatch;
  }));
}

export function startEditor() {
  startButtons();
  canvas.addEventListener('pointerdown', beginGesture);
  canvas.addEventListener('pointermove', extendGesture);
  canvas.addEventListener('pointercancel', stopMoving);
  canvas.addEventListener('pointerup', () => {
    if (gesture) commit();
    gesture = undefined;
  });
  let shownSize = '';
  onChange(['picture', 'settings'], () => {
    if (drawing.isLive) return;
    field('undo').disabled = !canStep(-1);
    field('redo').disabled = !canStep(1);
    drawOutline();
    if (shownSize === `${canvas.width} ${canvas.height}`) return;
    shownSize = `${canvas.width} ${canvas.height}`;
    field('picture-width').value = String(canvas.width);
    field('picture-height').value = String(canvas.height);
  });
  new ResizeObserver(drawOutline).observe(canvas);
}
