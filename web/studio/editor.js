// The editor's buttons.

import { contextOf, copyOf, copyWithin, downloadBlob, element, field, fileOf, make, onClick, say } from './dom.js';
import { beginLive, commit, drawing, endLive, maxSide, replacePicture } from './drawing.js';
import { startEasel } from './easel.js';
import { startNib } from './nib.js';
import { duplicated, flipped, moved } from './paint.js';
import { placement } from './placement.js';
import { keepDrawing } from './recent.js';
import { announce, onChange, scene } from './scene.js';
import { endGesture, place, startTools } from './tools.js';

const turnTime = 8000;
const swatches = ['#14161a', '#ffffff', '#e8553d', '#f4c64f', '#55b685', '#1c7ea0', '#27357e', '#b85fb0'];

/** @type {HTMLCanvasElement | undefined} The picture at rest, while the animation plays. */
let still;

/** Gives up a gesture, or stops the animation. Tells whether there was either. */
export function stopMoving() {
  const before = still;
  still = undefined;
  element('play').setAttribute('aria-pressed', 'false');
  if (before) endLive(before);
  return endGesture(false) || before !== undefined;
}

export function togglePlaying() {
  if (stopMoving()) return;
  const { before, small } = beginLive();
  const started = performance.now();
  still = before;
  element('play').setAttribute('aria-pressed', 'true');
  const advance = () => {
    if (still !== before) return;
    const time = (performance.now() - started) / turnTime;
    const [right, down, turns] = field('motion').value.split(',').map((amount) => Number(amount) * time % 1);
    replacePicture(moved(small, [right * small.width, down * small.height], turns * 360));
    announce('stroke');
    setTimeout(advance, 40);
  };
  advance();
}

/** @type {(id: string, transform: () => HTMLCanvasElement | undefined, replaces?: boolean) => void} */
function onEdit(id, transform, replaces = false) {
  onClick(id, async () => {
    stopMoving();
    await (replaces ? keepDrawing() : drawing.settled);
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
  const { canvas } = drawing;
  onClick('turn', () => place({ ...placement(), degrees: placement().degrees + (Number(field('angle').value) || 0) }));
  field('angle').addEventListener('keydown', (event) => event.key === 'Enter' && element('turn').click());
  onEdit('flip-across', () => flipped(canvas, true, false));
  onEdit('flip-down', () => flipped(canvas, false, true));
  const grownSide = () => Math.max(canvas.width, canvas.height, 2048);
  onEdit('duplicate', () => copyWithin(duplicated(canvas, false), grownSide()));
  onEdit('reflect', () => copyWithin(duplicated(canvas, true), grownSide()));
  
  onEdit('resize', () => inTypedSize((width, height) => copyOf(canvas, width, height)), true);
  onEdit('new', () => inTypedSize((width, height) => make('canvas', { width, height })), true);
  onEdit('new-white', () => inTypedSize((width, height) => {
    const paper = make('canvas', { width, height });
    Object.assign(contextOf(paper), { fillStyle: 'white' }).fillRect(0, 0, width, height);
    return paper;
  }), true);
  onClick('play', togglePlaying);
  onClick('widen', () => {
    element('widen').setAttribute('aria-pressed', String(element('editor').classList.toggle('is-wide')));
  });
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
  startEasel();
  startTools(stopMoving);
  startNib();
  const { canvas } = drawing;
  let shownSize = '';
  onChange(['picture', 'settings'], () => {
    if (drawing.isLive) return;
    if (shownSize === `${canvas.width} ${canvas.height}`) return;
    shownSize = `${canvas.width} ${canvas.height}`;
    field('picture-width').value = String(canvas.width);
    field('picture-height').value = String(canvas.height);
  });
}
