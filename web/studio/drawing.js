// The picture in the editor, and the copies of it that the server has.

import { blobOfDataUrl, contextOf, copyOf, copyWithin, element, fileOf, reasonOf, say } from './dom.js';
import { familyPage } from './family.js';
import { paintFigures } from './figures.js';
import { plainColourOf, plainSheet } from './paint.js';
import { announce, family, scene, underWay } from './scene.js';
import { ask, upload } from './server.js';
import { addressOfSvg, importedGround, isImported, readSvg, svgOf } from './svg.js';

/** @typedef {import('./figures.js').Figure} Figure */

export const maxSide = 4096;
const stashKey = 'drawing';

export const drawing = {
  /** It shows the figures on the ground. */
  canvas: /** @type {HTMLCanvasElement} */ (element('picture')),
  /** The pixels. A change replaces this canvas, and never draws on it. */
  ground: plainSheet({ width: 1, height: 1 }, '#00000000'),
  figures: /** @type {Figure[]} */ ([]),
  /** Whether a stroke or an animation is under way. */
  isLive: false,
  /** Resolves when all steps so far have reached the server. */
  settled: Promise.resolve(),
  pendingSteps: 0,
};

/** @type {Map<string, Blob>} What this page has uploaded, for as long as the history needs it. */
export const filesById = new Map();

/** Counts the canvas's changes. */
let edition = 0;
let sketch = { key: '', id: Promise.resolve('') };

/** @type {(task: () => Promise<void>) => Promise<void>} */
export function inTurn(task) {
  drawing.pendingSteps++;
  drawing.settled = drawing.settled.then(task).catch((error) => say(reasonOf(error))).then(() => {
    drawing.pendingSteps--;
    announce('picture');
  });
  return underWay(drawing.settled);
}

/** @type {(picture: HTMLCanvasElement, figures: Figure[]) => void} */
export function show(picture, figures) {
  const { width, height } = picture;
  // Setting a size takes new memory, even if it is the same.
  if (width !== drawing.canvas.width || height !== drawing.canvas.height) {
    Object.assign(drawing.canvas, { width, height });
  }
  contextOf(drawing.canvas).clearRect(0, 0, width, height);
  contextOf(drawing.canvas).drawImage(picture, 0, 0);
  paintFigures(drawing.canvas, figures);
  edition++;
}

/** @type {(file: Blob) => Promise<HTMLCanvasElement>} */
async function decoded(file) {
  const bitmap = await createImageBitmap(file);
  const picture = copyWithin(bitmap, maxSide);
  bitmap.close();
  return picture;
}

/** @type {WeakMap<HTMLCanvasElement, string>} Each ground as `svgOf` takes it. */
export const groundTexts = new WeakMap();

/** Whether the ground is an imported drawing, which no pixel may be painted on. */
export const hasImportedGround = () => isImported(groundTexts.get(drawing.ground));

/** @type {(own: NonNullable<ReturnType<typeof readSvg>>) => Promise<HTMLCanvasElement>} */
async function canvasOfGround({ size, ground }) {
  if (ground.startsWith('#')) return plainSheet(size, ground);
  if (!isImported(ground)) return decoded(blobOfDataUrl(ground));
  const id = await upload(new Blob([svgOf(size, ground, [])]), 'sketch');
  return copyOf(await decoded(await (await ask(`picture/${id}`)).blob()), size.width, size.height);
}

/** @type {(id: string | undefined) => Promise<void>} */
async function display(id) {
  const route = id ? `picture/${id}` : familyPage().builtInPicture?.(scene.settings);
  if (!route) return;
  // This comes first, as it refuses what is past the limits.
  let ground = await decoded(await (await ask(route)).blob());
  const svg = id ? await (await ask(`drawing/${id}`)).text() : '';
  const own = readSvg(svg);
  /** @type {Figure[]} */
  let figures = [];
  if (own && Math.max(own.size.width, own.size.height) <= maxSide) {
    ground = await canvasOfGround(own);
    groundTexts.set(ground, own.ground);
    figures = own.figures;
  } else if (svg) {
    const text = importedGround(svg, ground);
    if (text) groundTexts.set(ground, text);
  }
  Object.assign(drawing, { ground, figures });
  show(ground, drawing.figures);
}

/** @type {(file: Blob) => Promise<string>} */
export async function uploadInput(file) {
  const id = await upload(file);
  filesById.set(id, file);
  return id;
}

/**
 * The server forgets old uploads.
 * @type {(ids: string[]) => Promise<unknown>}
 */
export const uploadAgain = (ids) =>
  Promise.all(ids.flatMap((id) => filesById.get(id) || []).map((file) => upload(file)));

/**
 * A loaded file stays as it is until it is drawn on.
 * @type {(file: Blob, isDrawn: boolean, isOnCanvas?: boolean) => Promise<void>}
 */
async function enter(file, isDrawn, isOnCanvas = false) {
  const { takes, picture } = family();
  const id = await uploadInput(file);
  if (!isOnCanvas) {
    const name = file instanceof File ? file.name : 'the picture';
    await (picture ? display(id) : ask(`picture/${id}`)).catch((error) => {
      throw new Error(reasonOf(error).replace(id, () => name));
    });
  }
  scene.inputs = { ...scene.inputs, [takes]: [id] };
  if (picture) scene.isUnsaved = isDrawn;
}

/** @type {(file: Blob, isDrawn?: boolean) => Promise<void>} */
export const open = (file, isDrawn = false) => inTurn(() => enter(file, isDrawn));

/** Shows the picture that the scene names. */
export async function showScenePicture() {
  if (family().picture) await display((scene.inputs[family().picture] || [])[0]);
}

export const openFromScene = () => inTurn(showScenePicture);

/** After a change of the settings that choose the built-in picture. */
export function refreshBuiltIn() {
  if (family().picture && !scene.inputs[family().picture]) inTurn(() => display(undefined));
}

/** Gives a copy of the ground no larger than the editor, on which changes are quick to show. */
export function beginLive() {
  const { offsetWidth: width, offsetHeight: height } = drawing.canvas;
  if (width > 0) Object.assign(drawing.canvas.style, { width: `${width}px`, height: `${height}px` });
  drawing.isLive = true;
  const seen = element('sheet').getBoundingClientRect();
  const side = Math.max(seen.width * devicePixelRatio, seen.height * devicePixelRatio, 256);
  return copyWithin(drawing.ground, side);
}

export function endLive() {
  Object.assign(drawing.canvas.style, { width: '', height: '' });
  drawing.isLive = false;
  show(drawing.ground, drawing.figures);
  announce('picture');
}

/** The data address of an SVG, or of a PNG if nothing is vector. */
export function drawingAsFile() {
  const { ground, figures } = drawing;
  if (figures.length === 0 && !hasImportedGround()) return ground.toDataURL();
  const text = groundTexts.get(ground) || plainColourOf(ground) || ground.toDataURL();
  groundTexts.set(ground, text);
  return addressOfSvg(svgOf(ground, text, figures));
}

/** @type {(ground: HTMLCanvasElement, figures?: Figure[]) => void} */
export function commit(ground, figures = drawing.figures) {
  Object.assign(drawing, { ground, figures });
  show(ground, figures);
  const address = drawingAsFile();
  try {
    // A reload may come before the server has it.
    sessionStorage.setItem(stashKey, address);
  } catch (error) {
    sessionStorage.removeItem(stashKey);
  }
  inTurn(() => enter(blobOfDataUrl(address), true, true));
  announce('picture');
}

export const hasStash = () => sessionStorage.getItem(stashKey) !== null;
export const dropStash = () => sessionStorage.removeItem(stashKey);

export async function openStash() {
  const address = sessionStorage.getItem(stashKey);
  if (address && family().picture) await open(blobOfDataUrl(address), true);
}

/**
 * For a rough view: the canvas as it is now, no larger than its tiles, which is quick to send and to read.
 * @type {(scale: number) => Promise<import('./scene.js').Inputs>}
 */
export async function sketchedInputs(scale) {
  const { tileWidth } = familyPage();
  const option = family().picture;
  if (!option || !(tileWidth || drawing.isLive)) return {};
  const side = 2 ** Math.max(7, Math.min(9, Math.ceil(Math.log2((tileWidth || 1) * scale))));
  const key = `${edition} ${side}`;
  const isSmall = Math.max(drawing.canvas.width, drawing.canvas.height) < 1.5 * side;
  if (sketch.key !== key) {
    sketch = { key, id: upload(fileOf(isSmall ? drawing.canvas : copyWithin(drawing.canvas, side)), 'sketch') };
  }
  return { [option]: [await sketch.id, ...(scene.inputs[option] || []).slice(1)] };
}
