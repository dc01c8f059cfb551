/**
 * Several methods take turns on each part of a problem. A method is a generator that yields the work it has done, in
 * units near a microsecond. Turns are measured in that work and never by the clock, so one thread alone is deterministic.
 */
import type { CadicalModule, SolverOptions } from 'cadical-wasm';
import { Random } from '../../base/random.js';
import type { Stats } from '../../search/findings.js';
import { Cadical, loadCadical } from '../../solvers/cadical.js';
import { type Board, type Part, TALLIED, type Tickets } from './board.js';
import { Oracle } from './oracle.js';

export type Task = Generator<number, void>;

/** What a method yields while it waits for another. */
export const IDLE = -1;

export type Start<Data> = (data: Data, part: Part, tools: Tools) => Task;

export interface Method<Data> {
  /** The second thread's methods start later, so that an easy problem does not pay for them; alone, the first runs all. */
  thread: 'first' | 'second';
  /** Whether `every` thread runs it too, or each `alternate` one. The copies share a tree by tickets, or differ by seed. */
  more?: 'every' | 'alternate';
  /** The work that its thread does before it starts, if anything else is left to do. */
  delay?(parts: readonly Data[]): number;
  /** Set where it takes its turns through `pause`. No round ends while it runs, so all the others start with it. */
  blocks?: boolean;
  applies(data: Data): boolean;
  usesSat: boolean;
  /** Loads what else it needs. */
  load(): Start<Data> | Promise<Start<Data>>;
}

export interface Tools {
  random: Random;
  maxClauses: number;
  oracle(options?: SolverOptions): Oracle;
  /** For the one method that splits this part's tree. */
  tickets(round: number): Tickets;
  /** A `yield` for code that is called back and cannot return. True if the method should end. */
  pause(work: number): boolean;
}

export interface PortfolioContext {
  seed: number;
  maxClauses: number;
  /** Polled often, inside CaDiCaL too: true means that the search is over. */
  over(): boolean;
}

/** In work. Turns start short, so that every method gets to see an easy problem, and double up to the longest. */
const TURN = { first: 500, longest: 30_000 } as const;

interface Entry {
  task?: Task;
  part: Part;
  /** Work that it may still do; below 0 after a step that took more than its turn. */
  credit: number;
  running: boolean;
  oracles: Oracle[];
}

export class Portfolio<Data> {
  /** All the work done so far. */
  work: number = 0;
  #entries: Entry[] = [];
  /** By the work at which they are due. */
  #waiting: { method: Method<Data>; due: number }[] = [];
  #started: number = 0;
  #turn: number = TURN.first;
  #wasm?: CadicalModule;
  #ended: number[] = TALLIED.map(() => 0);

  constructor(
    private readonly board: Board,
    private readonly parts: readonly Data[],
    private readonly context: PortfolioContext,
  ) {}

  get busy(): boolean {
    return this.#entries.length + this.#waiting.length > 0;
  }

  enrol(methods: readonly Method<Data>[]): void {
    for (const method of methods) this.#waiting.push({ method, due: this.work + (method.delay?.(this.parts) ?? 0) });
    this.#waiting.sort((a, b) => a.due - b.due);
  }

  /** Starts the methods that are due, and gives every method a turn on every open part. */
  async round(): Promise<void> {
    while (this.#waiting.length > 0 && (this.#waiting[0].due <= this.work || this.#entries.length === 0)) {
      const { method } = this.#waiting.shift()!;
      await this.#start(method);
      if (method.blocks) for (const other of this.#waiting) other.due = this.work;
    }
    const idle = this.#takeTurns();
    if (!idle || this.context.over()) return;
    if (this.#waiting.length > 0) this.#waiting[0].due = this.work;
    else this.board.waitForChange();
  }

  /** CaDiCaL's counts over all the formulas so far, in the order of TALLIED. */
  tally(): number[] {
    return this.#entries.flatMap(({ oracles }) => oracles).reduce(plusCounts, this.#ended);
  }

  dismiss(): void {
    for (const entry of this.#entries) this.#end(entry);
    this.#entries = [];
  }

  async #start(method: Method<Data>): Promise<void> {
    const { seed, maxClauses, over } = this.context;
    let start: Start<Data> | undefined;
    for (const [index, data] of this.parts.entries()) {
      const part = method.applies(data) && this.board.part(index);
      if (!part || part.settled()) continue;
      if (method.usesSat) this.#wasm ??= await loadCadical();
      start ??= await method.load();
      const entry: Entry = { part, credit: 0, running: false, oracles: [] };
      const stopped = (): boolean => over() || part.settled();
      entry.task = start(data, part, {
        random: new Random(seed + this.#started++),
        maxClauses,
        oracle: (options) => {
          const solver = new Cadical(this.#wasm!, { seed, manyCalls: true, stopped }, options);
          entry.oracles.push(new Oracle(solver, maxClauses));
          return entry.oracles.at(-1)!;
        },
        tickets: (round) => this.board.tickets(index, round),
        pause: (work) => {
          this.#charge(entry, work);
          for (; entry.credit <= 0 && !stopped(); entry.credit += this.#turn) this.#takeTurns();
          return stopped();
        },
      });
      this.#entries.push(entry);
    }
  }

  /** True if all the methods are waiting. */
  #takeTurns(): boolean {
    const before = this.work;
    let idle = true;
    for (const entry of this.#entries) {
      if (entry.running || !entry.task) continue;
      idle &&= entry.credit >= 0;
      entry.running = true;
      for (entry.credit += this.#turn; entry.task && entry.credit > 0 && !this.context.over();) {
        const step = entry.part.settled() ? undefined : entry.task.next();
        if (!step || step.done) this.#end(entry);
        else if (step.value === IDLE) entry.credit = 0;
        else this.#charge(entry, step.value);
      }
      entry.running = false;
      idle &&= entry.task !== undefined;
    }
    this.#entries = this.#entries.filter(({ task }) => task);
    this.#turn = Math.min(2 * this.#turn, TURN.longest);
    return idle && this.work === before;
  }

  #charge(entry: Entry, work: number): void {
    entry.credit -= work;
    this.work += work;
  }

  #end(entry: Entry): void {
    this.#ended = entry.oracles.reduce(plusCounts, this.#ended);
    for (const { solver } of entry.oracles) solver.dispose();
    entry.oracles = [];
    entry.task = undefined;
  }
}

function plusCounts(totals: number[], { cnf, solver }: Oracle): number[] {
  const counts: Partial<Stats> = { variables: cnf.variables, clauses: cnf.clauses, ...solver.stats() };
  return TALLIED.map((key, i) => totals[i] + counts[key]!);
}

/** Runs the tasks as one, always the one that has done least, until all have ended. */
export function* together(...tasks: Task[]): Task {
  const running = tasks.map((task) => ({ task, work: 0 }));
  while (running.length > 0) {
    const next = running.reduce((a, b) => (b.work < a.work ? b : a));
    const step = next.task.next();
    if (step.done) running.splice(running.indexOf(next), 1);
    else {
      next.work += step.value;
      yield step.value;
    }
  }
}
