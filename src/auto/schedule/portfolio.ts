/** Several methods take turns on each part of a problem. Turns are measured in work, so one thread alone is deterministic. */
import type { Cnf } from '../../../encodings/cnf.js';
import { parameters } from '../../base/parameters.js';
import { Random } from '../../base/random.js';
import type { SatSolver } from '../../base/solver.js';
import { IDLE, type Task } from '../../optimise/task.js';
import type { Stats } from '../../search/findings.js';
import { Cadical, loadCadical } from '../../solvers/cadical.js';
import { type Board, type MethodName, type Part, type Subtrees, TALLIED } from './board.js';
import { MeteredCadical } from './metered.js';
import { type Fading, Share } from './share.js';
import type { CadicalModule, SolverOptions } from 'cadical-wasm';

const P = parameters.schedule;

export type Start<Data> = (data: Data, part: Part, tools: Tools) => Task;

export interface Method<Data> {
  name: MethodName;
  /** The second thread's methods start later, so that an easy problem does not pay for them; alone, the first runs all. */
  thread: 'first' | 'second';
  /** Whether `every` thread runs it too, or each `alternate` one. The copies share a tree's subtrees, or differ by seed. */
  more?: 'every' | 'alternate';
  /** The work that its thread does before it starts, if anything else is left to do. */
  delay?(parts: readonly Data[]): number;
  /** The work that each other method does on a part before this one's first turn there. */
  lag?(): number;
  /** Set where it takes its turns through `pause`. No round ends while it runs, so all the others start with it. */
  blocks?: boolean;
  applies(data: Data): boolean;
  /** Whether its weight holds on this part, as it does by default. Elsewhere it is 1. */
  favoured?(data: Data): boolean;
  /** Whether it is all but sure to settle this part first. */
  leads?(data: Data): boolean;
  /** Absent where a long time without success says nothing against it. */
  fading?(data: Data): Fading;
  usesSat?: boolean;
  /** Loads what else it needs. */
  load(): Start<Data> | Promise<Start<Data>>;
}

interface Metered {
  cnf: Cnf;
  solver: Pick<SatSolver, 'stats' | 'dispose'>;
}

export interface Tools {
  random: Random;
  maxClauses: number;
  /** Adds a solver of the method's own to the run's statistics. */
  meter(solver: Metered): void;
  cadical(options?: SolverOptions): MeteredCadical;
  /** For the one method that splits this part's tree. */
  subtrees(round: number): Subtrees;
  /** A `yield` for code that is called back and cannot return. True if the method should end. */
  pause(work: number): boolean;
  /** Tells the scheduler of an attempt that came to nothing. */
  setback(): void;
}

export interface PortfolioContext {
  seed: number;
  maxClauses: number;
  /** Polled often, inside CaDiCaL too: true means that the search is over. */
  over(): boolean;
}

interface Entry {
  name: MethodName;
  task?: Task;
  part: Part;
  share: Share;
  /** Work that it may still do; below 0 after a step that took more than its turn. */
  credit: number;
  running: boolean;
  solvers: Metered[];
}

export class Portfolio<Data> {
  /** All that has been charged so far. */
  work: number = 0;
  #entries: Entry[] = [];
  /** By the work at which they are due. */
  #waiting: { method: Method<Data>; due: number }[] = [];
  #started: number = 0;
  #turn: number = P.firstTurn;
  #leaders: Method<Data>[] = [];
  /** Whose time is running, and since when. */
  #clock: { name?: MethodName; since: number } = { since: 0 };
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
    this.#leaders.push(...methods.filter(({ leads }) => leads));
    this.#waiting.sort((a, b) => a.due - b.due);
  }

  /** Starts the methods that are due, and gives every method a turn on every open part. */
  async round(): Promise<void> {
    while (this.#waiting.length > 0 && (this.#waiting[0].due <= this.work || this.#entries.length === 0)) {
      const { method } = this.#waiting.shift()!;
      await this.#start(method);
      this.#timeFor(undefined);
      if (method.blocks) for (const other of this.#waiting) other.due = this.work;
    }
    const idle = this.#takeTurns();
    if (!idle || this.context.over()) return;
    if (this.#waiting.length > 0) this.#waiting[0].due = this.work;
    else this.board.waitForChange();
  }

  /** CaDiCaL's counts over all the formulas so far, in the order of TALLIED. */
  tally(): number[] {
    return this.#entries.flatMap(({ solvers }) => solvers).reduce(plusCounts, this.#ended);
  }

  dismiss(): void {
    for (const entry of this.#entries) this.#end(entry);
    this.#entries = [];
  }

  async #start(method: Method<Data>): Promise<void> {
    const { seed, maxClauses, over } = this.context;
    const { name } = method;
    let start: Start<Data> | undefined;
    for (const [index, data] of this.parts.entries()) {
      if (!method.applies(data) || this.board.part(index).settled()) continue;
      this.#timeFor(name);
      if (method.usesSat) this.#wasm ??= await loadCadical();
      start ??= await method.load();
      const isLed = (): boolean => !method.leads && this.#leaders.some(({ leads }) => leads!(data));
      const weight = method.favoured?.(data) === false ? 1 : parameters.weight[name];
      const share = new Share(weight, method.fading?.(data), isLed);
      const part = this.board.part(index, name, () => share.succeed());
      const entry: Entry = { name, part, share, credit: -(method.lag?.() ?? 0), running: false, solvers: [] };
      const stopped = (): boolean => over() || part.settled();
      entry.task = start(data, part, {
        random: new Random(seed + this.#started++),
        maxClauses,
        cadical: (options) => {
          const solver = new Cadical(this.#wasm!, { seed, manyCalls: true, stopped }, options);
          const metered = new MeteredCadical(solver, maxClauses);
          entry.solvers.push(metered);
          return metered;
        },
        meter: (solver) => void entry.solvers.push(solver),
        subtrees: (round) => this.board.subtrees(index, round),
        pause: (work) => {
          this.#charge(entry, work);
          for (; entry.credit <= 0 && !stopped(); entry.credit += this.#turn) this.#takeTurns();
          this.#timeFor(name);
          return stopped();
        },
        setback: () => void share.setbacks++,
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
      this.#timeFor(entry.name);
      for (entry.credit += this.#turn; entry.task && entry.credit > 0 && !this.context.over();) {
        const step = entry.part.settled() ? undefined : entry.task.next();
        if (!step || step.done) this.#end(entry);
        else if (step.value === IDLE) entry.credit = 0;
        else this.#charge(entry, step.value);
      }
      entry.running = false;
      idle &&= entry.task !== undefined;
    }
    this.#timeFor(undefined);
    this.#entries = this.#entries.filter(({ task }) => task);
    this.#turn = Math.min(2 * this.#turn, P.longestTurn);
    return idle && this.work === before;
  }

  #charge(entry: Entry, work: number): void {
    const charge = entry.share.charge(work);
    entry.credit -= charge;
    this.work += charge;
  }

  #timeFor(name: MethodName | undefined): void {
    const now = performance.now();
    if (this.#clock.name) this.board.spend(this.#clock.name, now - this.#clock.since);
    this.#clock = { name, since: now };
  }

  #end(entry: Entry): void {
    this.#ended = entry.solvers.reduce(plusCounts, this.#ended);
    for (const { solver } of entry.solvers) solver.dispose();
    entry.solvers = [];
    entry.task = undefined;
  }
}

function plusCounts(totals: number[], { cnf, solver }: Metered): number[] {
  const counts: Partial<Stats> = { variables: cnf.variables, clauses: cnf.clauses, ...solver.stats() };
  return TALLIED.map((key, i) => totals[i] + counts[key]!);
}
