// Tesar's table, filled one entry at a time.

import { ask, question } from './api.js';
import { button, fill, h } from './dom.js';
import { plainText, scroller, typesetForm, typesetName } from './typeset.js';

/** @import { Table, TableCell, View } from './types.js' */

const operations = {
  parse: { letter: 'P', does: 'puts a segment of the input in a position' },
  underparse: { letter: 'U', does: 'leaves a segment of the input unparsed' },
  overparse: { letter: 'O', does: 'adds a position that the input does not fill' },
  combine: { letter: 'C', does: 'joins two finished parts' },
};

/** @param {TableCell['operation']} operation */
function badge(operation) {
  return h('span', { class: `operation ${operation}`, 'aria-hidden': true }, operations[operation].letter);
}

/**
 * Entries compete only within a row: where they began, and what must still follow.
 * @param {TableCell} cell
 */
function rowName({ start, expects }) {
  return `${expects.join(' ') || 'nothing'}${start > 0 ? `, from ${start + 1}` : ''}`;
}

/**
 * @param {Table} table
 * @param {number} i
 */
function describe({ cells, constraints }, i) {
  const { operation, from, form, marks, wins, structure } = cells[i];
  const given = marks.flatMap((count, column) => (count ? [h('span', { class: 'given' }, typesetName(constraints[column]), ` ${count}`)] : []));
  return [
    h('p', {}, h('b', {}, `${i + 1}. `), badge(operation), ' ', h('i', {}, operation), ` ${operations[operation].does}: `,
      from < 0 ? 'the start' : [typesetForm(cells[from].form), ` (${from + 1})`], ' → ', typesetForm(form), '. ',
      'Marks so far: ', given.length > 0 ? given : 'none', '.', wins && ' It is part of a winner.'),
    h('code', {}, structure),
  ];
}

/**
 * @param {Table} table
 * @param {HTMLElement[]} entries One for each cell.
 */
function drawGrid({ cells, segments }, entries) {
  /** @type {Map<string, HTMLElement[]>} */
  const rows = new Map();
  cells.forEach((cell, i) => {
    const row = rows.get(rowName(cell)) ?? [h('td'), ...segments.map(() => h('td'))];
    rows.set(rowName(cell), row);
    row[cell.end].append(entries[i]);
  });
  return h('table', { class: 'tesar' },
    h('thead', {}, h('tr', {}, h('th', { scope: 'col' }, h('i', {}, 'still to come')), h('th', { scope: 'col' }, h('i', {}, 'start')),
      segments.map((segment, i) => h('th', { scope: 'col', class: 'form' }, segment, h('sub', {}, String(i + 1)))))),
    h('tbody', {}, [...rows].map(([name, row]) => h('tr', {}, h('th', { scope: 'row' }, name), row))));
}

/** @type {View} */
export const tesarView = {
  id: 'tesar',
  title: 'Tesar’s table',
  needsInput: true,
  async draw(bench, signal, show) {
    const table = await ask('table', question(bench.work), signal);
    const { cells } = table;
    const title = h('h2', {}, 'Tesar’s table for ', h('span', { class: 'form' }, `/${table.input}/`));
    if (cells.length === 0) {
      show(title, h('p', {}, 'No operation applies to this input, so the table is empty.'));
      return;
    }
    const account = h('div', { class: 'account', role: 'status' });
    const slider = h('input', { type: 'range', id: 'step', min: 1, max: cells.length, value: cells.length, 'aria-label': 'Entries filled', 'data-key': 'step' });
    const counter = h('span', { class: 'quiet' });
    const entries = cells.map((cell, i) => button(
      { class: `plain entry ${cell.wins ? 'wins' : ''}`, 'aria-label': `${i + 1}, ${cell.operation}: ${plainText(cell.form)}` }, () => point(i),
      badge(cell.operation), ' ', typesetForm(cell.form), ' ', h('span', { class: 'marks' }, cell.marks.join(cell.marks.some((n) => n > 9 || n < 0) ? ' ' : '\u200a'))));

    /** @param {number} at The entry to explain, which is lit with those that it extends. */
    function point(at) {
      const ancestors = new Set();
      for (let i = cells[at].from; i >= 0; i = cells[i].from) ancestors.add(i);
      entries.forEach((entry, i) => {
        entry.classList.toggle('ancestor', ancestors.has(i));
        entry.setAttribute('aria-pressed', String(i === at));
      });
      fill(account, describe(table, at));
    }
    /** @param {number} count */
    function fillTo(count) {
      slider.valueAsNumber = count;
      const filled = slider.valueAsNumber;
      entries.forEach((entry, i) => entry.classList.toggle('pending', i >= filled));
      // Which entries win is known only at the end.
      grid.classList.toggle('complete', filled === cells.length);
      counter.textContent = `${filled} of ${cells.length}`;
      point(filled - 1);
    }
    /** @param {number} count */
    function stepTo(count) {
      fillTo(count);
      entries[slider.valueAsNumber - 1].scrollIntoView({ block: 'nearest', inline: 'nearest' });
    }

    const grid = drawGrid(table, entries);
    slider.addEventListener('input', () => stepTo(slider.valueAsNumber));
    fillTo(cells.length);
    const lastWinner = cells.map((cell) => cell.wins).lastIndexOf(true);
    if (lastWinner >= 0) point(lastWinner);
    show(
      h('div', { class: 'controls' }, title, h('span', { class: 'actions' },
        button({ id: 'first-step' }, () => stepTo(1), 'Start'), button({}, () => stepTo(slider.valueAsNumber - 1), 'Back'),
        button({ id: 'next-step' }, () => stepTo(slider.valueAsNumber + 1), 'Next'), slider, counter)),
      account,
      scroller('Tesar’s table', grid),
      h('p', { class: 'hint' }, [...new Set(cells.map((cell) => cell.operation))].flatMap((operation) => [badge(operation), ` ${operation} \u2002`]),
        'A column holds the best structures up to its segment, with their marks in the order of the ranking. The winner’s path is underlined. '
        + 'A cell has several entries where what follows could still tell them apart, and a mark may come before or after its cause.',
        table.fallback && ` Only the higher constraints count here, because ${table.fallback}.`));
  },
};
