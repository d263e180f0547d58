// The twin of scheduler.gtfl.
'use strict';

function generator(seed) {
  let state = seed;
  return bound => {
    state = state * 48271 % 2147483647;
    return (state | 0) % bound;
  };
}

const mix = (checksum, value) => (checksum * 31 + value) % 1000000007;

// A binary heap of entries, in the order of `precedes`.
class Heap {
  constructor(precedes) {
    this.entries = [];
    this.precedes = precedes;
  }

  get size() { return this.entries.length; }

  push(entry) {
    const entries = this.entries;
    let gap = entries.length;
    while (gap > 0 && this.precedes(entry, entries[(gap - 1) >> 1])) {
      entries[gap] = entries[(gap - 1) >> 1];
      gap = (gap - 1) >> 1;
    }
    entries[gap] = entry;
  }

  pop() {
    const entries = this.entries, first = entries[0], last = entries.pop(), size = entries.length;
    if (size === 0) return first;
    let gap = 0;
    for (let child = 1; child < size; child = 2 * gap + 1) {
      if (child + 1 < size && this.precedes(entries[child + 1], entries[child])) child++;
      if (!this.precedes(entries[child], last)) break;
      entries[gap] = entries[child];
      gap = child;
    }
    entries[gap] = last;
    return first;
  }
}

const STATIONS = 12, CUSTOMERS = 200, QUEUE_LIMIT = 60;
const ARRIVAL = 0, FINISH = 1, BREAKDOWN = 2, REPAIR = 3, INSPECTION = 4;
const IDLE = 0, WORKING = 1, BROKEN = 2;

const earlier = (a, b) => a.time < b.time || (a.time === b.time && a.order < b.order);
const moreUrgent = (a, b) => (a.priority - b.priority || a.due - b.due || a.order - b.order) < 0;

class Shop {
  constructor(jobCount) {
    this.random = generator(2024);
    this.stations = Array.from({ length: STATIONS }, (_, index) => this.newStation(index));
    this.customers = Array.from({ length: CUSTOMERS }, (_, index) => `customer-${index}`);
    this.events = new Heap(earlier);
    this.order = this.now = this.inProgress = this.rejected = this.backlog = 0;
    this.toCome = jobCount;
    this.finished = [];
    this.accounts = new Map();
  }

  newStation(station) {
    const machines = Array.from({ length: 3 + station % 3 }, () => (
      { station, speed: 80 + this.random(50), status: IDLE, job: null, since: 0, run: 0, busy: 0, failures: 0 }));
    return { machines, waiting: new Heap(moreUrgent), longestQueue: 0 };
  }

  schedule(delay, kind, machine = null, run = 0) {
    this.events.push({ time: this.now + delay, order: this.order++, kind, machine, run });
  }

  get isOpen() { return this.toCome > 0 || this.inProgress > 0; }

  newJob() {
    const route = [];
    for (let steps = 2 + this.random(5); steps > 0; steps--) {
      const station = this.random(STATIONS);
      route.push({ station, work: 20 + this.random(60 + 40 * (station % 3)) });
    }
    const work = route.reduce((total, step) => total + step.work, 0);
    return {
      customer: this.customers[this.random(CUSTOMERS)], priority: this.random(3), released: this.now,
      due: this.now + 3 * work, route, step: 0, queuedAt: 0, waited: 0, order: 0,
    };
  }

  start(machine, job) {
    job.waited += this.now - job.queuedAt;
    machine.status = WORKING;
    machine.job = job;
    machine.since = this.now;
    this.schedule(job.route[job.step].work * 100 / machine.speed | 0, FINISH, machine, machine.run);
  }

  takeNext(machine) {
    machine.status = IDLE;
    const { waiting } = this.stations[machine.station];
    if (waiting.size > 0) this.start(machine, waiting.pop());
  }

  enqueue(station, job) {
    job.queuedAt = this.now;
    const machine = station.machines.find(machine => machine.status === IDLE);
    if (machine) return this.start(machine, job);
    job.order = this.order++;
    station.waiting.push(job);
    station.longestQueue = Math.max(station.longestQueue, station.waiting.size);
  }

  deliver(job) {
    let account = this.accounts.get(job.customer);
    if (!account) this.accounts.set(job.customer, account = { name: job.customer, jobs: 0, lateness: 0 });
    account.jobs++;
    account.lateness += Math.max(0, this.now - job.due);
    this.inProgress--;
    this.finished.push({ priority: job.priority, flow: this.now - job.released, waited: job.waited });
  }

  forward(job) {
    if (job.step === job.route.length) this.deliver(job);
    else this.enqueue(this.stations[job.route[job.step].station], job);
  }

  onArrival() {
    const job = this.newJob();
    if (--this.toCome > 0) this.schedule(1 + this.random(13), ARRIVAL);
    if (job.route.some(step => this.stations[step.station].waiting.size >= QUEUE_LIMIT)) {
      this.rejected++;
    } else {
      this.inProgress++;
      this.forward(job);
    }
  }

  onFinish(machine) {
    const { job } = machine;
    machine.busy += this.now - machine.since;
    if (this.random(25) !== 0) job.step++;
    this.takeNext(machine);
    this.forward(job);
  }

  onBreakdown(machine) {
    const before = machine.status;
    machine.status = BROKEN;
    machine.run++;
    machine.failures++;
    this.schedule(50 + this.random(400), REPAIR, machine);
    if (before === WORKING) this.forward(machine.job);
  }

  planBreakdown(machine) { this.schedule(2000 + this.random(8000), BREAKDOWN, machine); }

  onRepair(machine) {
    this.takeNext(machine);
    if (this.isOpen) this.planBreakdown(machine);
  }

  onInspection() {
    this.backlog = mix(this.backlog, this.stations.reduce((total, station) => total + station.waiting.size, 0));
    if (this.isOpen) this.schedule(500, INSPECTION);
  }

  simulate() {
    let handled = 0;
    for (; this.events.size > 0; handled++) {
      const { time, kind, machine, run } = this.events.pop();
      this.now = time;
      switch (kind) {
        case ARRIVAL: this.onArrival(); break;
        case FINISH: if (run === machine.run) this.onFinish(machine); break;
        case BREAKDOWN: this.onBreakdown(machine); break;
        case REPAIR: this.onRepair(machine); break;
        case INSPECTION: this.onInspection(); break;
      }
    }
    return handled;
  }
}

function report(shop) {
  for (let priority = 0; priority < 3; priority++) {
    const jobs = shop.finished.filter(job => job.priority === priority);
    const waited = jobs.reduce((total, job) => total + job.waited, 0);
    const slowest = jobs.reduce((worst, job) => Math.max(worst, job.flow), 0);
    console.log(`priority ${priority}: ${jobs.length} jobs, waited ${waited}, slowest ${slowest}`);
  }
  let checksum = 0;
  for (const station of shop.stations) {
    checksum = mix(checksum, station.longestQueue);
    for (const machine of station.machines) checksum = mix(mix(checksum, machine.busy), machine.failures);
  }
  console.log(`stations ${checksum}, backlog ${shop.backlog}`);
  const worst = [...shop.accounts.values()].reduce((a, b) =>
    b.lateness > a.lateness || (b.lateness === a.lateness && b.name > a.name) ? b : a);
  console.log(`worst served: ${worst.name}, ${worst.jobs} jobs, late by ${worst.lateness}`);
}

function main(jobCount) {
  const shop = new Shop(jobCount);
  shop.schedule(0, ARRIVAL);
  shop.schedule(500, INSPECTION);
  for (const station of shop.stations) station.machines.forEach(machine => shop.planBreakdown(machine));
  const handled = shop.simulate();
  console.log(`${handled} events until ${shop.now}, ${shop.rejected} rejected`);
  report(shop);
}

main(Number(require('fs').readFileSync(0, 'utf8')));
