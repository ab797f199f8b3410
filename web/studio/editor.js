// The editor's buttons.

import { blobOfDataUrl, copyOf, copyWithin, downloadBlob, element, field, make, onClick, say } from './dom.js';
import { beginLive, commit, drawing, drawingAsFile, endLive, groundTexts, maxSide, show } from './drawing.js';
import { startEasel } from './easel.js';
import { carried, paintFigures } from './figures.js';
import { startNib } from './nib.js';
import { duplicated, flipped, moved, plainSheet } from './paint.js';
import { placement } from './placement.js';
import { keepDrawing } from './recent.js';
import { announce, onChange, scene, underWay } from './scene.js';
import { startShaping } from './shaping.js';
import { carriedGround, isImported } from './svg.js';
import { endGesture, place, startTools } from './tools.js';

export const turnSeconds = 8;
const swatches = ['#14161a', '#ffffff', '#e8553d', '#f4c64f', '#55b685', '#1c7ea0', '#27357e', '#b85fb0'];

/** @type {HTMLCanvasElement | undefined} The picture that is playing. */
let playing;

/** Over the whole animation: the slide right and down in the picture's sides, and the turns. */
export const chosenMotion = () => field('motion').value.split(',').map(Number);

/** Gives up a gesture, or stops the animation. Tells whether there was either. */
export function stopMoving() {
  const before = playing;
  playing = undefined;
  element('play').setAttribute('aria-pressed', 'false');
  if (before) endLive();
  return endGesture(false) || before !== undefined;
}

export function togglePlaying() {
  if (stopMoving()) return;
  const small = beginLive();
  paintFigures(small, drawing.figures);
  const started = performance.now();
  playing = small;
  element('play').setAttribute('aria-pressed', 'true');
  const advance = () => {
    if (playing !== small) return;
    const time = (performance.now() - started) / 1000 / turnSeconds;
    const [right, down, turns] = chosenMotion().map((amount) => amount * time % 1);
    show(moved(small, [right * small.width, down * small.height], turns * 360), []);
    announce('stroke');
    setTimeout(advance, 40);
  };
  advance();
}

/**
 * The figures follow the `copies`, as `carried` takes them.
 * @type {(id: string, transform: (ground: HTMLCanvasElement) => HTMLCanvasElement | undefined, copies: number[][],
 *         replaces?: boolean) => void}
 */
function onEdit(id, transform, copies, replaces = false) {
  const edit = async () => {
    stopMoving();
    await (replaces ? keepDrawing() : drawing.settled);
    const { ground, figures } = drawing;
    const result = transform(ground);
    const text = groundTexts.get(ground) || '';
    if (result && isImported(text) && copies.length > 0) {
      groundTexts.set(result, carriedGround(text, ground, result, copies));
    }
    if (result) commit(result, carried(figures, ground, result, copies));
  };
  onClick(id, () => underWay(edit()));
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
  onClick('turn', () => place({ ...placement(), degrees: placement().degrees + (Number(field('angle').value) || 0) }));
  field('angle').addEventListener('keydown', (event) => event.key === 'Enter' && element('turn').click());
  onEdit('flip-across', (ground) => flipped(ground, true, false), [[-1, 1, 1, 0]]);
  onEdit('flip-down', (ground) => flipped(ground, false, true), [[1, -1, 0, 1]]);
  for (const reflects of [false, true]) {
    const [back, far] = reflects ? [-0.5, 1] : [0.5, 0.5];
    onEdit(reflects ? 'reflect' : 'duplicate',
      (ground) => copyWithin(duplicated(ground, reflects), Math.max(ground.width, ground.height, 2048)),
      [[0.5, 0.5, 0, 0], [back, 0.5, far, 0], [0.5, back, 0, far], [back, back, far, far]]);
  }
  onEdit('resize', (ground) => inTypedSize((width, height) => copyOf(ground, width, height)), [[1, 1, 0, 0]], true);
  for (const [id, colour] of [['new', '#00000000'], ['new-white', 'white']]) {
    onEdit(id, () => inTypedSize((width, height) => plainSheet({ width, height }, colour)), [], true);
  }
  onClick('play', togglePlaying);
  onClick('widen', () => {
    element('widen').setAttribute('aria-pressed', String(element('editor').classList.toggle('is-wide')));
  });
  onClick('save-picture', () => {
    const address = drawingAsFile();
    downloadBlob(blobOfDataUrl(address), address.startsWith('data:image/svg') ? 'prototile.svg' : 'prototile.png');
    scene.isUnsaved = false;
    announce('picture');
  });
  element('swatches').append(...swatches.map((value) => {
    const onclick = () => Object.assign(field('colour'), { value }).dispatchEvent(new Event('change'));
    const swatch = make('button', { title: value, onclick });
    swatch.style.background = value;
    return swatch;
  }));
}

export function startEditor() {
  startButtons();
  startEasel();
  startTools(stopMoving);
  startNib();
  startShaping();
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
