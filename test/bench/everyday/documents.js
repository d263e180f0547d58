// The twin of documents.gtfl.
'use strict';

function makeRandom(state) {
  return limit => (state = state * 48271 % 2147483647) % limit;
}

const pick = (random, choices) => choices[random(choices.length)];
const mix = (total, number) => (total * 31 + Math.abs(number)) % 1000000007;

function mixText(total, line) {
  for (let i = 0; i < line.length; i++) total = mix(total, line.charCodeAt(i));
  return total;
}

const cities = ['Lisbon', 'Oslo', 'Kyoto', 'Quito', 'Accra', 'Perth', 'Tartu'];
const tags = ['gift', 'urgent', 'fragile', 'bulk', 'repeat'];
const notes = ['null', 'null', '"ring twice"', '"say \\"hello\\""', '"gate 4\\nfloor 2"'];
const random = makeRandom(8259);
const census = { numbers: 0, halves: 0, letters: 0, others: 0, deepest: 0 };
const books = { cities: new Map(), products: new Map(), tags: new Map() };
const progress = { read: 0, broken: 0, invalid: 0, written: 0, checksum: 0 };

function listText(count, create) {
  const pieces = [];
  for (let i = 0; i < count; i++) pieces.push(create(i));
  return `[${pieces.join(', ')}]`;
}

function customerText() {
  const number = random(5000);
  return `{"city": "${pick(random, cities)}", "email": "user${number}@example.org", "name": "User ${number}"}`;
}

function itemText() {
  const count = random(60) === 0 ? '"many"' : 1 + random(5);
  return `{"count": ${count}, "price": ${100 + random(9900)}, "sku": "P-${random(800)}", "weight": ${random(20)}.5}`;
}

function commentText(depth) {
  const replies = listText(random(depth + 1), () => commentText(depth - 1));
  return `{"email": "staff${random(40)}@example.org", "replies": ${replies}, "votes": ${random(50)}}`;
}

const orderText = id =>
  `{"comments": ${listText(random(2), () => commentText(2))}, "customer": ${customerText()}, "id": ${id}, ` +
  `"items": ${listText(1 + random(5), itemText)}, "note": ${pick(random, notes)}, "paid": ${random(4) > 0}, ` +
  `"tags": ${listText(random(3), () => `"${pick(random, tags)}"`)}}`;

function batchText(number) {
  const whole = listText(20, i => orderText(number * 20 + i));
  return number % 50 === 2 ? whole.slice(0, whole.length >> 1) : whole;
}

const isObject = value => typeof value === 'object' && value !== null;

function survey(depth, value) {
  census.deepest = Math.max(census.deepest, depth);
  if (Number.isInteger(value)) census.numbers += value;
  else if (typeof value === 'number') census.halves += value * 2;
  else if (typeof value === 'string') census.letters += value.length;
  else if (Array.isArray(value)) for (const element of value) survey(depth + 1, element);
  else if (isObject(value)) for (const label in value) survey(depth + 1, value[label]);
  else census.others++;
}

function redact(secret, value) {
  if (Array.isArray(value)) return value.map(element => redact(secret, element));
  if (!isObject(value)) return value;
  const copy = {};
  for (const label in value) if (label !== secret) copy[label] = redact(secret, value[label]);
  return copy;
}

const isValid = order =>
  Number.isInteger(order?.id) && typeof order.paid === 'boolean' && typeof order.customer?.city === 'string' &&
  Array.isArray(order.items) && order.items.every(item => Number.isInteger(item?.count) && Number.isInteger(item.price));
const orderTotal = order => order.items.reduce((total, item) => total + item.count * item.price, 0);
const votesOf = comments => comments.reduce((total, comment) => total + comment.votes + votesOf(comment.replies), 0);
const increase = (totals, key, amount) => totals.set(key, (totals.get(key) ?? 0) + amount);

function enter(order) {
  if (order.paid) increase(books.cities, order.customer.city, orderTotal(order));
  for (const { sku, count } of order.items) increase(books.products, sku, count);
  for (const tag of order.tags) increase(books.tags, tag, 1);
}

const invoice = order => ({
  buyer: order.customer.name, id: order.id,
  lines: order.items.map(item => ({ amount: item.count * item.price, sku: item.sku })),
  note: order.note ?? 'none', total: orderTotal(order), votes: votesOf(order.comments),
});

function send(value) {
  const output = JSON.stringify(value), half = output.length >> 1;
  progress.written += output.length;
  progress.checksum = mixText(progress.checksum, output.slice(half, half + Math.min(64, half)));
}

function receive(source) {
  progress.read += source.length;
  let batch;
  try {
    batch = JSON.parse(source);
  } catch {
    progress.broken++;
    return;
  }
  survey(0, batch);
  const valid = batch.filter(isValid);
  progress.invalid += batch.length - valid.length;
  valid.forEach(enter);
  send(redact('email', batch));
  send(valid.map(invoice));
}

function main(batches) {
  for (let number = 1; number <= batches; number++) receive(batchText(number));
  console.log(`census ${Object.values(census).join(' ')}`);
  for (const [title, totals] of Object.entries(books))
    console.log(`${title} ${[...totals.keys()].sort().reduce((sum, key) => mix(mixText(sum, key), totals.get(key)), 0)}`);
  console.log(`read ${progress.read}, ${progress.broken} broken, ${progress.invalid} invalid`);
  console.log(`written ${progress.written} ${progress.checksum}`);
}

main(Number(require('fs').readFileSync(0, 'utf8')));
