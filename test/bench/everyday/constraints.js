// The twin of constraints.gtfl. A conflict is a result of false, since exceptions are slow here.
'use strict';

function generator(seed) {
  let state = seed;
  return bound => {
    state = state * 48271 % 2147483647;
    return (state | 0) % bound;
  };
}

const mix = (checksum, value) => (checksum * 31 + value) % 1000000007;

const NODE_LIMIT = 400;

const between = (low, high) =>
  low > high || high < 0 ? 0 : (2 << Math.min(high, 15)) - (1 << Math.min(Math.max(low, 0), 16));
const isSingle = domain => (domain & (domain - 1)) === 0;
const highest = domain => 31 - Math.clz32(domain);
const lowest = domain => highest(domain & -domain);

function count(domain) {
  let bits = 0;
  for (; domain !== 0; domain &= domain - 1) bits++;
  return bits;
}

class Constraint {
  constructor(variables) {
    this.variables = variables;
    this.queued = false;
  }
}

class Differ extends Constraint {
  constructor(a, b, offset) {
    super([a, b]);
    this.offset = offset;
  }

  revise(solver) {
    const a = this.variables[0], b = this.variables[1];
    return (!isSingle(b.domain) || solver.exclude(a, lowest(b.domain) + this.offset)) &&
      (!isSingle(a.domain) || solver.exclude(b, lowest(a.domain) - this.offset));
  }
}

class Less extends Constraint {
  revise(solver) {
    const a = this.variables[0], b = this.variables[1];
    return solver.restrict(a, between(0, highest(b.domain) - 1)) &&
      solver.restrict(b, between(lowest(a.domain) + 1, 15));
  }
}

class Distinct extends Constraint {
  revise(solver) {
    let taken = 0;
    for (const { domain } of this.variables) {
      if (!isSingle(domain)) continue;
      if (taken & domain) return false;
      taken |= domain;
    }
    return this.variables.every(variable => isSingle(variable.domain) || solver.restrict(variable, ~taken));
  }
}

class Sum extends Constraint {
  constructor(variables, total) {
    super(variables);
    this.total = total;
  }

  revise(solver) {
    let low = this.total, high = this.total;
    for (const { domain } of this.variables) {
      low -= highest(domain);
      high -= lowest(domain);
    }
    return this.variables.every(variable =>
      solver.restrict(variable, between(low + highest(variable.domain), high + lowest(variable.domain))));
  }
}

class Solver {
  constructor() {
    this.variables = [];
    this.pending = [];
    this.trail = [];
    this.nodes = this.conflicts = this.solutions = this.checksum = 0;
  }

  newVariables(size, low, high) {
    const variables = Array.from({ length: size }, () => ({ domain: between(low, high), watchers: [] }));
    this.variables.push(...variables);
    return variables;
  }

  wake(constraint) {
    if (constraint.queued) return;
    constraint.queued = true;
    this.pending.push(constraint);
  }

  post(constraint) {
    for (const variable of constraint.variables) variable.watchers.push(constraint);
    this.wake(constraint);
  }

  restrict(variable, allowed) {
    const before = variable.domain, after = before & allowed;
    if (after === 0) return false;
    if (after !== before) {
      this.trail.push({ variable, domain: before });
      variable.domain = after;
      for (const constraint of variable.watchers) this.wake(constraint);
    }
    return true;
  }

  exclude(variable, value) { return value < 0 || this.restrict(variable, ~(1 << value)); }

  isConsistent() {
    let consistent = true;
    while (this.pending.length > 0) {
      const constraint = this.pending.pop();
      constraint.queued = false;
      consistent &&= constraint.revise(this);
    }
    if (!consistent) this.conflicts++;
    return consistent;
  }

  undo(mark) {
    while (this.trail.length > mark) {
      const { variable, domain } = this.trail.pop();
      variable.domain = domain;
    }
  }

  choose() {
    let best = null, fewest = 17;
    for (const variable of this.variables) {
      const options = count(variable.domain);
      if (options > 1 && options < fewest) {
        best = variable;
        fewest = options;
      }
    }
    return best;
  }

  search() {
    const variable = this.choose();
    if (!variable) {
      this.solutions++;
      this.checksum = this.variables.reduce((sum, { domain }) => mix(sum, domain), this.checksum);
      return;
    }
    for (let untried = variable.domain; untried !== 0 && this.nodes < NODE_LIMIT; untried &= untried - 1) {
      const mark = this.trail.length;
      this.nodes++;
      this.restrict(variable, untried & -untried);
      if (this.isConsistent()) this.search();
      this.undo(mark);
    }
  }
}

function shuffled(random, size) {
  const items = Array.from({ length: size }, (_, i) => i);
  for (let i = size - 1; i > 0; i--) {
    const j = random(i + 1);
    [items[i], items[j]] = [items[j], items[i]];
  }
  return items;
}

function latinSquare(random, solver) {
  const size = 9, rows = shuffled(random, size), columns = shuffled(random, size);
  const hidden = (row, column) => 1 + (rows[row] + columns[column]) % size;
  const cells = rows.map(() => solver.newVariables(size, 1, size));
  for (let i = 0; i < size; i++) {
    solver.post(new Distinct(cells[i]));
    solver.post(new Distinct(cells.map(row => row[i])));
  }
  for (let row = 0; row < size; row++) {
    for (let i = 0; i < size; i += 3)
      solver.post(new Sum(cells[row].slice(i, i + 3), hidden(row, i) + hidden(row, i + 1) + hidden(row, i + 2)));
  }
  for (let clue = 0; clue < 30; clue++) {
    const row = random(size - 1), column = random(size);
    const upper = cells[row][column], lower = cells[row + 1][column];
    solver.post(new Less(hidden(row, column) < hidden(row + 1, column) ? [upper, lower] : [lower, upper]));
  }
}

function colouring(random, solver) {
  const size = 60, regions = solver.newVariables(size, 0, 3);
  for (let border = 0; border < 240; border++) {
    const a = random(size), b = random(size);
    if (a !== b) solver.post(new Differ(regions[a], regions[b], 0));
  }
}

function queens(random, solver) {
  const size = 8 + random(5), columns = solver.newVariables(size, 0, size - 1);
  solver.post(new Distinct(columns));
  for (let a = 0; a < size; a++) {
    for (let b = a + 1; b < size; b++) {
      solver.post(new Differ(columns[a], columns[b], b - a));
      solver.post(new Differ(columns[a], columns[b], a - b));
    }
  }
}

function main(rounds) {
  const random = generator(2024);
  for (const [name, build] of [['latin squares', latinSquare], ['colourings', colouring], ['queens', queens]]) {
    let nodes = 0, conflicts = 0, solutions = 0, checksum = 0;
    for (let round = 0; round < rounds; round++) {
      const solver = new Solver();
      build(random, solver);
      if (solver.isConsistent()) solver.search();
      nodes += solver.nodes;
      conflicts += solver.conflicts;
      solutions += solver.solutions;
      checksum = mix(checksum, solver.checksum);
    }
    console.log(`${name}: ${nodes} nodes, ${conflicts} conflicts, ${solutions} solutions, checksum ${checksum}`);
  }
}

main(Number(require('fs').readFileSync(0, 'utf8')));
