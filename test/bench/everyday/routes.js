// The twin of routes.gtfl. A Map cannot be keyed by a pair, so the two numbers are packed into one.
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

const TRIPS = 240, DEPOTS = 6, CLOSURE_ROUNDS = 4;
const STREET = 0, AVENUE = 1, MOTORWAY = 2, PACES = [12, 7, 4];

const pack = (a, b) => a << 15 | b;
const cheaper = (a, b) => a.cost < b.cost || (a.cost === b.cost && a.order < b.order);
const travelTime = road => road.metres * (PACES[road.kind] + road.load) / 10 | 0;

class Junction {
  constructor(x, y) {
    this.x = x;
    this.y = y;
    this.roads = [];
    this.seen = this.cost = 0;
    this.via = null;
  }

  addRoad(target, kind, metres) { this.roads.push({ source: this, target, kind, metres, load: 0, open: true }); }

  reach(search, cost, via) {
    this.seen = search;
    this.cost = cost;
    this.via = via;
  }

  path() {
    const roads = [];
    for (let road = this.via; road; road = road.source.via) roads.push(road);
    return roads.reverse();
  }
}

class City {
  constructor(side, random) {
    this.side = side;
    this.random = random;
    this.places = new Map();
    this.junctions = [];
    this.searches = 0;
  }

  junctionAt(x, y) {
    let junction = this.places.get(pack(x, y));
    if (!junction) {
      this.places.set(pack(x, y), junction = new Junction(x, y));
      this.junctions.push(junction);
    }
    return junction;
  }

  connect(x1, y1, x2, y2, kind, metres) {
    const a = this.junctionAt(x1, y1), b = this.junctionAt(x2, y2);
    a.addRoad(b, kind, metres);
    b.addRoad(a, kind, metres);
  }

  layBlock(x1, y1, x2, y2, line) {
    if (line % 8 === 0) this.connect(x1, y1, x2, y2, AVENUE, 80 + this.random(40));
    else if (this.random(10) < 8) this.connect(x1, y1, x2, y2, STREET, 60 + this.random(90));
  }

  layStreets() {
    for (let y = 0; y < this.side; y++) {
      for (let x = 0; x < this.side; x++) {
        if (x + 1 < this.side) this.layBlock(x, y, x + 1, y, y);
        if (y + 1 < this.side) this.layBlock(x, y, x, y + 1, x);
      }
    }
  }

  near(reach, value) { return Math.max(0, Math.min(this.side - 1, value + this.random(2 * reach + 1) - reach)); }

  randomJunction() { return this.junctions[this.random(this.junctions.length)]; }

  layMotorways() {
    for (let left = Math.floor(this.side * this.side / 400); left > 0; left--) {
      const start = this.randomJunction(), x = this.near(20, start.x), y = this.near(20, start.y);
      const blocks = Math.abs(start.x - x) + Math.abs(start.y - y);
      if (blocks > 0) this.connect(start.x, start.y, x, y, MOTORWAY, 90 * blocks);
    }
  }

  quickest(start, goal) {
    const search = ++this.searches, frontier = new Heap(cheaper);
    let order = 0;
    start.reach(search, 0, null);
    frontier.push({ cost: 0, order: order++, junction: start });
    while (frontier.size > 0) {
      const { cost, junction } = frontier.pop();
      if (cost > junction.cost) continue;
      if (junction === goal) return junction.path();
      for (const road of junction.roads) {
        const next = road.target, total = cost + travelTime(road);
        if (road.open && (next.seen !== search || total < next.cost)) {
          next.reach(search, total, road);
          frontier.push({ cost: total, order: order++, junction: next });
        }
      }
    }
    return null;
  }

  district({ x, y }) { return 4 * Math.floor(4 * y / this.side) + Math.floor(4 * x / this.side); }

  sendTrips() {
    const flows = new Map(), reach = (this.side >> 3) + 1;
    let stranded = 0, checksum = 0;
    for (let trip = 0; trip < TRIPS; trip++) {
      const start = this.randomJunction();
      const goal = this.places.get(pack(this.near(reach, start.x), this.near(reach, start.y)));
      const path = goal && this.quickest(start, goal);
      if (!path) {
        stranded++;
        continue;
      }
      for (const road of path) road.load++;
      checksum = mix(mix(checksum, goal.cost), path.length);
      const key = pack(this.district(start), this.district(goal));
      flows.set(key, (flows.get(key) ?? 0) + goal.cost);
    }
    console.log(`trips: ${stranded} stranded, checksum ${checksum}`);
    const [key, time] = [...flows].reduce((a, b) => (b[1] - a[1] || b[0] - a[0]) > 0 ? b : a);
    console.log(`${flows.size} flows, most from ${key >> 15} to ${key & 32767}: ${time}`);
  }

  reportRoads() {
    let roads = 0, driven = 0;
    for (const junction of this.junctions) {
      roads += junction.roads.length;
      for (const road of junction.roads) driven += road.load * road.metres;
    }
    console.log(`${this.junctions.length} junctions, ${roads} roads, ${driven} metres driven`);
  }

  closeRoads() {
    for (let left = Math.floor(this.junctions.length / 5); left > 0; left--) {
      const junction = this.randomJunction(), road = junction.roads[this.random(junction.roads.length)];
      road.open = false;
      for (const back of road.target.roads) if (back.target === junction) back.open = false;
    }
  }

  countIslands() {
    const search = ++this.searches;
    let islands = 0;
    for (const junction of this.junctions) {
      if (junction.seen === search) continue;
      spread(search, [junction]);
      islands++;
    }
    return islands;
  }
}

function spread(search, starts) {
  const queue = [];
  const visit = (hops, junction) => {
    if (junction.seen === search) return;
    junction.reach(search, hops, null);
    queue.push(junction);
  };
  for (const start of starts) visit(0, start);
  for (const junction of queue) {
    for (const road of junction.roads) if (road.open) visit(junction.cost + 1, road.target);
  }
  return queue;
}

function main(side) {
  const city = new City(side, generator(2024));
  city.layStreets();
  city.layMotorways();
  city.sendTrips();
  city.reportRoads();
  const depots = Array.from({ length: DEPOTS }, () => city.randomJunction());
  for (let round = 1; round <= CLOSURE_ROUNDS; round++) {
    city.closeRoads();
    const reached = spread(++city.searches, depots);
    const hops = reached.reduce((total, junction) => total + junction.cost, 0);
    console.log(`round ${round}: ${reached.length} reached in ${hops} hops, ${city.countIslands()} islands`);
  }
}

main(Number(require('fs').readFileSync(0, 'utf8')));
