// Goes from one family to another, and brings pictures to them.

import { readCamera } from './camera.js';
import { field, say } from './dom.js';
import { open, openFromScene } from './drawing.js';
import { stopMoving } from './editor.js';
import { asOneStep } from './history.js';
import { leaveFamily } from './keeping.js';
import { frame, moveTo } from './navigation.js';
import { placeAround, setPaper } from './paper.js';
import { keepDrawing } from './recent.js';
import { announce, change, family, scene, underWay } from './scene.js';

/** Such a family measures its plane in the picture's pixels, so another picture needs another view. */
const framesPicture = () => !family().picture && !family().controls.some(({ name, isList }) =>
  name === family().takes && isList);

/**
 * A family gets each picture once, and only in place of one that came the same way. Tells whether it did.
 * @type {(id: string | undefined) => boolean}
 */
function bringPicture(id) {
  const { name, takes, picture } = family();
  const own = scene.inputs[takes]?.[0];
  const offered = scene.others[name]?.offered;
  const isOwnWork = own && (own !== offered || (picture && scene.isUnsaved));
  if (!id || !takes || id === offered || id === own || isOwnWork) return false;
  scene.inputs = { ...scene.inputs, [takes]: [id] };
  scene.others = { ...scene.others, [name]: { ...scene.others[name], offered: id } };
  return true;
}

/** @type {(name: string) => Promise<void>} */
async function switchTo(name) {
  const picture = scene.inputs[family().takes]?.[0];
  const { background } = scene.settings;
  leaveFamily();
  const left = scene.others[name];
  scene.settings = left?.settings || { pattern: name };
  const needsView = (bringPicture(picture) && framesPicture()) || !left?.camera;
  setPaper({ place: left?.place || placeAround(left?.camera, left?.frameWidth), tile: undefined });
  if (left?.camera) moveTo(readCamera(left.camera));
  change(left?.settings ? {} : { background });
  await openFromScene();
  if (needsView) await frame('whole', true).catch(() => announce('camera'));
}

/** @type {(files: FileList | null) => Promise<void>} */
async function openFirstOf(files) {
  const file = files?.[0];
  if (!file) return;
  stopMoving();
  if (!family().takes) {
    say('This pattern takes no picture.');
    return;
  }
  if (family().picture) await underWay(keepDrawing());
  await asOneStep(async () => {
    await open(file);
    if (framesPicture()) await frame('whole');
  }, framesPicture());
}

export function startSwitching() {
  field('family').addEventListener('change', () => {
    const name = field('family').value;
    stopMoving();
    asOneStep(() => switchTo(name));
  });
  field('file').addEventListener('change', () => {
    openFirstOf(field('file').files);
    field('file').value = '';
  });
  addEventListener('dragover', (event) => event.preventDefault());
  addEventListener('drop', (event) => {
    event.preventDefault();
    openFirstOf(event.dataTransfer && event.dataTransfer.files);
  });
  document.addEventListener('paste', (event) => openFirstOf(event.clipboardData && event.clipboardData.files));
}
