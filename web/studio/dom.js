/** @type {(id: string) => HTMLElement} */
export const element = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @type {(id: string) => HTMLInputElement} */
export const field = (id) => /** @type {HTMLInputElement} */ (element(id));

/** @type {(id: string) => HTMLDialogElement} */
export const dialog = (id) => /** @type {HTMLDialogElement} */ (element(id));

/** @type {(canvas: HTMLElement) => CanvasRenderingContext2D} */
export const contextOf = (canvas) => /** @type {CanvasRenderingContext2D} */ (
  /** @type {HTMLCanvasElement} */ (canvas).getContext('2d'));

/**
 * Children that are strings stay text.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {(Node | string)[]} children
 */
export function make(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

let messageTimer = 0;

/** @type {(message: string) => void} */
export function say(message) {
  element('message').textContent = message;
  clearTimeout(messageTimer);
  messageTimer = setTimeout(() => element('message').replaceChildren(), 4000 + 50 * message.length);
}

/** @type {(error: unknown) => string} */
export const reasonOf = (error) => error instanceof Error ? error.message : String(error);

/** @type {(id: string, action: () => unknown) => void} */
export const onClick = (id, action) => element(id).addEventListener('click', () => action());

/** @type {(milliseconds: number) => Promise<void>} */
export const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

/** @type {(address: string, name: string) => void} */
export const download = (address, name) => make('a', { href: address, download: name }).click();

/** @type {(blob: Blob, name: string) => void} */
export function downloadBlob(blob, name) {
  const address = URL.createObjectURL(blob);
  download(address, name);
  setTimeout(() => URL.revokeObjectURL(address), 60000);
}

/** @type {(address: string) => Blob} */
export function blobOfDataUrl(address) {
  const text = atob(address.slice(address.indexOf(',') + 1));
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return new Blob([bytes]);
}

/**
 * At once, where toBlob would wait until the browser is idle.
 * @type {(canvas: HTMLCanvasElement, type?: string) => Blob}
 */
export const fileOf = (canvas, type) => blobOfDataUrl(canvas.toDataURL(type));

/** @type {(picture: HTMLCanvasElement | ImageBitmap, width?: number, height?: number) => HTMLCanvasElement} */
export function copyOf(picture, width = picture.width, height = picture.height) {
  const copy = make('canvas', { width: Math.max(Math.round(width), 1), height: Math.max(Math.round(height), 1) });
  Object.assign(contextOf(copy), { imageSmoothingQuality: 'high' }).drawImage(picture, 0, 0, copy.width, copy.height);
  return copy;
}

/** @type {(picture: HTMLCanvasElement | ImageBitmap, side: number) => HTMLCanvasElement} */
export function copyWithin(picture, side) {
  const scale = Math.min(side / Math.max(picture.width, picture.height), 1);
  return copyOf(picture, picture.width * scale, picture.height * scale);
}
