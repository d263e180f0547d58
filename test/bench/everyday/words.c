// The twin of words.gtfl. Terms are slices of the articles, which are put in lower case in place.
#include "toolkit.h"

typedef VECTOR(Text) Texts;
typedef struct {
    Text first, second;
    long count;
} Count;
typedef VECTOR(Count) Counts;
typedef struct {
    long article, hits;
} Posting;
typedef VECTOR(Posting) Postings;
typedef struct {
    HashIndex numbers;
    Texts terms;
    VECTOR(Postings) postings;
} Inverted;

static const char *const syllables[] = {"ka", "lo",   "mi", "ren", "tu",  "sha", "ve",  "dor", "pi", "an",
                                        "el", "stro", "qu", "ba",  "nis", "or",  "ing", "s",   "te", "ul"};
static const Text stop_words[] = {{"an", 2}, {"or", 2}, {"el", 2}, {"s", 1}, {"te", 2}};
static long seed = 4711;
static Texts vocabulary;

DEFINE_SORT(sort_counts, Count, a.count > b.count)
DEFINE_SORT(sort_texts, Text, text_compare(a, b) < 0)

static Text make_word(void) {
    Buffer word = {0};
    for (long left = 1 + random_below(&seed, 4); left; left--)
        buffer_add(&word, text_of(syllables[random_below(&seed, 20)]));
    return buffer_text(word);
}

static Text common_word(void) {
    long limit = vocabulary.size;
    for (int i = 0; i < 3; i++)
        limit = 1 + random_below(&seed, limit);
    return vocabulary.items[random_below(&seed, limit)];
}

static void add_sentence(Buffer *out) {
    Text words[13];
    long count = 4 + random_below(&seed, 10), start = out->size;
    for (long i = 0; i < count; i++)
        words[i] = common_word();
    bool has_comma = random_below(&seed, 3) == 0;
    for (long i = 0; i < count; i++) {
        if (i)
            PUSH(*out, ' ');
        buffer_add(out, words[i]);
        if (i == 0)
            out->items[start] -= 'a' - 'A';
        if (i == 2 && has_comma)
            PUSH(*out, ',');
    }
    PUSH(*out, "..?!"[random_below(&seed, 4)]);
}

static Buffer make_article(void) {
    Buffer article = {0};
    for (long left = 5 + random_below(&seed, 10); left; left--) {
        add_sentence(&article);
        if (left > 1)
            PUSH(article, ' ');
    }
    return article;
}

static Text stem(Text word) {
    if (word.length > 5 && memcmp(word.bytes + word.length - 3, "ing", 3) == 0)
        word.length -= 3;
    else if (word.length > 3 && word.bytes[word.length - 1] == 's')
        word.length--;
    return word;
}

static bool is_stop_word(Text word) {
    for (int i = 0; i < 5; i++)
        if (text_equal(word, stop_words[i]))
            return true;
    return false;
}

static Texts terms_of(Buffer article) {
    Texts terms = {0};
    for (long i = 0; i < article.size; i++)
        article.items[i] += article.items[i] >= 'A' && article.items[i] <= 'Z' ? 'a' - 'A' : 0;
    for (long i = 0; i < article.size; i++) {
        long start = i;
        while (i < article.size && article.items[i] >= 'a' && article.items[i] <= 'z')
            i++;
        Text word = {article.items + start, i - start};
        if (word.length && !is_stop_word(word))
            PUSH(terms, stem(word));
    }
    return terms;
}

static Counts count_words(const Texts *documents, long size) {
    Counts counts = {0};
    HashIndex index = {0};
    RESERVE(counts, 8);
    for (long id = 0; id < size; id++)
        for (long i = 0, number; i < documents[id].size; i++) {
            Text term = documents[id].items[i];
            INDEX_FIND(index, text_hash(term), true, number, text_equal(counts.items[number].first, term));
            if (number == counts.size)
                PUSH(counts, (Count){.first = term});
            counts.items[number].count++;
        }
    return counts;
}

static Counts count_pairs(const Texts *documents, long size) {
    Counts counts = {0};
    HashIndex index = {0};
    RESERVE(counts, 8);
    for (long id = 0; id < size; id++)
        for (long i = 1, number; i < documents[id].size; i++) {
            Text first = documents[id].items[i - 1], second = documents[id].items[i];
            INDEX_FIND(index, text_hash(first) * 31 + text_hash(second), true, number,
                       text_equal(counts.items[number].first, first) &&
                           text_equal(counts.items[number].second, second));
            if (number == counts.size)
                PUSH(counts, (Count){first, second, 0});
            counts.items[number].count++;
        }
    return counts;
}

static void report_common(const char *title, Counts counts) {
    Counts ranked = {0};
    for (long i = 0; i < counts.size; i++)
        if (counts.items[i].count > 1)
            PUSH(ranked, counts.items[i]);
    sort_counts(ranked.items, ranked.size);
    Buffer out = {0};
    for (long i = 0; i < ranked.size && i < 100; i++) {
        buffer_add(&out, ranked.items[i].first);
        PUSH(out, ' ');
        if (ranked.items[i].second.length) {
            buffer_add(&out, ranked.items[i].second);
            PUSH(out, ' ');
        }
        buffer_add_number(&out, ranked.items[i].count);
    }
    printf("%s %ld %ld\n", title, counts.size, checksum_add_text(0, buffer_text(out)));
}

static void report_words(Counts counts) {
    long histogram[20] = {0}, total = 0;
    report_common("words", counts);
    for (long i = 0; i < counts.size; i++)
        histogram[counts.items[i].first.length] += counts.items[i].count;
    for (int i = 0; i < 20; i++)
        total = checksum_add(total, histogram[i]);
    printf("lengths %ld\n", total);
}

static Inverted build_index(const Texts *documents, long size) {
    Inverted index = {0};
    for (long id = 0; id < size; id++)
        for (long i = 0, number; i < documents[id].size; i++) {
            Text term = documents[id].items[i];
            INDEX_FIND(index.numbers, text_hash(term), true, number, text_equal(index.terms.items[number], term));
            if (number == index.terms.size) {
                PUSH(index.terms, term);
                PUSH(index.postings, (Postings){0});
            }
            Postings *postings = &index.postings.items[number];
            if (postings->size && postings->items[postings->size - 1].article == id)
                postings->items[postings->size - 1].hits++;
            else
                PUSH(*postings, (Posting){id, 1});
        }
    return index;
}

static Postings postings_of(Inverted *index, Text term) {
    long number;
    INDEX_FIND(index->numbers, text_hash(term), false, number, text_equal(index->terms.items[number], term));
    return number < 0 ? (Postings){0} : index->postings.items[number];
}

static long count_shared(Postings left, Postings right) {
    long count = 0;
    for (long i = 0, j = 0; i < left.size && j < right.size;) {
        long a = left.items[i].article, b = right.items[j].article;
        i += a <= b;
        j += a >= b;
        count += a == b;
    }
    return count;
}

// The score is in `hits`, and is 0 if no article has any of the terms.
static Posting best_article(const Postings *lists) {
    Postings scores = {0};
    HashIndex index = {0};
    RESERVE(scores, 8);
    for (int list = 0; list < 3; list++)
        for (long i = 0, number, weight = 1 + 10000 / (1 + lists[list].size); i < lists[list].size; i++) {
            Posting posting = lists[list].items[i];
            INDEX_FIND(index, posting.article, true, number, scores.items[number].article == posting.article);
            if (number == scores.size)
                PUSH(scores, (Posting){posting.article, 0});
            scores.items[number].hits += weight * posting.hits;
        }
    Posting best = {0};
    for (long i = 0; i < scores.size; i++)
        if (scores.items[i].hits > best.hits ||
            (scores.items[i].hits == best.hits && scores.items[i].article > best.article))
            best = scores.items[i];
    return best;
}

static Text completions(Texts terms) {
    size_t bytes = terms.size * sizeof(Text);
    Text *sorted = arena_grow(terms.items, bytes, bytes), last = TEXT("");
    sort_texts(sorted, terms.size);
    Buffer out = {0};
    for (long i = 0; i < terms.size; i++) {
        Text prefix = {sorted[i].bytes, sorted[i].length < 3 ? sorted[i].length : 3};
        bool is_new = !text_equal(prefix, last);
        if (is_new)
            buffer_add(&out, last = prefix);
        buffer_add(&out, is_new ? TEXT(": ") : TEXT(", "));
        buffer_add(&out, sorted[i]);
    }
    return buffer_text(out);
}

static void report_index(Inverted index, long queries) {
    long postings = 0, shared = 0, best = 0;
    for (long i = 0; i < index.postings.size; i++)
        postings += index.postings.items[i].size;
    printf("postings %ld\ncompletions %ld\n", postings, checksum_add_text(0, completions(index.terms)));
    for (long query = 0; query < queries; query++) {
        Postings lists[3];
        for (int i = 0; i < 3; i++)
            lists[i] = postings_of(&index, stem(common_word()));
        shared += count_shared(lists[0], lists[1]);
        Posting found = best_article(lists);
        if (found.hits)
            best = checksum_add(checksum_add(best, found.article), found.hits);
    }
    printf("queries %ld %ld\n", shared, best);
}

int main(void) {
    long size = read_size(), bytes = 0;
    for (long i = 0; i < 50 + 4 * size; i++)
        PUSH(vocabulary, make_word());
    Texts *documents = NEW(Texts, size);
    for (long id = 0; id < size; id++) {
        Buffer article = make_article();
        bytes += article.size;
        documents[id] = terms_of(article);
    }
    printf("bytes %ld\n", bytes);
    report_words(count_words(documents, size));
    report_common("pairs", count_pairs(documents, size));
    report_index(build_index(documents, size), 5 + size / 10);
    return 0;
}
