import { copyWithin, element, field, fileOf, make } from './dom.js';
import { drawing } from './drawing.js';
import { adopt, wholeScene } from './keeping.js';
import { announce, scene } from './scene.js';
import { call, upload } from './server.js';
import { stage } from './stage.js';

/** @type {(bookmarks: {id: string, name: string, hasThumbnail: boolean}[]) => void} */
function list(bookmarks) {
  element('bookmark-list').replaceChildren(...bookmarks.map(({ id, name, hasThumbnail }) => {
    const open = make('button', { className: 'open', title: name },
      hasThumbnail ? make('img', { src: `thumbnail/${id}`, alt: '', loading: 'lazy' }) : '', make('span', {}, name));
    open.onclick = async () => adopt(await call('bookmarks/open', { id }));
    const remove = make('button', { className: 'delete', title: 'Delete' }, '×');
    remove.onclick = async () => {
      if (confirm(`Delete the bookmark “${name}”?`)) list(await call('bookmarks/delete', { id }));
    };
    return make('li', {}, open, remove);
  }));
}

async function addBookmark() {
  await drawing.settled;
  const name = field('bookmark-name').value.trim() || new Date().toLocaleString();
  const thumbnail = await upload(fileOf(copyWithin(stage, 280), 'image/jpeg'));
  list(await call('bookmarks/add', { ...wholeScene(), name, thumbnail }));
  field('bookmark-name').value = '';
  scene.isUnsaved = false;
  announce('picture');
}

export async function startBookmarks() {
  element('bookmark-form').addEventListener('submit', (event) => {
    event.preventDefault();
    addBookmark();
  });
  list(await call('bookmarks'));
}
