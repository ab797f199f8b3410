// Moves the camera, and tells where it is.

import { placeText, readCamera, shifted, zoomed } from './camera.js';
import { element } from './dom.js';
import { familyPage } from './family.js';
import { amendStep, asOneStep } from './history.js';
import { carryFrame } from './paper.js';
import { announce, change, described, onChange, scene } from './scene.js';
import { call } from './server.js';
import { density, stage, withoutRepeat } from './stage.js';

/** @type {'whole' | 'middle' | ''} What the camera stays on while the pattern grows, until it is moved. */
let follows = '';
let latestFraming = 0;
/** @type {Map<string, string>} The defaults that the server pinned, and the user has not set since. */
const filled = new Map();

/** @type {(name: string) => void} */
export const unfill = (name) => void filled.delete(name);

/** @type {(camera: import('./camera.js').Camera) => void} */
function look(camera) {
  scene.camera = camera;
  announce('camera');
}

/** @type {(camera: import('./camera.js').Camera) => void} */
export function moveTo(camera) {
  follows = '';
  latestFraming++;
  look(camera);
}

/** @type {import('../gestures.js').Movable} */
export const movable = {
  pan(x, y) {
    if (x !== 0 || y !== 0) moveTo(shifted(scene.camera, -x * density(), -y * density()));
  },
  zoom(factor, x, y) {
    const keepsMiddle = follows && x === 0 && y === 0;
    moveTo(zoomed(scene.camera, factor, x * density(), y * density()));
    if (keepsMiddle) follows = 'middle';
  },
};

/**
 * Goes to the pattern's own view. With `fills`, takes over the settings that the server pinned. Unless it `onlyLooks`,
 * the paper's frame comes along.
 * @type {(target: 'whole' | 'middle', fills?: boolean, isNewPlace?: boolean, onlyLooks?: boolean) => Promise<void>}
 */
export async function frame(target, fills = false, isNewPlace = false, onlyLooks = false) {
  const framing = ++latestFraming;
  follows = target;
  stage.setAttribute('aria-busy', 'true');
  const request = { ...described(), settings: withoutRepeat(), width: stage.width, height: stage.height };
  // Another method may need more iterations to fill the window.
  const stale = [...filled.keys()].filter((name) =>
    isNewPlace && familyPage().moves?.[name] === 'middle' && filled.get(name) === scene.settings[name]);
  request.settings = Object.fromEntries(Object.entries(request.settings).filter(([name]) => !stale.includes(name)));
  const answer = await call('frame', request);
  if (framing !== latestFraming) return;
  const camera = readCamera(answer.camera);
  const renewed = Object.fromEntries(stale.map((name) => [name, answer.settings[name]]));
  if (stale.length > 0) {
    for (const name of stale) filled.set(name, renewed[name]);
    scene.settings = { ...scene.settings, ...renewed };
    amendStep();
    announce('settings');
  }
  const to = target === 'whole' ? camera : { ...camera, scale: scene.camera.scale };
  if (!onlyLooks) {
    carryFrame(scene.camera, to);
    amendStep();
  }
  look(to);
  if (fills) {
    follows = 'middle';
    for (const [name, value] of Object.entries(answer.settings)) {
      if (!(name in request.settings)) filled.set(name, value);
    }
    change(answer.settings);
  }
}

/**
 * Changes a setting on which the other defaults and the view depend. Settings that hold a default are worked out again.
 * @type {(settings: import('./scene.js').Settings) => Promise<void>}
 */
export const startAnew = (settings) => asOneStep(async () => {
  stage.setAttribute('aria-busy', 'true');
  const stale = Object.entries(scene.settings).filter(([name, value]) => filled.get(name) === value);
  change({ ...Object.fromEntries(stale.map(([name]) => [name, ''])), ...settings });
  await frame('whole', true).catch(() => announce('camera'));
});

/** After a change that moves the pattern's middle. The stage reports a pattern that cannot be drawn. */
export function followPattern(isNewPlace = false) {
  // A frame that has been laid stays where it is while the pattern grows.
  if ((!follows || scene.paper.place) && !isNewPlace) return;
  frame(follows || 'middle', false, isNewPlace).catch(() => announce('camera'));
}

export function startPositionLabel() {
  const show = () => {
    const { x, y, scale } = scene.camera;
    const digits = Math.max(0, Math.ceil(Math.log10(scale)));
    /** @type {(value: number) => string} */
    const short = (value) => value < 0.001 ? value.toExponential(1) : String(Number(value.toPrecision(3)));
    const { tileWidth } = familyPage();
    const zoom = scene.families.length === 0 ? `${short(100 * scale)}%` :
      tileWidth ? `tile ${short(tileWidth * scale)} px` : `unit ${short(scale)} px`;
    element('position').textContent = `${placeText(x, digits)}, ${placeText(y, digits)} · ${zoom}`;
  };
  onChange(['camera', 'settings'], show);
  show();
}
