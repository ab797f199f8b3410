// Keeps the scene on the server, and takes scenes from there.

import { readCamera, writeCamera } from './camera.js';
import { reasonOf, say } from './dom.js';
import { drawing, dropStash, hasStash, openFromScene } from './drawing.js';
import { stopMoving } from './editor.js';
import { asOneStep } from './history.js';
import { frame, movable, moveTo } from './navigation.js';
import { lookAtFrame, placeAround, setPaper } from './paper.js';
import { keepDrawing } from './recent.js';
import { announce, onChange, scene, underWay } from './scene.js';
import { post } from './server.js';
import { stage } from './stage.js';

/**
 * `frame` is the size of a job's image, all of which is to be seen unless it `fillsWindow`.
 * @typedef {{settings?: import('./scene.js').Settings, inputs?: import('./scene.js').Inputs, isUnsaved?: boolean,
 *            camera?: import('./camera.js').WrittenCamera, frame?: [number, number], fillsWindow?: boolean,
 *            others?: typeof scene.others,
 *            paper?: typeof scene.paper & {frameWidth?: number, barLength?: string}}} KeptScene
 */

export const wholeScene = () =>
  ({ settings: scene.settings, inputs: scene.inputs, camera: writeCamera(scene.camera), paper: scene.paper });

/** Notes how the open family is left. */
export function leaveFamily() {
  const { settings, camera, others, paper } = scene;
  if (!settings.pattern) return;
  const left = { ...others[settings.pattern], settings, camera: writeCamera(camera), place: paper.place };
  scene.others = { ...others, [settings.pattern]: left };
}

/**
 * Takes the parts that are there.
 * @type {(kept: KeptScene) => Promise<void>}
 */
async function take(kept) {
  if (kept.settings && kept.settings.pattern !== scene.settings.pattern) leaveFamily();
  scene.settings = kept.settings || scene.settings;
  if (kept.inputs) Object.assign(scene, { inputs: kept.inputs, isUnsaved: Boolean(kept.isUnsaved) });
  if (kept.paper?.fields) {
    const { fields, aspect, centimetres = 0, place, tile, frameWidth } = kept.paper;
    setPaper({ fields, aspect, centimetres, tile, place: place || placeAround(kept.camera, frameWidth) });
  } else if (kept.camera) {
    setPaper({ place: undefined });
  }
  if (kept.camera) {
    const choose = kept.fillsWindow ? Math.max : Math.min;
    const fit = kept.frame ? choose(stage.width / kept.frame[0], stage.height / kept.frame[1]) : 1;
    moveTo({ ...readCamera(kept.camera), scale: kept.camera.scale * fit });
    if (kept.paper?.frameWidth) lookAtFrame();
  }
  announce('settings');
  await openFromScene();
}

/** @type {(kept: KeptScene) => Promise<void>} */
export async function adopt(kept) {
  stopMoving();
  if (kept.inputs) await underWay(keepDrawing());
  await asOneStep(() => take(kept));
}

/** @type {(kept: KeptScene) => Promise<void>} */
export async function adoptFirst(kept) {
  scene.others = kept.others || {};
  scene.barLength = kept.paper?.barLength || '';
  await take(kept);
  if (kept.camera) return;
  await frame('whole', true);
  // A screen is seen from closer than a poster.
  movable.zoom(2, 0, 0);
}

export function startKeeping() {
  let [timer, revision, keptRevision] = [0, 0, 0];
  let sending = Promise.resolve();
  const send = async () => {
    const sent = revision;
    const isWhole = drawing.pendingSteps === 0;
    const { isUnsaved, others, barLength } = scene;
    await post('keep', { ...wholeScene(), paper: { ...scene.paper, barLength }, isUnsaved, others },
      { keepalive: true });
    keptRevision = sent;
    if (isWhole && sent === revision) dropStash();
    document.body.dataset.kept = String(sent === revision && scene.changesUnderWay === 0);
  };
  const sendSoon = () => {
    revision++;
    document.body.dataset.kept = 'false';
    clearTimeout(timer);
    timer = setTimeout(() => {
      sending = sending.then(send).catch((error) => say(`The scene is not kept: ${reasonOf(error)}`));
    }, 300);
  };
  onChange(['settings', 'picture', 'camera', 'paper', 'work'], sendSoon);
  sendSoon();
  addEventListener('beforeunload', (event) => {
    if (keptRevision === revision) return;
    send();
    if (drawing.pendingSteps > 0 && !hasStash()) event.preventDefault();
  });
}
