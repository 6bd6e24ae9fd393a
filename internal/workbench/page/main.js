// Ties the parts together: a change is saved, and then the ranking, the winners and the view follow it.

import { ask, latestOnly, problemsOf, question } from './api.js';
import { compareView } from './compare.js';
import { button, byId, fill, h, notify } from './dom.js';
import { editorView, goTo } from './editor.js';
import { drawInputs, drawLabels, setUpInputs, takeWinners } from './inputs.js';
import { localityView } from './locality.js';
import { drawRanking } from './ranking.js';
import { drawShelf, firstWorkspace, setUpShelf } from './shelf.js';
import { recall, remember, save } from './storage.js';
import { tableauView } from './tableau.js';
import { tesarView } from './tesar.js';
import { severity, typesetProblems } from './typeset.js';
import { typologyView } from './typology.js';

/** @import { Bench, Problem, View, Workspace } from './types.js' */

const views = [tableauView, typologyView, localityView, compareView, tesarView, editorView];
/** Milliseconds without a key before edited files are looked at. */
const typingPause = 300;

const panel = byId('main', 'view');
const list = byId('ul', 'inputs');
const [nextRefresh, nextDrawing] = [latestOnly(), latestOnly()];
let view = views.find(({ id }) => `#${id}` === location.hash) ?? tableauView;
/** @type {'pending' | 'usable' | 'broken'} */
let condition = 'pending';
/** @type {{files?: Workspace['files'], problems: Problem[]}} What `check` last found, and in which files. */
let checked = { problems: [] };

/** @type {Bench} */
const bench = {
  work: await firstWorkspace().catch((error) => {
    notify(`The workbench cannot start: ${problemsOf(error)[0].message}`);
    throw error;
  }),
  problems: [],
  change(changes) {
    store(changes);
    refresh();
  },
  edit(files) {
    store({ files, edited: true });
    const signal = beginRefresh();
    setTimeout(() => signal.aborted || refresh(), typingPause);
  },
  select(selected) {
    store({ selected });
    drawInputs(bench);
    if (view === tableauView || view === tesarView) drawView();
    else turnToView(tableauView);
  },
  redraw: drawView,
  reveal(problem) {
    goTo(problem);
    turnToView(editorView);
  },
};

/** @param {Partial<Workspace>} changes */
function store(changes) {
  bench.work = { ...bench.work, ...changes };
  save(bench.work);
}

/** Drops the questions that are under way, whose answers would be about the past. */
function beginRefresh() {
  nextDrawing();
  condition = 'pending';
  panel.ariaBusy = list.ariaBusy = 'true';
  return nextRefresh();
}

async function refresh() {
  const signal = beginRefresh();
  drawShelf(bench.work);
  drawInputs(bench);
  try {
    const outline = await ask('outline', question(bench.work, []), signal);
    const { declared, ranking } = bench.work;
    if (ranking && declared !== null && declared !== outline.declared) {
      // Whoever edits the grammar's ranking means it to count.
      bench.change({ ranking: '', declared: outline.declared });
      return;
    }
    bench.work = { ...bench.work, declared: outline.declared };
    [bench.problems, condition] = [outline.problems, outline.usable ? 'usable' : 'broken'];
    if (outline.usable && checked.files === bench.work.files) addProblems(checked.problems);
    drawRanking(bench, outline);
    drawLabels(outline);
  } catch (error) {
    if (signal.aborted) return;
    [bench.problems, condition] = [problemsOf(error), 'broken'];
  }
  drawTabs();
  drawView();
  await refreshWinners(signal);
  await refreshFindings(signal);
}

/**
 * Adds what belongs at a line of the files, and is not yet known.
 * @param {Problem[]} problems
 */
function addProblems(problems) {
  const fresh = problems.filter(({ file, line, message }) => bench.work.files.some(({ name }) => name === file)
    && !bench.problems.some((known) => known.file === file && known.line === line && (known.message === message || !known.warning)));
  if (fresh.length === 0) return;
  bench.problems = [...bench.problems, ...fresh].sort((a, b) => Number(a.warning ?? 0) - Number(b.warning ?? 0));
  drawTabs();
  if (view === editorView) drawView();
}

/**
 * Runs `check`, if the files have changed since it last ran.
 * @param {AbortSignal} signal
 */
async function refreshFindings(signal) {
  if (signal.aborted || condition !== 'usable' || checked.files === bench.work.files) return;
  const { files } = bench.work;
  try {
    checked = { files, ...await ask('check', question(bench.work, []), signal) };
  } catch (error) {
    if (signal.aborted) return;
    checked = { files, problems: [{ file: files[0].name, warning: true, message: `no search for likely mistakes: ${problemsOf(error)[0].message}` }] };
  }
  addProblems(checked.problems);
}

/** @param {AbortSignal} signal */
async function refreshWinners(signal) {
  let problems;
  try {
    const winners = condition === 'usable' ? await ask('winners', question(bench.work, bench.work.inputs), signal) : undefined;
    problems = winners?.outcomes.flatMap((outcome) => outcome.problems ?? []);
    takeWinners(bench, winners);
  } catch (error) {
    if (signal.aborted) return;
    problems = problemsOf(error);
    takeWinners(bench);
    byId('p', 'engine').textContent = `No winners: ${problems[0].message}`;
  }
  // Some faults of a file show only when it runs.
  const late = problems?.find(({ file }) => bench.work.files.some(({ name }) => name === file));
  if (late) addProblems([late]);
  list.ariaBusy = 'false';
}

async function drawView() {
  const signal = nextDrawing();
  /** @type {Parameters<View['draw']>[2]} */
  const show = (...nodes) => {
    if (signal.aborted) return;
    fill(panel, nodes);
    panel.classList.remove('stale');
  };
  panel.ariaBusy = 'true';
  panel.classList.toggle('stale', view !== editorView);
  try {
    if (view === editorView) await view.draw(bench, signal, show);
    else if (condition === 'broken') show(h('h2', {}, 'The analysis has a fault'), typesetProblems(bench, bench.problems));
    else if (condition === 'pending') return;
    else if (view.needsInput && bench.work.inputs.length === 0) show(h('p', { class: 'hint' }, 'Type an input to begin.'));
    else await view.draw(bench, signal, show);
  } catch (error) {
    show(typesetProblems(bench, problemsOf(error)));
  }
  if (!signal.aborted) panel.ariaBusy = String(condition === 'pending');
}

function drawTabs() {
  panel.setAttribute('aria-labelledby', `tab-${view.id}`);
  panel.dataset.view = view.id;
  const worst = severity(bench.problems);
  fill(byId('div', 'tabs'), views.map((each) => button(
    { role: 'tab', class: 'plain', id: `tab-${each.id}`, 'data-key': each.id, 'aria-controls': 'view', 'aria-selected': String(each === view), tabindex: each === view ? 0 : -1 },
    () => turnToView(each),
    each.title, each === editorView && worst && h('span', { class: worst, role: 'img', 'aria-label': `has ${worst}s` }, ' ●'))));
}

/** @param {View} next */
function turnToView(next) {
  if (next !== view) panel.replaceChildren();
  view = next;
  history.replaceState(history.state, '', `#${view.id}`);
  drawTabs();
  drawView();
}

/** @param {Workspace} work */
function turnTo(work) {
  const isAnother = work.id !== bench.work.id;
  bench.work = work;
  remember('current', work.id);
  history.replaceState({ id: work.id }, '');
  if (isAnother) {
    bench.problems = [];
    panel.replaceChildren();
    takeWinners(bench);
    drawRanking(bench, { strata: [], spare: [] });
    drawLabels();
  }
  refresh();
  if (view === editorView) drawView();
}

/** @param {boolean} isLarge */
function setLargeType(isLarge) {
  document.documentElement.classList.toggle('large', isLarge);
  byId('button', 'large').ariaPressed = String(isLarge);
}

byId('button', 'large').addEventListener('click', () => {
  setLargeType(!document.documentElement.classList.contains('large'));
  remember('large', String(document.documentElement.classList.contains('large')));
  if (view === tableauView) drawView();
});
byId('div', 'tabs').addEventListener('keydown', ({ key }) => {
  const step = { ArrowLeft: -1, ArrowRight: 1 }[key];
  if (!step) return;
  turnToView(views[(views.indexOf(view) + step + views.length) % views.length]);
  byId('button', `tab-${view.id}`).focus();
});
setLargeType(recall('large') === 'true');
setUpInputs(bench);
setUpShelf(bench, turnTo);
drawTabs();
turnTo(bench.work);
