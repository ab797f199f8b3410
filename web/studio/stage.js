// Shows the pattern. The last picture moves with the camera at once, a rough one follows, and then the exact one.

import { pixelsTo, writeCamera } from './camera.js';
import { contextOf, element, pause, reasonOf } from './dom.js';
import { drawing, sketchedInputs } from './drawing.js';
import { frameOnStage, paperFrame } from './paper.js';
import { described, onChange, scene } from './scene.js';
import { post } from './server.js';

export const stage = /** @type {HTMLCanvasElement} */ (element('pattern'));
const page = String(Math.random());
const maxSide = 8192;
/** In milliseconds. */
const [roughTime, patience, restTime] = [70, 400, 60];

/**
 * @type {{bitmap: ImageBitmap, camera: import('./camera.js').Camera, width: number, height: number,
 *         place: number[], repeat?: string} | undefined}
 */
let shown;
let revision = 0;
let turn = 0;
let isWorking = false;
let exactTime = 4 * roughTime;
let running = { abort: new AbortController(), isRough: true, started: 0 };

/** The canvas's pixels to a CSS pixel. */
export const density = () => Math.min(devicePixelRatio, maxSide / Math.max(innerWidth, innerHeight));

export function fitStageToWindow() {
  stage.width = Math.max(Math.round(innerWidth * density()), 1);
  stage.height = Math.max(Math.round(innerHeight * density()), 1);
}

/** The request for what the screen shows. */
export const currentView = () =>
  ({ ...described(), camera: writeCamera(scene.camera), width: stage.width, height: stage.height });

/** Only a frame can be repeated. */
export const withoutRepeat = () =>
  Object.fromEntries(Object.entries(scene.settings).filter(([name]) => name !== 'repeat'));

/**
 * Three by three, and the columns beside the frame lower by half for a half-drop.
 * @type {(bitmap: ImageBitmap, kind: string) => void}
 */
function paintRepeat(bitmap, kind) {
  const { middle = [0, 0], width = 0, height = 0 } = frameOnStage() || {};
  const [left, top] = [(stage.width - width) / 2 + middle[0], (stage.height - height) / 2 + middle[1]];
  for (const column of [-1, 0, 1]) {
    for (const row of kind === 'half-drop' && column !== 0 ? [-1.5, -0.5, 0.5, 1.5] : [-1, 0, 1]) {
      // Copies meet on whole pixels, so that no hairline shows.
      const [x, right] = [column, column + 1].map((at) => Math.round(left + at * width));
      const [y, bottom] = [row, row + 1].map((at) => Math.round(top + at * height));
      contextOf(stage).drawImage(bitmap, x, y, right - x, bottom - y);
    }
  }
}

/** The request for the frame alone, if it is a repeat. It has about the pixels that show of it. */
function repeatRequest() {
  const [frame, { repeat = 'none' }] = [paperFrame(), scene.settings];
  if (!frame || repeat === 'none') return undefined;
  const { aspect } = scene.paper;
  const wanted = Math.max((frameOnStage()?.height || 0), 800 / Math.max(aspect, 1));
  const height = 2 * Math.max(Math.round(Math.min(wanted, 3000 / Math.max(aspect, 1)) / 2), 1);
  const width = Math.max(Math.round(height * aspect), 1);
  const camera = writeCamera({ ...frame.camera, scale: frame.camera.scale * width / frame.width });
  return { settings: scene.settings, camera, width, height };
}

function paint() {
  const screen = contextOf(stage);
  screen.clearRect(0, 0, stage.width, stage.height);
  if (!shown) return;
  if (shown.repeat) return paintRepeat(shown.bitmap, shown.repeat);
  const growth = scene.camera.scale / shown.camera.scale;
  const [right, down] = pixelsTo(scene.camera, shown.camera);
  const [left, top, width, height] = shown.place;
  // A store's pixels show as they are.
  screen.imageSmoothingEnabled = width < 2 * shown.bitmap.width;
  screen.drawImage(shown.bitmap, stage.width / 2 + right + (left - shown.width / 2) * growth,
    stage.height / 2 + down + (top - shown.height / 2) * growth, width * growth, height * growth);
}

/** @type {(time: number, isRough: boolean) => void} */
function learnSpeed(time, isRough) {
  if (!isRough) exactTime = time;
  if (isRough && time > patience) exactTime *= 4;
}

/** @type {(isRough: boolean) => Promise<void>} */
async function fetchPicture(isRough) {
  const started = performance.now();
  running = { abort: new AbortController(), isRough, started };
  const { signal } = running.abort;
  const step = isRough ? Math.max(1, Math.min(8, Math.round(Math.sqrt(exactTime / roughTime)))) : 1;
  const camera = { ...scene.camera, scale: scene.camera.scale / step };
  const [width, height] = [Math.ceil(stage.width / step), Math.ceil(stage.height / step)];
  const repeat = repeatRequest();
  const view = repeat || { settings: withoutRepeat(), camera: writeCamera(camera), width, height };
  const request = { ...described(), ...view, isRough, page, turn: ++turn };
  // A small copy may have lost the colours that are to change.
  const takesSketch = isRough && (drawing.isLive || !scene.settings.recolor);
  if (takesSketch) Object.assign(request.inputs, await sketchedInputs(camera.scale));
  const response = await post('view', request, { signal });
  if (response.status === 204) return;
  const bitmap = await createImageBitmap(await response.blob());
  if (shown) shown.bitmap.close();
  shown = { bitmap, camera, width, height, place: JSON.parse(response.headers.get('Whorl-Place') || '') };
  shown.repeat = repeat?.settings.repeat;
  learnSpeed(performance.now() - started, isRough);
  element('fault').replaceChildren();
  paint();
}

async function work() {
  isWorking = true;
  for (let done = -1; done !== revision;) {
    done = revision;
    try {
      await fetchPicture(true);
      if (done !== revision || drawing.isLive) continue;
      await Promise.all([pause(restTime), drawing.settled]);
      if (done === revision) await fetchPicture(false);
    } catch (error) {
      if (done === revision) element('fault').textContent = reasonOf(error);
    }
  }
  isWorking = false;
  stage.setAttribute('aria-busy', 'false');
}

function refresh() {
  revision++;
  if (stage.ariaBusy !== 'true') stage.setAttribute('aria-busy', 'true');
  // A rough picture is waited for, or steady movement would never show any.
  if (!running.isRough || performance.now() - running.started > 4 * patience) running.abort.abort();
  if (!isWorking) work();
}

export function startStage() {
  // The chequered ground is costly to paint, so it is there only where it can show.
  const showGround = () => stage.classList.toggle('is-clear', scene.settings.background === 'none');
  onChange(['settings'], showGround);
  showGround();
  onChange(['camera', 'paper'], paint);
  let repeated = '';
  onChange(['paper'], () => repeated === (repeated = JSON.stringify(repeatRequest()) || '') || refresh());
  onChange(['settings', 'picture', 'stroke', 'camera'], refresh);
  addEventListener('resize', () => {
    fitStageToWindow();
    paint();
    refresh();
  });
  refresh();
}
