// The paper's frame on the canvas. What lies in it is the print, in any window and on any screen.

import { element, make } from './dom.js';
import { moveTo } from './navigation.js';
import { announce, scene } from './scene.js';
import { density, stage } from './stage.js';

/** The most of the window that the frame takes, and the CSS pixels that the export's panel needs beside it. */
const [share, panelWidth] = [0.8, 344];

/** @type {(paper: Partial<typeof scene.paper>) => void} */
export function setPaper(paper) {
  const { fields, aspect } = { ...scene.paper, ...paper };
  const room = innerWidth > 700 ? Math.max(stage.width - 2 * panelWidth * density(), 0.4 * stage.width) : Infinity;
  const frameWidth = Math.min(share * stage.width, share * stage.height * aspect, room);
  scene.paper = { fields, aspect, frameWidth };
  element('crop').hidden = aspect === 0;
  const width = frameWidth / density();
  Object.assign(element('crop').style, { width: `${width}px`, height: `${width / aspect}px` });
  announce('paper');
}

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
  element('crop').replaceChildren(...across.map(([from, to]) => band(`0 ${100 - 100 * to}% 0 ${100 * from}%`)),
    ...down.map(([from, to]) => band(`${100 * from}% 0 ${100 - 100 * to}%`)));
}

/**
 * A camera that was set in a frame of another width, and now puts the same into this one.
 * @type {(camera: import('./camera.js').Camera, frameWidth?: number) => import('./camera.js').Camera}
 */
export const forThisFrame = (camera, frameWidth) =>
  ({ ...camera, scale: camera.scale * (scene.paper.frameWidth / (frameWidth || scene.paper.frameWidth) || 1) });

/** After the stage has its own listener, which fits it to the window. */
export function followWindowWithPaper() {
  addEventListener('resize', () => {
    const { frameWidth } = scene.paper;
    if (frameWidth === 0) return;
    setPaper({});
    moveTo(forThisFrame(scene.camera, frameWidth));
  });
}
