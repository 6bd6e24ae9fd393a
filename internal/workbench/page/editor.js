// The grammar and the scripts, with each error and warning at its line.

import { button, fill, h } from './dom.js';
import { severity, typesetProblems } from './typeset.js';

/** @import { Bench, Problem, TextFile, View } from './types.js' */

const newScript = String.raw`# A constraint rewrites a candidate's flat text as one * for each mark.
# This one marks every epenthetic element.
s/\[\]/*/g
s/[^*]//g
`;

// These elements last, so that typing and undoing go on undisturbed while answers come and go.
const tabs = h('div', { class: 'files', role: 'group', 'aria-label': 'Files' });
const tools = h('div', { class: 'controls' });
const text = h('textarea', { id: 'text', spellcheck: 'false', autocapitalize: 'off', autocomplete: 'off', wrap: 'off', 'aria-describedby': 'faults' });
/** Lies under the text, gives it its size, and has the line numbers and the errors. */
const backdrop = h('div', { class: 'backdrop', 'aria-hidden': true });
const sheet = h('div', { class: 'sheet' }, h('div', {}, backdrop, text));
const faults = h('div', { id: 'faults', role: 'status' });
const editor = h('div', { class: 'editor' }, tabs, sheet, faults, tools);

let open = { work: '', name: '' };
/** @type {Problem | undefined} */
let destination;

/**
 * Makes the editor go to a problem when it is next drawn.
 * @param {Problem} problem
 */
export function goTo(problem) {
  destination = problem;
}

/** @param {Problem[]} problems */
function drawBackdrop(problems) {
  const lines = document.createDocumentFragment();
  text.value.split('\n').forEach((line, i) => {
    const here = problems.find((problem) => problem.file === open.name && problem.line === i + 1);
    const [letters, at] = [[...line], (here?.column ?? 1) - 1];
    lines.append(here
      ? h('div', { class: here.warning ? 'doubtful' : 'faulty' }, letters.slice(0, at).join(''), h('mark', {}, letters[at] ?? ' '), letters.slice(at + 1).join(''), h('em', {}, here.message))
      : h('div', {}, line));
  });
  backdrop.replaceChildren(lines);
}

/** @param {Problem} problem */
function putCursorAt({ line = 1, column = 1 }) {
  const lines = text.value.split('\n');
  const before = [...lines.slice(0, line - 1), [...(lines[line - 1] ?? '')].slice(0, column - 1).join('')].join('\n');
  text.focus({ preventScroll: true });
  text.setSelectionRange(before.length, before.length);
  backdrop.children[line - 1]?.scrollIntoView({ block: 'center' });
}

/**
 * Asks until the name is one that a file can have.
 * @param {TextFile[]} others
 * @param {string} request
 * @param {string} name
 */
function askForName(others, request, name) {
  for (let objection = ''; ;) {
    name = prompt(objection + request, name)?.trim().normalize() ?? '';
    if (name === '') return undefined;
    if (name === 'words.txt' || others.some((file) => file.name === name)) objection = `${name} is taken. `;
    else if (/[/\\\p{Cc}]|^\.\.?$/u.test(name)) objection = 'A name cannot be a path. ';
    else return name;
  }
}

/**
 * @param {Bench} bench
 * @param {string} name The file to show afterwards.
 * @param {TextFile[]} files
 */
function replaceFiles(bench, name, files) {
  open.name = name;
  bench.change({ files, edited: true });
  drawEditor(bench);
}

/** @param {Bench} bench */
function drawTools(bench) {
  const others = () => bench.work.files.filter((file) => file.name !== open.name);
  const isGrammar = open.name === bench.work.files[0].name;
  fill(tools, [
    button({ id: 'add-script', 'data-key': 'add' }, () => {
      const name = askForName(bench.work.files, 'The name of the new constraint:', '');
      if (name) replaceFiles(bench, name, [...bench.work.files, { name, text: newScript }]);
    }, 'New script…'),
    button({ id: 'rename', 'data-key': 'rename' }, () => {
      const name = askForName(others(), `A new name for ${open.name}:`, open.name);
      if (name) replaceFiles(bench, name, bench.work.files.map((file) => (file.name === open.name ? { ...file, name } : file)));
    }, 'Rename…'),
    button({ id: 'remove', 'data-key': 'remove', disabled: isGrammar }, () => {
      if (confirm(`Remove ${open.name} from this analysis?`)) replaceFiles(bench, '', others());
    }, 'Remove…'),
    h('span', { class: 'hint actions' }, 'Edits stay in this browser. File ▸ Download takes them out.'),
  ]);
}

/**
 * @param {Bench} bench
 * @param {string} [name] The file to turn to.
 */
function drawEditor(bench, name = open.name) {
  const { work, problems } = bench;
  const file = work.files.find((f) => f.name === name) ?? work.files[0];
  const worstIn = (/** @type {TextFile} */ f) => severity(problems.filter((problem) => problem.file === f.name));
  if (open.work !== work.id || open.name !== file.name) sheet.scrollTo(0, 0);
  open = { work: work.id, name: file.name };
  if (text.value !== file.text) text.value = file.text;
  text.setAttribute('aria-label', file.name);
  text.setAttribute('aria-invalid', String(worstIn(file) === 'fault'));
  text.oninput = () => {
    drawBackdrop([]);
    bench.edit(bench.work.files.map((f) => (f.name === open.name ? { ...f, text: text.value } : f)));
  };
  fill(tabs, work.files.map((f) => button(
    { class: `plain ${worstIn(f) ?? ''}`, 'data-key': f.name, 'aria-pressed': String(f === file) },
    () => drawEditor(bench, f.name), f.name)));
  drawBackdrop(problems);
  fill(faults, [problems.length > 0 && typesetProblems(bench, problems.map((problem) => ({ ...problem, lineText: '' })))]);
  drawTools(bench);
}

// The backdrop grows a moment after the text, which must not have scrolled by itself meanwhile.
text.addEventListener('scroll', () => {
  sheet.scrollBy(text.scrollLeft, text.scrollTop);
  text.scrollTo(0, 0);
});

/** @type {View} */
export const editorView = {
  id: 'editor',
  title: 'Grammar',
  async draw(bench, _signal, show) {
    if (!editor.isConnected) show(editor);
    drawEditor(bench, destination?.file);
    if (destination) putCursorAt(destination);
    destination = undefined;
  },
};
