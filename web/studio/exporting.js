// Sends the view to a file, a printer or a job.

import { writeCamera } from './camera.js';
import { dialog, download, downloadBlob, element, field, fileOf, make, onClick, pause, reasonOf } from './dom.js';
import { drawing, uploadInput } from './drawing.js';
import { chosenMotion, stopMoving, turnSeconds } from './editor.js';
import { familyPage } from './family.js';
import { asOneStep } from './history.js';
import { movable } from './navigation.js';
import { frameView, lookAtFrame, moveFrame, paperFrame, setPaper, showSeams } from './paper.js';
import { announce, family, onChange, scene } from './scene.js';
import { call, post } from './server.js';
import { currentView, stage, withoutRepeat } from './stage.js';

const printedSide = 4096;
const [films, framesASecond] = [['mp4', 'webm'], 25];
const forPaper = ['png', 'tif', 'jpg', 'pdf', 'svg'];
/** @type {Record<string, string[] | undefined>} The formats that each field serves, where not all. */
const formatsOf = {
  'sheet': ['pdf'], 'vector': ['pdf'], 'pdf-x': ['pdf'], 'panels': ['tif', 'pdf'], 'overlap': ['tif', 'pdf'],
  'preserve-black': ['pdf', 'tif', 'jpg'], 'icc': ['png', 'pdf', 'tif', 'jpg'], 'title': ['html'], 'caption': ['html'],
  'dpi': forPaper, 'bleed': forPaper, 'tile': forPaper, 'seconds': films, 'zoom': films, 'proof': ['pdf'],
};
const names = ['size', 'format', ...Object.keys(formatsOf).filter((name) => name !== 'icc' && name !== 'tile')];
/** The typed sizes of a tile that have not been applied yet. */
let tilesWaiting = 0;

const chosenFormat = () => scene.paper.fields.format || 'png';
/** @type {(name: string) => boolean} */
function applies(name) {
  if (name === 'overlap') return ['sheet', 'panels'].some((cut) => applies(cut) && scene.paper.fields[cut]);
  return formatsOf[name]?.includes(chosenFormat()) ?? true;
}

/** The animation that the editor plays, and a zoom from the view by a factor. */
function filmOptions() {
  const [right, down, turns] = chosenMotion();
  const frames = Math.round((Number(scene.paper.fields.seconds) || turnSeconds) * framesASecond);
  const options = { frames, fps: framesASecond, move: [right, down], turn: 360 * turns };
  return films.includes(chosenFormat()) ? Object.entries(options).map(([name, value]) => [name, String(value)]) : [];
}

function exportRequest() {
  const typed = Object.entries(scene.paper.fields).filter(([name]) => applies(name));
  const options = [...typed.filter(([name]) => !['format', 'seconds', 'zoom'].includes(name)), ...filmOptions()];
  const frame = paperFrame();
  const view = { ...currentView(), ...frame && { camera: writeCamera(frame.camera), frameWidth: frame.width } };
  const zoom = Number(Object.fromEntries(typed).zoom) || 1;
  const profile = applies('icc') ? scene.inputs.icc?.[0] : undefined;
  return { ...view, format: chosenFormat(), options: Object.fromEntries(options), profile, zoom };
}

/** The width of a tile on the paper, in centimetres. */
function tileOnPaper() {
  const { camera, width } = paperFrame() || { camera: scene.camera, width: stage.width };
  return (familyPage().tileWidth || 0) * camera.scale * scene.paper.centimetres / width;
}

/** @type {(centimetres: number) => void} */
function sizeTile(centimetres) {
  const [factor, frame] = [centimetres / tileOnPaper(), paperFrame()];
  if (!(factor > 0 && Number.isFinite(factor) && Math.abs(factor - 1) > 1e-9)) return;
  if (!frame) return movable.zoom(factor, 0, 0);
  moveFrame({ ...frame.camera, scale: frame.camera.scale * factor });
  lookAtFrame();
}

function readFields() {
  const typed = names.map((name) => {
    const { type, checked, value } = field(`export-${name}`);
    return [name, type === 'checkbox' ? checked && 'true' : value.trim()];
  });
  const fields = Object.fromEntries(typed.filter((entry) => entry[1]));
  setPaper(fields.size ? { fields } : { fields, aspect: 0 });
}

function showFields() {
  for (const name of [...names, 'icc']) {
    const [input, value] = [field(`export-${name}`), scene.paper.fields[name] || ''];
    /** @type {HTMLElement} */ (input.closest('.row')).hidden = !applies(name);
    if (input.type === 'checkbox') input.checked = value === 'true';
    else if (input.type !== 'file' && input !== document.activeElement) input.value = value;
  }
  for (const film of films) {
    /** @type {HTMLElement} */ (element('export-format').querySelector(`[value=${film}]`)).hidden = !family().moves;
  }
  field('export-format').value = chosenFormat();
  element('export-profile').textContent = scene.inputs.icc ? 'Remove' : 'Choose…';
  showTile();
}

function showTile() {
  const { tileWidth = 0 } = familyPage();
  /** @type {HTMLElement} */ (field('export-tile').closest('.row')).hidden = !tileWidth || !applies('tile');
  if (field('export-tile') === document.activeElement || tilesWaiting > 0) return;
  field('export-tile').value = String(Number(tileOnPaper().toPrecision(4)) || '');
}

/** @type {(lines: string[], warnings?: string[]) => void} */
function report(lines, warnings = []) {
  element('export-notes').replaceChildren(...lines.map((line) => make('p', {}, line)),
    ...warnings.map((line) => make('p', { className: 'warning' }, line)));
}

/** @type {(action: () => Promise<void>) => () => Promise<void>} */
const reporting = (action) => () => action().catch((error) => report([], [reasonOf(error)]));

/** @type {(answer: {width: number, height: number, paperWidth: number}) => void} */
function takeSize({ width, height, paperWidth }) {
  const { fields, place, tile } = scene.paper;
  setPaper({ centimetres: paperWidth / 10, aspect: fields.size ? width / height : 0 });
  if (fields.size && !place) frameView();
  if (fields.size && tile) sizeTile(tile);
  showFields();
}

const paperAsked = () => JSON.stringify([scene.paper.fields, scene.paper.place, scene.paper.aspect]);

/** It ends only with an answer about the paper as it then is. */
async function describe() {
  for (;;) {
    const asked = paperAsked();
    const answer = await call('export/describe', exportRequest()).catch((error) => ({ error }));
    if (asked !== paperAsked()) continue;
    if (answer.error) throw answer.error;
    takeSize(answer);
    showSeams(answer.seams);
    // Another shape of paper has another frame, and so other notes.
    if (asked !== paperAsked()) continue;
    report(answer.notes.length > 0 ? answer.notes : [`${answer.width} x ${answer.height} pixels`], answer.warnings);
    return;
  }
}

let lastStep = Promise.resolve();

/**
 * Steps take their turns, so that a slow answer cannot overtake what was typed after it.
 * @type {(step: () => Promise<void>) => Promise<void>}
 */
function inTurn(step) {
  lastStep = lastStep.then(reporting(step));
  return lastStep;
}

let describing = 0;

function describeSoon() {
  clearTimeout(describing);
  const isIdle = dialog('export').open && !document.body.matches('.is-exporting');
  if (!isIdle) return;
  const timer = describing = setTimeout(() => inTurn(async () => {
    if (timer === describing) await describe();
  }), 120);
}

/**
 * The frame must have its shape before anything is made of it.
 * @type {(action: () => Promise<void>) => Promise<void>}
 */
const withFrame = (action) => inTurn(async () => {
  // One that waits for its turn would hide what the action reports.
  describing = 0;
  await describe();
  await action();
});

/** @type {(file?: File) => Promise<void>} */
async function takeProfile(file) {
  const ids = file ? [await uploadInput(file)] : [];
  scene.inputs = { ...scene.inputs, icc: ids };
  if (!file) delete scene.inputs.icc;
  field('export-icc').value = '';
  announce('settings');
}

async function exportFile() {
  const bar = /** @type {HTMLProgressElement} */ (element('export-progress'));
  await call('export/start', exportRequest());
  bar.value = 0;
  document.body.classList.add('is-exporting');
  try {
    let state;
    do {
      await pause(100);
      state = await call('export/progress');
      bar.value = state.share;
    } while (state.isRunning);
    if (state.isDone) download('export/file', '');
    report([state.isDone ? 'Done. Look in your downloads.' : 'Cancelled.']);
  } finally {
    document.body.classList.remove('is-exporting');
  }
}

async function saveJob() {
  const { folder, command } = await call('export/job', exportRequest());
  report([`The job is in ${folder}. To render it, run:`]);
  element('export-notes').append(make('code', {}, command));
}

export async function printView() {
  await drawing.settled;
  const view = { ...currentView(), settings: withoutRepeat() };
  const growth = Math.max(printedSide / Math.max(view.width, view.height), 1);
  const [width, height] = [Math.round(view.width * growth), Math.round(view.height * growth)];
  const camera = { ...view.camera, scale: view.camera.scale * growth };
  const image = /** @type {HTMLImageElement} */ (element('printed'));
  URL.revokeObjectURL(image.src);
  image.src = URL.createObjectURL(await (await post('view', { ...view, camera, width, height })).blob());
  await image.decode();
  print();
}

export const saveScreen = () => downloadBlob(fileOf(stage), 'pattern.png');

export async function openExport() {
  const isPlaying = element('play').getAttribute('aria-pressed') === 'true';
  if (isPlaying && !films.includes(chosenFormat())) {
    setPaper({ fields: { ...scene.paper.fields, format: films[0] } });
  }
  stopMoving();
  await drawing.settled;
  field('export-size').placeholder = `${stage.width}x${stage.height}`;
  showFields();
  // The frame and the settings stay within reach.
  dialog('export').show();
  await inTurn(describe);
}

export function startExporting() {
  for (const name of names) {
    const input = field(`export-${name}`);
    const take = () => {
      readFields();
      showFields();
      describeSoon();
    };
    input.addEventListener(name === 'format' ? 'change' : 'input', take);
    // A tool may empty a field without typing, and a late answer would then put the old text back.
    input.addEventListener('change', () => input.value === '' && scene.paper.fields[name] && take());
  }
  field('export-tile').addEventListener('change', () => {
    const wanted = Number(field('export-tile').value.replace(',', '.'));
    tilesWaiting++;
    withFrame(() => asOneStep(async () => {
      setPaper({ tile: wanted > 0 && paperFrame() ? wanted : undefined });
      sizeTile(wanted);
    }, false)).then(() => tilesWaiting--);
  });
  field('export-tile').addEventListener('keydown', (event) => {
    if (event.key !== 'Enter') return;
    event.preventDefault();
    field('export-tile').blur();
  });
  field('export-icc').addEventListener('change', () => takeProfile(field('export-icc').files?.[0]));
  onClick('export-profile', () => scene.inputs.icc ? takeProfile(undefined) : field('export-icc').click());
  onChange(['settings', 'picture', 'work'], describeSoon);
  onChange(['camera'], () => paperFrame() || describeSoon());
  onChange(['paper', 'settings'], showTile);
  onClick('export-frame', () => asOneStep(async () => frameView(), false));
  element('export-form').addEventListener('submit', (event) => {
    event.preventDefault();
    // A busy server may answer when the next value is half typed.
    const asked = JSON.stringify(scene.paper.fields);
    withFrame(async () => asked === JSON.stringify(scene.paper.fields) ? exportFile() :
      report([], ['The form changed before the export began, so press Export again.']));
  });
  onClick('export-job', () => withFrame(saveJob));
  onClick('export-cancel', () => call('export/cancel'));
}
