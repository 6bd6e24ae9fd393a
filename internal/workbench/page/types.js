// What the server sends, and what the page keeps. The Go types of the same names say more.

/**
 * @typedef {{name: string, text: string}} TextFile
 * @typedef {{message: string, file?: string, line?: number, column?: number, lineText?: string,
 *   warning?: boolean, details?: string}} Problem
 * @typedef {{text: string, status?: 'unparsed' | 'epenthetic'}[]} Form
 * @typedef {{name: string, text: string}} Chip
 * @typedef {{name: string, content: string}} Download The content is in base64.
 *
 * @typedef {{id: string, title: string, version: string, files: TextFile[], inputs: string[], notes?: string[]}} Original
 * @typedef {{started: string, examples: Original[], disk?: Original, problems?: Problem[]}} Shelf
 * @typedef {{strata: Chip[][], spare: Chip[], declared: string, labels: string[] | null, streams: string[] | null,
 *   usable: boolean, problems: Problem[]}} Outline
 *
 * @typedef {{input: string, forms: Form[], unlisted?: boolean, missed?: string[], problems?: Problem[]}} Outcome
 * @typedef {{outcomes: Outcome[], engine: string, fallback?: string}} Winners
 *
 * @typedef {{text: string, marks: number, fatal?: number, shaded?: boolean}} GridCell
 * @typedef {{letter: string, row: number, sign?: string, winner?: string, form: string, note?: string, cells: GridCell[]}} GridLine
 * @typedef {{input: string, comparative: boolean, columns: {name: string, stratum: number}[], lines: GridLine[]}} Grid
 * @typedef {{row: number, svg?: string, text: string, note?: string}} Figure
 * @typedef {{question: string, sentences: string[], reranking?: string}} Explanation
 * @typedef {{grid: Grid, candidates: {key: string, form: Form, optimal: boolean}[], figures: Figure[], chosen: number,
 *   explanation?: Explanation, notes: string[]}} Tableau
 *
 * @typedef {{winners: number[], conditions: string[], ranking: string, current: boolean}} Language
 * @typedef {{inputs: string[], outputs: {forms: Form[], unlisted?: boolean}[][], languages: Language[]}} Typology
 *
 * @typedef {{k?: number, positions?: string[], tier?: string[]}} Scope
 * @typedef {{display: string, tree: string, marks: number, times: number}} Exhibit
 * @typedef {Scope & {left: Exhibit[], right: Exhibit[], shortest: boolean}} Witness
 * @typedef {Scope & {constraint: string, class: string, states?: number, growth: string, bound?: number,
 *   claims: {about: string, text: string, proved: boolean}[] | null, witness?: Witness}} Report
 * @typedef {{reports: Report[], forms: Record<string, Form>, summary: {grammar: string, engine: string, blocker?: string, cost: string}}} Locality
 *
 * @typedef {{engine: string, forms: Form[], cells: number, listed: number, microseconds: number}} Effort
 * @typedef {{input: string, chart: Effort, enum: Effort, agree: boolean, bound?: number}} Comparison
 *
 * @typedef {{start: number, end: number, operation: 'parse' | 'underparse' | 'overparse' | 'combine', form: Form,
 *   structure: string, expects: string[], marks: number[], from: number, wins: boolean}} TableCell
 * @typedef {{input: string, segments: string[], constraints: string[], cells: TableCell[], fallback?: string}} Table
 *
 * @typedef {{shelf: Shelf, open: Original, archive: Download, outline: Outline, winners: Winners, tableau: Tableau,
 *   export: Download, typology: Typology, locality: Locality, compare: Comparison, table: Table, check: {problems: Problem[]}}} Answers
 */

/**
 * An analysis with the user's changes.
 * @typedef {object} Workspace
 * @property {string} id That of its original, or "own:" and a random name.
 * @property {string} title
 * @property {string} version That of the original when it was opened.
 * @property {TextFile[]} files The grammar comes first.
 * @property {boolean} edited Whether the files have been changed here.
 * @property {string} ranking Empty for the grammar's own.
 * @property {string | null} declared The grammar's own ranking when it was last seen.
 * @property {string[]} inputs
 * @property {string[]} listed The inputs that came with the original.
 * @property {number} selected An index into the inputs.
 * @property {number | null} epenthesis
 */

/**
 * What the parts of the page share.
 * @typedef {object} Bench
 * @property {Workspace} work
 * @property {Problem[]} problems Those of the files and the ranking, with the warnings last.
 * @property {(changes: Partial<Workspace>) => void} change Saves, and brings the page up to date.
 * @property {(files: TextFile[]) => void} edit Is change for the files, with a pause for more typing.
 * @property {(index: number) => void} select Turns to an input.
 * @property {() => void} redraw Draws the view again.
 * @property {(problem: Problem) => void} reveal Shows a problem's line in the editor.
 */

/**
 * @typedef {object} View
 * @property {string} id
 * @property {string} title
 * @property {boolean} [needsInput]
 * @property {(bench: Bench, signal: AbortSignal, show: (...nodes: import('./dom.js').Child[]) => void) => Promise<void>} draw
 *   Show fills the page, unless a newer drawing has begun.
 */

export {};
