// Shows small views of other settings, and takes over the one that is clicked.

import { contextOf, dialog, element, make, reasonOf } from './dom.js';
import { drawing, openFromScene, sketchedInputs } from './drawing.js';
import { stopMoving } from './editor.js';
import { familyPage } from './family.js';
import { asOneStep } from './history.js';
import { frame } from './navigation.js';
import { change, described, scene } from './scene.js';
import { call, post } from './server.js';
import { withoutRepeat } from './stage.js';

/** @typedef {{label: string, changes: import('./scene.js').Settings}} Variation An empty value takes a setting away. */

const cell = { width: 240, height: 160 };
let latestSheet = 0;

/** @type {(variation: Variation) => Promise<void>} */
function adoptVariation({ changes }) {
  const { moves = {} } = familyPage();
  const entries = Object.entries(changes);
  const isNewPlace = entries.some(([name, value]) => moves[name] === 'place' && value !== scene.settings[name]);
  dialog('contact').close();
  return asOneStep(async () => {
    change(Object.fromEntries(entries.filter(([name]) => isNewPlace || moves[name] !== 'middle')));
    await openFromScene();
    if (isNewPlace) await frame('whole', true);
  });
}

/** @type {(canvas: HTMLCanvasElement, variation: Variation) => Promise<void>} */
async function draw(canvas, { changes }) {
  const { width, height } = canvas;
  const [settings, { inputs }] = [withoutRepeat(), described()];
  const growth = width / cell.width;
  const request = {
    settings: Object.fromEntries(Object.entries({ ...settings, ...changes }).filter((entry) => entry[1])),
    // Without a picture of the user's, each method has its own.
    inputs: { ...inputs, ...Object.keys(inputs).length > 0 && growth === 1 && !settings.recolor ?
      await sketchedInputs(height) : {} },
    ...cell,
  };
  const { camera } = await call('frame', request);
  camera.scale *= growth;
  const page = `contact ${growth}`;
  const response = await post('view', { ...request, camera, width, height, page, turn: Date.now() });
  contextOf(canvas).drawImage(await createImageBitmap(await response.blob()), 0, 0);
}

/** @type {(isEnlarged: boolean) => void} */
function showEnlarged(isEnlarged) {
  element('enlarged').hidden = !isEnlarged;
  element('contact-list').hidden = isEnlarged;
}

/**
 * The same view as its cell, drawn with more pixels.
 * @type {(variation: Variation) => Promise<void>}
 */
function enlarge(variation) {
  const growth = Math.ceil(4.4 * Math.min(devicePixelRatio, 2));
  const canvas = make('canvas', { width: growth * cell.width, height: growth * cell.height });
  Object.assign(element('enlarged'), { onclick: () => showEnlarged(false) }).replaceChildren(canvas, variation.label);
  showEnlarged(true);
  element('enlarged').focus();
  return draw(canvas, variation);
}

export async function openContactSheet() {
  stopMoving();
  await drawing.settled;
  const sheet = ++latestSheet;
  /** @type {Variation[]} */
  const variations = await call('variations', described());
  const canvases = variations.map(() => make('canvas', cell));
  element('contact-list').replaceChildren(...variations.map((variation, at) => make('li', {},
    make('button', { className: 'cell', onclick: () => adoptVariation(variation) }, canvases[at], variation.label),
    make('button', { className: 'enlarge', title: 'Enlarge', onclick: () => enlarge(variation) }, '+'))));
  showEnlarged(false);
  dialog('contact').setAttribute('aria-busy', 'true');
  dialog('contact').showModal();
  for (const [at, canvas] of canvases.entries()) {
    if (sheet !== latestSheet || !dialog('contact').open) return;
    await draw(canvas, variations[at]).catch((error) => canvas.replaceWith(make('p', {}, reasonOf(error))));
  }
  dialog('contact').setAttribute('aria-busy', 'false');
}
