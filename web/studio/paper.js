// The paper's frame. It lies on the pattern, so looking around never changes the print.

import { pixelsTo, readCamera, shifted, writeCamera } from './camera.js';
import { element, make } from './dom.js';
import { asOneStep } from './history.js';
import { moveTo } from './navigation.js';
import { announce, onChange, scene } from './scene.js';
import { density, stage } from './stage.js';

/** @typedef {import('./camera.js').Camera} Camera */

/** The most of the window that a new frame takes. */
const share = 0.8;
/** In centimetres. */
const personHeight = 170;

/** @type {(room: [number, number]) => number} */
const widthIn = ([width, height]) => Math.min(width, height * scene.paper.aspect);

/** @type {() => [number, number]} */
const roomInWindow = () => [share * stage.width, share * stage.height];

const isRepeat = () => (scene.settings.repeat || 'none') !== 'none';

/** The camera that looks at the frame's middle, and the pixels that it sees across the frame. */
export function paperFrame() {
  const { place, aspect } = scene.paper;
  return place && aspect > 0 ? { camera: readCamera(place.camera), width: widthIn(place.room) } : undefined;
}

/** Its middle from that of the canvas, and its size, all in the canvas's pixels. */
export function frameOnStage() {
  const frame = paperFrame();
  if (!frame) return undefined;
  const width = frame.width * scene.camera.scale / frame.camera.scale;
  return { middle: pixelsTo(scene.camera, frame.camera), width, height: width / scene.paper.aspect };
}

function showFrame() {
  const seen = frameOnStage();
  element('crop').hidden = !seen;
  element('crop').classList.toggle('is-repeat', isRepeat());
  if (!seen) return;
  /** @type {(pixels: number) => string} */
  const length = (pixels) => `${Math.max(-1e6, Math.min(1e6, pixels / density()))}px`;
  Object.assign(element('crop').style, {
    left: length((stage.width - seen.width) / 2 + seen.middle[0]),
    top: length((stage.height - seen.height) / 2 + seen.middle[1]),
    width: length(seen.width),
    height: length(seen.height),
  });
  const person = seen.width / scene.paper.centimetres * personHeight;
  element('person').style.height = length(person < 1.2 * seen.height || person < stage.height / 2 ? person : 0);
}

/** @type {(paper: Partial<typeof scene.paper>) => void} */
export function setPaper(paper) {
  scene.paper = { ...scene.paper, ...paper };
  showFrame();
  announce('paper');
}

/** Lays the frame around what the window shows. */
export const frameView = () =>
  setPaper({ place: { camera: writeCamera(scene.camera), room: roomInWindow() }, tile: undefined });

/** @type {(camera: Camera) => void} */
export function moveFrame(camera) {
  const { place } = scene.paper;
  if (place) setPaper({ place: { ...place, camera: writeCamera(camera) } });
}

/**
 * Where a setting has taken the camera to another place, the frame comes along.
 * @type {(from: Camera, to: Camera) => void}
 */
export function carryFrame(from, to) {
  const frame = paperFrame();
  if (!frame) return;
  moveFrame({ ...shifted(to, ...pixelsTo(from, frame.camera)), scale: frame.camera.scale * to.scale / from.scale });
}

/** Moves the camera so that the frame fits the window, or a repeat three by three. */
export function lookAtFrame() {
  const frame = paperFrame();
  const width = widthIn(roomInWindow()) / (isRepeat() ? 3 * share : 1);
  if (frame) moveTo({ ...frame.camera, scale: frame.camera.scale * width / frame.width });
}

/** @type {(pixelsToACentimetre: number) => void} */
export function lookAtActualSize(pixelsToACentimetre) {
  const frame = paperFrame();
  if (!frame) return;
  const width = scene.paper.centimetres * pixelsToACentimetre * density();
  moveTo({ ...scene.camera, scale: frame.camera.scale * width / frame.width });
}

/**
 * A scene of an earlier release has only the width of a frame around its camera.
 * @type {(camera?: import('./camera.js').WrittenCamera, width?: number) => import('./scene.js').Place | undefined}
 */
export const placeAround = (camera, width) => camera && width ? { camera, room: [width, 1e6 * width] } : undefined;

/**
 * Each seam is the stretch that two neighbours share, in shares of the frame.
 * @type {(seams: {across: number[][], down: number[][]}) => void}
 */
export function showSeams({ across, down }) {
  /** @type {(inset: string) => HTMLElement} */
  const band = (inset) => {
    const made = make('div');
    made.style.inset = inset;
    return made;
  };
  element('seams').replaceChildren(...across.map(([from, to]) => band(`0 ${100 - 100 * to}% 0 ${100 * from}%`)),
    ...down.map(([from, to]) => band(`${100 * from}% 0 ${100 - 100 * to}%`)));
}

/**
 * An edge moves the frame, and a corner sizes it about its middle.
 * @type {(first: PointerEvent) => void}
 */
function dragFrame(first) {
  const [frame, seen, grip] = [paperFrame(), frameOnStage(), /** @type {HTMLElement} */ (first.target)];
  if (!frame || !seen || first.button !== 0) return;
  /** @type {(event: PointerEvent) => number} */
  const fromMiddle = ({ clientX, clientY }) => Math.max(1, Math.hypot(
    clientX * density() - stage.width / 2 - seen.middle[0], clientY * density() - stage.height / 2 - seen.middle[1]));
  grip.setPointerCapture(first.pointerId);
  grip.onpointermove = (event) => {
    if (grip.matches('.corner')) {
      setPaper({ tile: undefined });
      moveFrame({ ...frame.camera, scale: frame.camera.scale * fromMiddle(first) / fromMiddle(event) });
    } else {
      const [right, down] = [event.clientX - first.clientX, event.clientY - first.clientY];
      const moved = shifted({ ...frame.camera, scale: scene.camera.scale }, right * density(), down * density());
      moveFrame({ ...moved, scale: frame.camera.scale });
    }
  };
  const released = new Promise((resolve) => (grip.onlostpointercapture = () => resolve(grip.onpointermove = null)));
  asOneStep(async () => void await released, false);
}

export function startPaper() {
  element('crop').addEventListener('pointerdown', dragFrame);
  onChange(['camera', 'settings'], showFrame);
  let wasRepeat = isRepeat();
  onChange(['settings'], () => {
    if (wasRepeat !== isRepeat()) lookAtFrame();
    wasRepeat = isRepeat();
  });
  addEventListener('resize', showFrame);
  showFrame();
}
