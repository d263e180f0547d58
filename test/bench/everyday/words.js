// The twin of words.gtfl.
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

const syllables = 'ka lo mi ren tu sha ve dor pi an el stro qu ba nis or ing s te ul'.split(' ');
const stopWords = new Set(['an', 'or', 'el', 's', 'te']);

function times(count, create) {
  const items = [];
  for (let i = 0; i < count; i++) items.push(create());
  return items;
}

const commonWord = (random, vocabulary) => vocabulary[random(1 + random(1 + random(1 + random(vocabulary.length))))];

function makeSentence(random, vocabulary) {
  const words = times(4 + random(10), () => commonWord(random, vocabulary));
  words[0] = words[0][0].toUpperCase() + words[0].slice(1);
  if (random(3) === 0) words[2] += ',';
  return words.join(' ') + pick(random, '..?!');
}

function stem(word) {
  if (word.length > 5 && word.endsWith('ing')) return word.slice(0, -3);
  return word.length > 3 && word.endsWith('s') ? word.slice(0, -1) : word;
}

const termsOf = article => article.toLowerCase().match(/[a-z]+/g).filter(word => !stopWords.has(word)).map(stem);
const increase = (counts, key, amount) => counts.set(key, (counts.get(key) ?? 0) + amount);
const checksum = lines => lines.reduce(mixText, 0);

function reportCommon(title, counts) {
  const ranked = [...counts].filter(entry => entry[1] > 1).sort((a, b) => b[1] - a[1]).slice(0, 100);
  console.log(`${title} ${counts.size} ${checksum(ranked.map(([key, count]) => `${key} ${count}`))}`);
}

function reportWords(documents) {
  const counts = new Map(), histogram = new Array(20).fill(0);
  for (const terms of documents)
    for (const term of terms) increase(counts, term, 1);
  reportCommon('words', counts);
  for (const [word, count] of counts) histogram[word.length] += count;
  console.log(`lengths ${histogram.reduce(mix, 0)}`);
}

function reportPairs(documents) {
  const counts = new Map();
  for (const terms of documents)
    for (let i = 1; i < terms.length; i++) increase(counts, `${terms[i - 1]} ${terms[i]}`, 1);
  reportCommon('pairs', counts);
}

function buildIndex(documents) {
  const index = new Map();
  documents.forEach((terms, article) => {
    for (const term of terms) {
      const postings = index.get(term), last = postings?.[postings.length - 1];
      if (!postings) index.set(term, [{ article, hits: 1 }]);
      else if (last.article === article) last.hits++;
      else postings.push({ article, hits: 1 });
    }
  });
  return index;
}

function countShared(left, right) {
  let count = 0;
  for (let i = 0, j = 0; i < left.length && j < right.length;) {
    const a = left[i].article, b = right[j].article;
    if (a <= b) i++;
    if (a >= b) j++;
    if (a === b) count++;
  }
  return count;
}

function bestArticle(lists) {
  const scores = new Map();
  for (const postings of lists) {
    const weight = 1 + Math.trunc(10000 / (1 + postings.length));
    for (const { article, hits } of postings) increase(scores, article, weight * hits);
  }
  let best = null;
  scores.forEach((score, article) => {
    if (!best || score > best.score || (score === best.score && article > best.article)) best = { article, score };
  });
  return best;
}

function completions(index) {
  const groups = new Map();
  for (const term of [...index.keys()].sort()) {
    const prefix = term.slice(0, 3);
    if (!groups.has(prefix)) groups.set(prefix, []);
    groups.get(prefix).push(term);
  }
  return [...groups].map(([prefix, terms]) => `${prefix}: ${terms.join(', ')}`);
}

function reportIndex(random, vocabulary, index, queries) {
  console.log(`postings ${[...index.values()].reduce((total, postings) => total + postings.length, 0)}`);
  console.log(`completions ${checksum(completions(index))}`);
  let shared = 0, best = 0;
  for (let query = 0; query < queries; query++) {
    const lists = times(3, () => index.get(stem(commonWord(random, vocabulary))) ?? []);
    shared += countShared(lists[0], lists[1]);
    const found = bestArticle(lists);
    if (found) best = mix(mix(best, found.article), found.score);
  }
  console.log(`queries ${shared} ${best}`);
}

function main(size) {
  const random = makeRandom(4711);
  const vocabulary = times(50 + 4 * size, () => times(1 + random(4), () => pick(random, syllables)).join(''));
  const articles = times(size, () => times(5 + random(10), () => makeSentence(random, vocabulary)).join(' '));
  const documents = articles.map(termsOf);
  console.log(`bytes ${articles.reduce((total, article) => total + article.length, 0)}`);
  reportWords(documents);
  reportPairs(documents);
  reportIndex(random, vocabulary, buildIndex(documents), 5 + Math.trunc(size / 10));
}

main(Number(require('fs').readFileSync(0, 'utf8')));
