// One history for settings, families, bookmarks and strokes. It watches the scene, so a change needs no code here.

import { copyWithin, field } from './dom.js';
import { drawing, filesById, inTurn, showScenePicture, uploadAgain } from './drawing.js';
import { familyPage } from './family.js';
import { keepRecent } from './recent.js';
import { announce, onChange, scene, underWay } from './scene.js';

/**
 * `jumps` says that the step to here moved the camera too. `changed` names the settings that made the step.
 * @typedef {Pick<typeof scene, 'settings' | 'inputs' | 'camera' | 'others' | 'isUnsaved'> &
 *   Pick<typeof scene.paper, 'place' | 'tile'>} State
 * @typedef {State & {thumbnail: HTMLCanvasElement, jumps: boolean, changed: string, time: number}} Step
 */

const [maxSteps, maxBytes] = [500, 256 * 2 ** 20];
/** Changes of the same setting within so many milliseconds are one step, as those of a slider are. */
const gestureTime = 700;

/** @type {Step[]} */
let steps = [];
let place = -1;
let openTasks = 0;
/** @type {(camera: import('./camera.js').Camera) => void} */
let moveTo = () => {};

/** @type {(a: object, b: object) => string[]} */
function differences(a, b) {
  const [first, second] = [a, b].map((each) => new Map(Object.entries(each)));
  return [...new Set([...first.keys(), ...second.keys()])]
    .filter((name) => String(first.get(name)) !== String(second.get(name)));
}

/** @type {(step: State) => string[]} */
const idsIn = ({ inputs }) => Object.values(inputs).flat();

function forgetOldSteps() {
  const held = () => new Set(steps.flatMap(idsIn));
  const bytes = () => [...held()].reduce((sum, id) => sum + (filesById.get(id)?.size || 0), 0);
  while (steps.length > maxSteps || (steps.length > 2 && bytes() > maxBytes)) steps.shift();
  const needed = held();
  for (const id of filesById.keys()) {
    if (!needed.has(id)) filesById.delete(id);
  }
  place = steps.length - 1;
}

function showButtons() {
  field('undo').disabled = place <= 0;
  field('redo').disabled = place + 1 >= steps.length;
}

/** @type {(jumps?: boolean) => void} */
function record(jumps = false) {
  if (openTasks > 0 || drawing.isLive || drawing.pendingSteps > 0) return;
  const { settings, inputs, camera, others, isUnsaved } = scene;
  const last = steps[place];
  const names = last ? differences(last.settings, settings) : [];
  const hasNewPicture = !last || differences(last.inputs, inputs).length > 0;
  const { place: frame, tile } = scene.paper;
  // To lay the first frame is no change to undo.
  const movesFrame = Boolean(last?.place && frame && last.place !== frame);
  if (!hasNewPicture && names.length === 0 && !movesFrame && !(jumps && camera !== last.camera)) {
    Object.assign(last, { camera, isUnsaved, place: frame, tile });
    return;
  }
  const undone = steps[steps.length - 1];
  if (undone && undone.isUnsaved && differences(undone.inputs, last.inputs).length > 0) {
    keepRecent(undone, undone.thumbnail);
  }
  const changed = hasNewPicture || jumps || movesFrame ? '' : names.join();
  const goesOn = changed !== '' && last === undone && last.changed === changed &&
    performance.now() - last.time < gestureTime;
  steps = [...steps.slice(0, goesOn ? place : place + 1), {
    settings, inputs, camera, others, isUnsaved, changed, place: frame, tile,
    thumbnail: hasNewPicture ? copyWithin(drawing.canvas, 128) : last.thumbnail,
    jumps: jumps || names.some((name) => familyPage().moves?.[name] === 'place'),
    time: performance.now(),
  }];
  forgetOldSteps();
  showButtons();
}

/**
 * All that a task changes is undone together, the camera included.
 * @type {(task: () => Promise<void>, jumps?: boolean) => Promise<void>}
 */
export async function asOneStep(task, jumps = true) {
  await drawing.settled;
  openTasks++;
  try {
    await underWay(task());
  } finally {
    openTasks--;
    if (place >= 0) record(jumps);
  }
}

/** Settings that follow from the last step, such as a count of iterations, become part of it. */
export function amendStep() {
  if (place < 0 || openTasks > 0) return;
  Object.assign(steps[place], { settings: scene.settings, place: scene.paper.place });
}

/** @type {(to: Step, movesCamera: boolean) => void} */
function enter(to, movesCamera) {
  place = steps.indexOf(to);
  to.changed = '';
  Object.assign(scene, { settings: to.settings, inputs: to.inputs, others: to.others, isUnsaved: to.isUnsaved });
  if (to.place || movesCamera) scene.paper = { ...scene.paper, place: to.place, tile: to.tile };
  if (movesCamera) moveTo(to.camera);
  announce('settings');
  showButtons();
}

/**
 * Undo is -1, and redo 1.
 * @type {(by: number) => Promise<void>}
 */
export const stepBy = (by) => inTurn(async () => {
  const [from, to] = [steps[place], steps[place + by]];
  if (!to || drawing.isLive) return;
  await uploadAgain(idsIn(to).filter((id) => !idsIn(from).includes(id)));
  enter(to, (by < 0 ? from : to).jumps);
  await showScenePicture();
});

/** @type {(moveCamera: typeof moveTo) => void} */
export function startHistory(moveCamera) {
  moveTo = moveCamera;
  onChange(['settings', 'picture', 'camera'], () => record());
  record();
}
