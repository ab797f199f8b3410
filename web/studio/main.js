import { followPointers } from '../gestures.js';
import { startActualSize } from './actual-size.js';
import { startBookmarks } from './bookmarks.js';
import { startCommands } from './commands.js';
import { startControls } from './controls.js';
import { element, pause, reasonOf, say } from './dom.js';
import { openStash } from './drawing.js';
import { startEditor } from './editor.js';
import { startExporting } from './exporting.js';
import { loadFamilyPages } from './family.js';
import { startHistory } from './history.js';
import { adopt, adoptFirst, startKeeping } from './keeping.js';
import { frame, movable, moveTo, startPositionLabel } from './navigation.js';
import { startPaper } from './paper.js';
import { startRecent } from './recent.js';
import { onChange, scene } from './scene.js';
import { call } from './server.js';
import { hideStack, showStack } from './stack.js';
import { fitStageToWindow, stage, startStage } from './stage.js';
import { startSwitching } from './switching.js';

/** @type {(seen: number) => Promise<void>} */
async function followFiles(seen) {
  for (;;) {
    await pause(300);
    // The stage tells of a server that is gone.
    const news = await call('news').catch(() => pause(3000));
    if (!news || news.revision === seen) continue;
    seen = news.revision;
    await adopt(news.change);
  }
}

/** @type {(name: string) => Promise<void>} */
async function browseStore(name) {
  document.title = `${name} · Whorl`;
  await frame('whole');
  startStage();
  for (let readiness = 0; readiness < 1 && !element('fault').textContent; await pause(300)) {
    ({ readiness } = await call('news'));
    say(readiness < 1 ? `Reading the store: ${Math.floor(100 * readiness)}%` : '');
  }
}

async function start() {
  fitStageToWindow();
  const opening = await call('start');
  Object.assign(scene, { families: opening.families || [], palettes: opening.palettes });
  await loadFamilyPages();
  document.body.classList.add(opening.store ? 'is-store' : 'is-studio');
  startCommands();
  startPositionLabel();
  followPointers(stage, { ...movable, tap: showStack });
  onChange(['camera', 'settings'], hideStack);
  if (opening.store) return browseStore(opening.store);

  startControls();
  startEditor();
  startExporting();
  startSwitching();
  await adoptFirst(opening.scene).catch((error) => say(reasonOf(error)));
  await openStash();
  startStage();
  startPaper();
  startActualSize();
  startHistory(moveTo);
  startKeeping();
  followFiles(opening.revision);
  await startRecent(async (id) => adopt(await call('recent/open', { id })));
  return startBookmarks();
}

addEventListener('unhandledrejection', (event) => say(reasonOf(event.reason)));
start();
