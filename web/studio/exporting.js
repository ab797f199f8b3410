// Sends the view to a file, a printer or a job.

import { dialog, download, downloadBlob, element, field, fileOf, make, onClick, pause, reasonOf } from './dom.js';
import { drawing } from './drawing.js';
import { stopMoving } from './editor.js';
import { call, post } from './server.js';
import { currentView, stage } from './stage.js';

const printedSide = 4096;

function exportRequest() {
  const format = field('export-format').value;
  const names = ['size', 'dpi', 'bleed', ...format === 'pdf' ? ['sheet'] : []];
  const typed = names.map((name) => [name, field(`export-${name}`).value.trim()]);
  return { ...currentView(), format, options: Object.fromEntries(typed.filter((entry) => entry[1])) };
}

/** @type {(lines: string[], warnings?: string[]) => void} */
function report(lines, warnings = []) {
  element('export-notes').replaceChildren(...lines.map((line) => make('p', {}, line)),
    ...warnings.map((line) => make('p', { className: 'warning' }, line)));
}

/** @type {(action: () => Promise<void>) => () => Promise<void>} */
const reporting = (action) => () => action().catch((error) => report([], [reasonOf(error)]));

let latestDescription = 0;

async function describe() {
  const description = ++latestDescription;
  field('export-sheet').disabled = field('export-format').value !== 'pdf';
  const answer = await call('export/describe', exportRequest()).catch((error) => ({ error }));
  if (description !== latestDescription) return;
  if (answer.error) throw answer.error;
  report(answer.notes.length > 0 ? answer.notes : [`${answer.width} x ${answer.height} pixels`], answer.warnings);
  const scale = Math.min(innerWidth / answer.width, innerHeight / answer.height);
  Object.assign(element('crop').style, { width: `${answer.width * scale}px`, height: `${answer.height * scale}px` });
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
    report([state.isDone ? 'Done. The file is in your downloads.' : 'Cancelled.']);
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
  const view = currentView();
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
  stopMoving();
  await drawing.settled;
  field('export-size').placeholder = `${stage.width}x${stage.height}`;
  if (!dialog('export').open) dialog('export').showModal();
  await reporting(describe)();
}

export function startExporting() {
  element('export-form').addEventListener('input', reporting(describe));
  element('export-form').addEventListener('submit', (event) => {
    event.preventDefault();
    latestDescription++;
    reporting(exportFile)();
  });
  onClick('export-job', () => {
    latestDescription++;
    reporting(saveJob)();
  });
  onClick('export-cancel', () => call('export/cancel'));
}
