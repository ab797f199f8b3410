// The pattern that is open. Others listen for its changes.

/**
 * @typedef {{name: string, kind: string, form: string, help: string, isFile: boolean, isList: boolean,
 *            choices: string[], usual: string, range: [number, number], span: [number, number],
 *            startsAnew: boolean}} Control A slider covers the `span`, if that is not empty.
 * @typedef {{name: string, controls: Control[], picture: string, takes: string, hasStacks: boolean, moves: boolean,
 *            script: string}} Family A loaded picture goes to `takes`, and the editor draws on `picture`.
 * @typedef {Record<string, string>} Settings
 * @typedef {Record<string, string[]>} Inputs
 * @typedef {{camera: import('./camera.js').WrittenCamera, room: [number, number]}} Place The paper's frame is the
 *   largest of its shape in a room of so many pixels, around what that camera looks at.
 * @typedef {{fields: Settings, aspect: number, centimetres: number, place?: Place, tile?: number}} Paper
 * @typedef {{settings: Settings, camera: import('./camera.js').WrittenCamera, place?: Place, frameWidth?: number,
 *            offered?: string}} LeftFamily
 * @typedef {'settings' | 'picture' | 'stroke' | 'camera' | 'paper' | 'easel' | 'work'} Part
 */

export const scene = {
  /** @type {Family[]} Empty while a store is browsed. */
  families: [],
  /** @type {Record<string, string[]>} Even steps through each named colour map. */
  palettes: {},
  /** @type {Settings} */
  settings: {},
  /** @type {Inputs} Those of other families stay, for a return to them. */
  inputs: {},
  /** @type {import('./camera.js').Camera} */
  camera: { x: 0n, y: 0n, scale: 1 },
  /** @type {Record<string, LeftFamily>} How each other family was left, and which picture was brought to it. */
  others: {},
  /** The export's fields. With a size, its width to its height, its width, and any width that a tile is to keep. */
  paper: /** @type {Paper} */ ({ fields: {}, aspect: 0, centimetres: 0 }),
  /** What the bar for the actual size measures on this screen, in centimetres. */
  barLength: '',
  /** Whether the drawing is in no file or bookmark. */
  isUnsaved: false,
  /** The changes that have been asked for, and still wait for the server. */
  changesUnderWay: 0,
};

const changes = new EventTarget();

/** @type {(part: Part) => void} */
export const announce = (part) => void changes.dispatchEvent(new Event(part));

/** @type {(parts: Part[], listener: () => void) => void} */
export const onChange = (parts, listener) => parts.forEach((part) => changes.addEventListener(part, listener));

/**
 * The scene does not count as kept until the change has ended.
 * @type {(change: Promise<void>) => Promise<void>}
 */
export function underWay(change) {
  scene.changesUnderWay++;
  announce('work');
  return change.finally(() => {
    scene.changesUnderWay--;
    announce('work');
  });
}

/** @type {() => Family} */
export const family = () => scene.families.find(({ name }) => name === scene.settings.pattern) ||
  { name: '', controls: [], picture: '', takes: '', hasStacks: false, moves: false, script: '' };

/** @type {(name: string) => boolean} */
export const hasControl = (name) => family().controls.some((control) => control.name === name);

/**
 * An empty value takes a setting away.
 * @type {(settings: Settings) => void}
 */
export function change(settings) {
  scene.settings = Object.fromEntries(Object.entries({ ...scene.settings, ...settings }).filter((entry) => entry[1]));
  announce('settings');
}

/** What a request says of the pattern. */
export const described = () => ({
  settings: scene.settings,
  inputs: Object.fromEntries(Object.entries(scene.inputs).filter(([name]) => hasControl(name))),
});
