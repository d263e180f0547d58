// The twin of ledger.gtfl.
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

const [SETTLED, PENDING, REFUNDED] = [0, 1, 2];
const regions = ['north', 'south', 'east', 'west', 'overseas'];
const categories = ['food', 'rent', 'travel', 'tools', 'wages', 'power', 'books', 'repairs'];
const currencies = ['EUR', 'EUR', 'EUR', 'USD', 'USD', 'GBP', 'CHF', 'XXX'];
const rates = new Map([['EUR', 1000], ['USD', 920], ['GBP', 1170], ['CHF', 1040]]);

const divide = (a, b) => Math.trunc(a / b);
const sumBy = (items, weigh) => items.reduce((total, item) => total + weigh(item), 0);
const cost = payment => payment.cents + payment.fee;

function groupBy(items, keyOf) {
  const groups = new Map();
  for (const item of items) {
    const key = keyOf(item), group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return [...groups];
}

const makePayment = (random, accounts, id) => ({
  id, account: pick(random, accounts).name, category: pick(random, categories), day: random(360),
  cents: random(50000) - 200, currency: pick(random, currencies), status: [PENDING, REFUNDED][random(10)] ?? SETTLED,
  fee: 0,
});

// Rejects by its result, since `throw` is slow in node.
function inEuros(payment) {
  const rate = rates.get(payment.currency);
  if (payment.cents <= 0 || rate === undefined) return null;
  return { ...payment, cents: divide(payment.cents * rate, 1000), currency: 'EUR' };
}

function withFee(payment) {
  if (payment.status === REFUNDED) return { ...payment, cents: 0 - payment.cents };
  if (payment.category === 'travel') return { ...payment, fee: 150 + divide(payment.cents, 50) };
  return payment.cents > 30000 ? { ...payment, fee: divide(payment.cents, 100) } : payment;
}

function daysOverLimit(limit, payments) {
  let balance = 0, quarter = 0, count = 0;
  for (const payment of payments) {
    if (divide(payment.day, 90) !== quarter) {
      quarter = divide(payment.day, 90);
      balance = 0;
    }
    balance += cost(payment);
    if (balance > limit) count++;
  }
  return count;
}

function summarise({ name, region, limit }, payments) {
  return {
    name, region, count: payments.length, total: sumBy(payments, cost),
    largest: payments.reduce((best, payment) => Math.max(best, payment.cents), 0),
    over: daysOverLimit(limit, payments.sort((a, b) => a.day - b.day)),
  };
}

function monthlyTotals(payments) {
  const months = Array.from({ length: 12 }, () => new Map());
  for (const payment of payments) {
    const totals = months[divide(payment.day, 30)];
    totals.set(payment.category, (totals.get(payment.category) ?? 0) + cost(payment));
  }
  return months.flatMap((totals, month) => [...totals.keys()].sort().map(key => [month, key, totals.get(key)]));
}

function countRepeats(payments) {
  const seen = new Map();
  let repeats = 0;
  for (const { account, day } of payments) {
    let days = seen.get(account);
    if (!days) seen.set(account, days = new Set());
    if (days.has(day)) repeats++;
    else days.add(day);
  }
  return repeats;
}

function medianCost(payments) {
  const costs = payments.filter(payment => payment.category === 'tools').map(cost).sort((a, b) => a - b);
  return costs[costs.length >> 1] ?? 0;
}

function money(cents) {
  const fraction = Math.abs(cents) % 100;
  return `${cents < 0 ? '-' : ''}${divide(Math.abs(cents), 100)}.${divide(fraction, 10)}${fraction % 10}`;
}

const report = (summaries, months) => [
  ...summaries.map(({ name, count, total, largest, over }) =>
    `${name}: ${count} payments, ${money(total)}, at most ${money(largest)}, ${over} over`),
  ...groupBy(summaries, summary => summary.region).map(([region, members]) =>
    `${region}: ${members.length} accounts, ${money(sumBy(members, member => member.total))}`),
  ...months.map(([month, category, total]) => `${month + 1}/${category}: ${money(total)}`),
];

function closeYear(random, accounts, directory, size) {
  const payments = [], rejected = [], converted = [];
  for (let id = 1; id <= size; id++) payments.push(makePayment(random, accounts, id));
  for (const payment of payments.filter(payment => payment.status !== PENDING)) {
    const euros = inEuros(payment);
    if (euros) converted.push(euros);
    else rejected.push(payment.id);
  }
  const booked = converted.map(withFee);
  const summaries = groupBy(booked, payment => payment.account)
    .map(([name, group]) => summarise(directory.get(name), group))
    .sort((a, b) => b.total - a.total);
  return {
    booked: booked.length, rejected: rejected.reduce(mix, 0), repeats: countRepeats(booked), median: medianCost(booked),
    report: report(summaries, monthlyTotals(booked)).reduce(mixText, 0),
  };
}

function main(size) {
  const random = makeRandom(2024);
  const accounts = Array.from({ length: divide(size, 40) + 1 }, (_, number) =>
    ({ name: `account-${number}`, region: pick(random, regions), limit: 20000 + random(200000) }));
  const directory = new Map(accounts.map(account => [account.name, account]));
  const years = Array.from({ length: 10 }, () => closeYear(random, accounts, directory, size));
  console.log(`booked ${sumBy(years, year => year.booked)}`);
  for (const part of ['rejected', 'repeats', 'median', 'report'])
    console.log(`${part} ${years.map(year => year[part]).reduce(mix, 0)}`);
}

main(Number(require('fs').readFileSync(0, 'utf8')));
