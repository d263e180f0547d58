// The twin of objects.gtfl, with classes.
'use strict';

function makeRandom(state) {
  return limit => (state = state * 48271 % 2147483647) % limit;
}

const mix = (total, number) => (total * 31 + Math.abs(number)) % 1000000007;

function mixText(total, line) {
  for (let i = 0; i < line.length; i++) total = mix(total, line.charCodeAt(i));
  return total;
}

const [SEND, SCRAP, SHIP, ALARM] = [0, 1, 2, 3];
const nothing = Object.freeze([]);
const event = (kind, number, part) => ({ kind, number, part });

class Source {
  made = 0;
  constructor(random, target, period) { Object.assign(this, { random, target, period }); }
  tick(now) {
    if (now % this.period !== 0) return nothing;
    this.made++;
    return [event(SEND, this.target, { born: now, weight: 10 + this.random(90), quality: 100 })];
  }
  receive(now, part) { return [event(SCRAP, 0, part)]; }
  describe() { return `source made ${this.made}`; }
}

class Machine {
  waiting = [];
  readyAt = 0;
  wear = 0;
  constructor(random, id, target, duration) { Object.assign(this, { random, id, target, duration }); }
  tick(now) {
    if (this.waiting.length === 0 || now < this.readyAt) return nothing;
    const part = this.waiting.pop();
    this.wear += this.random(5);
    this.readyAt = now + this.duration;
    part.quality -= this.random(12);
    const sent = event(SEND, this.target, part);
    if (this.wear <= 200) return [sent];
    this.wear = 0;
    this.readyAt = now + 10;
    return [event(ALARM, this.id, null), sent];
  }
  receive(now, part) {
    if (this.waiting.length >= 6) return [event(SCRAP, 0, part)];
    this.waiting.push(part);
    return nothing;
  }
  describe() { return `machine holds ${this.waiting.length}, worn ${this.wear}`; }
}

class Router {
  turn = 0;
  constructor(targets) { this.targets = targets; }
  tick() { return nothing; }
  receive(now, part) {
    this.turn = (this.turn + 1) % this.targets.length;
    return [event(SEND, this.targets[this.turn], part)];
  }
  describe() { return `router at ${this.turn}`; }
}

class Inspector {
  refused = 0;
  constructor(accepts, passed, failed) { Object.assign(this, { accepts, passed, failed }); }
  tick() { return nothing; }
  receive(now, part) {
    if (this.accepts(part)) return [event(SEND, this.passed, part)];
    this.refused++;
    if (part.weight < 30) return [event(SCRAP, 0, part)];
    return [event(SEND, this.failed, { born: part.born, weight: part.weight - 10, quality: 100 })];
  }
  describe() { return `inspector refused ${this.refused}`; }
}

class Packer {
  box = [];
  load = 0;
  constructor(capacity) { this.capacity = capacity; }
  flush(now) {
    const events = this.box.map(part => event(SHIP, now - part.born, part));
    this.box = [];
    this.load = 0;
    return events;
  }
  tick(now) { return now % 50 === 0 ? this.flush(now) : nothing; }
  receive(now, part) {
    this.box.push(part);
    this.load += part.weight;
    return this.load >= this.capacity ? this.flush(now) : nothing;
  }
  describe() { return `packer holds ${this.load}`; }
}

class Metered {
  seen = 0;
  constructor(id, inner) { Object.assign(this, { id, inner }); }
  tick(now) { return this.inner.tick(now); }
  receive(now, part) {
    const events = this.inner.receive(now, part);
    return ++this.seen % 100 === 0 ? [event(ALARM, this.id, null), ...events] : events;
  }
  describe() { return `${this.inner.describe()} of ${this.seen}`; }
}

function addLine(random, stations) {
  const first = stations.length, standard = 90 + random(5);
  stations.push(new Source(random, first + 1, 1 + random(3)), new Router([first + 2, first + 3, first + 4]));
  for (let i = 2; i <= 4; i++) {
    const machine = new Machine(random, first + i, first + 5, 2 + random(4));
    stations.push(i === 2 ? new Metered(first + i, machine) : machine);
  }
  stations.push(new Inspector(part => part.quality >= standard, first + 6, first + 1));
  stations.push(new Metered(first + 6, new Packer(300 + random(300))));
}

class Accountant {
  shipped = 0;
  lost = 0;
  notify({ kind, part }) {
    if (kind === SHIP) this.shipped += part.weight;
    else if (kind === SCRAP) this.lost += part.weight;
  }
  summary() { return `shipped ${this.shipped}, lost ${this.lost}`; }
}

class Timekeeper {
  buckets = new Array(16).fill(0);
  notify({ kind, number }) { if (kind === SHIP) this.buckets[Math.min(15, number >> 2)]++; }
  summary() { return `delays ${this.buckets.reduce(mix, 0)}`; }
}

class Watchman {
  trace = 0;
  notify({ kind, number }) { if (kind === ALARM) this.trace = mix(this.trace, number); }
  summary() { return `alarms ${this.trace}`; }
}

function simulate(stations, observers, ticks) {
  let handled = 0;
  function dispatch(now, events) {
    if (events === nothing) return;
    for (const next of events) {
      handled++;
      if (next.kind === SEND) dispatch(now, stations[next.number].receive(now, next.part));
      else for (const observer of observers) observer.notify(next);
    }
  }
  for (let now = 1; now <= ticks; now++)
    for (const station of stations) dispatch(now, station.tick(now));
  return handled;
}

function main(ticks) {
  const random = makeRandom(77), stations = [];
  for (let line = 0; line < 100; line++) addLine(random, stations);
  const observers = [new Accountant(), new Timekeeper(), new Watchman()];
  console.log(`events ${simulate(stations, observers, ticks)}`);
  for (const observer of observers) console.log(observer.summary());
  console.log(`stations ${stations.reduce((total, station) => mixText(total, station.describe()), 0)}`);
}

main(Number(require('fs').readFileSync(0, 'utf8')));
