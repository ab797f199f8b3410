// What keys and the bar's buttons do.

import { followKey } from '../gestures.js';
import { openContactSheet } from './contact.js';
import { set } from './controls.js';
import { dialog, element, make, onClick } from './dom.js';
import { stopMoving, togglePlaying } from './editor.js';
import { openExport, printView, saveScreen } from './exporting.js';
import { familyPages } from './family.js';
import { stepBy } from './history.js';
import { frame, movable } from './navigation.js';
import { family, scene } from './scene.js';
import { removeFigure } from './shaping.js';
import { hideStack } from './stack.js';

const panels = ['editor', 'settings', 'bookmarks'];
/** A phone has room for one panel. */
const isNarrow = matchMedia('(max-width: 700px)');

/** @type {(id: string) => void} */
function togglePanel(id) {
  const opens = element(id).hidden;
  const rivals = isNarrow.matches ? panels : id === 'editor' ? [] : ['settings', 'bookmarks'];
  for (const rival of rivals) {
    if (opens && !element(rival).hidden) togglePanel(rival);
  }
  element(id).hidden = !opens;
  element(`show-${id}`).setAttribute('aria-pressed', String(opens));
  if (opens && id === 'bookmarks') element('bookmark-name').focus();
}

const toggleFullScreen = () =>
  document.fullscreenElement ? document.exitFullscreen() : document.documentElement.requestFullscreen();

/** @type {(selector: string) => () => void} */
const click = (selector) => () => {
  if (family().picture) /** @type {HTMLElement} */ (document.querySelector(selector)).click();
};

/** @typedef {[key: string, text: string, action: () => unknown, button?: string]} Command */

/** @type {Command[]} */
const viewing = [
  ['0', 'Show the whole pattern', () => frame('whole', false, false, true), 'whole'],
  ['F', 'Full screen', toggleFullScreen, 'full-screen'],
  ['H', 'Hide the controls', () => document.body.classList.toggle('is-bare')],
  ['S', 'Save the screen as PNG', saveScreen, 'save-screen'],
  ['Ctrl+P', 'Print', printView, 'print'],
  ['?', 'Shortcuts', () => dialog('shortcuts').showModal(), 'show-shortcuts'],
];

/** @type {Command[]} */
const designing = [
  ['T', 'Editor', () => togglePanel('editor'), 'show-editor'],
  ['C', 'Settings', () => togglePanel('settings'), 'show-settings'],
  ['K', 'Bookmarks', () => togglePanel('bookmarks'), 'show-bookmarks'],
  ['V', 'Contact sheet', openContactSheet, 'show-contact'],
  ['X', 'Export', openExport, 'show-export'],
  ['O', 'Open a picture', () => element('file').click(), 'open'],
  ['B', 'Brush', click('[value=brush]')],
  ['L', 'Line', click('[value=line]')],
  ['U', 'Circle or dot', click('[value=circle]')],
  ['J', 'Arc', click('[value=arc]')],
  ['N', 'Curve', click('[value=curve]')],
  ['P', 'Move points; Shift stops snapping', click('[value=points]')],
  ['Delete', 'Remove the chosen stroke', removeFigure],
  ['W', 'Freehand curve', click('[value=path]')],
  ['G', 'Fill', click('[value=bucket]')],
  ['E', 'Eraser', click('[value=eraser]')],
  ['I', 'Colour picker, or Alt+click', click('[value=picker]')],
  ['M', 'Move', click('[value=move]')],
  ['R', 'Rotate; Shift snaps to 15°', click('[value=rotate]')],
  ['A', 'Play the animation', () => family().picture && togglePlaying()],
  ['Ctrl+Z', 'Undo', () => stopMoving() || stepBy(-1), 'undo'],
  ['Ctrl+Y', 'Redo', () => stopMoving() || stepBy(1), 'redo'],
  ['Escape', 'Give up a stroke', () => stopMoving() || hideStack()],
];

/** @type {(event: KeyboardEvent) => string} */
function keyOf(event) {
  const key = event.key.length === 1 ? event.key.toUpperCase() : event.key;
  // AltGr, which some layouts need for brackets, comes as Ctrl and Alt.
  if (!event.metaKey && (!event.ctrlKey || event.altKey)) return key;
  return key === 'Z' && event.shiftKey ? 'Ctrl+Y' : `Ctrl+${key}`;
}

export function startCommands() {
  /** @type {Command[]} */
  const ofFamilies = [...familyPages.values()].flatMap(({ keys = [] }) =>
    keys.map(([key, text, change]) => /** @type {Command} */ ([key, text, () => set(...change(scene.settings))])));
  const commands = scene.families.length > 0 ? [...viewing, ...ofFamilies, ...designing] : viewing;
  for (const [key, text, action, button] of commands) {
    element('keys').append(make('li', {}, make('kbd', {}, key), text));
    if (!button) continue;
    onClick(button, action);
    Object.assign(element(button), { title: `${text} (${key})`, ariaLabel: text });
  }
  if (isNarrow.matches) togglePanel('editor');
  onClick('zoom-in', () => movable.zoom(2, 0, 0));
  onClick('zoom-out', () => movable.zoom(0.5, 0, 0));
  addEventListener('keydown', (event) => {
    const target = /** @type {HTMLElement} */ (event.target);
    if (!event.key || document.querySelector(':modal')) return;
    if (event.key === 'Escape') {
      target.blur();
      dialog('export').close();
    }
    if (target.matches('select, [type=text], [type=number]')) return;
    if (event.key.startsWith('Arrow') && target.matches('[type=range], [type=radio]')) return;
    if (followKey(event, movable)) return;
    const command = commands.find(([key]) => key === keyOf(event));
    if (!command) return;
    event.preventDefault();
    command[2]();
  });
}
