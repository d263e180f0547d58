// Keeps the score of a run of the laws, and checks those that need no oracle.
#include "algebra.h"

#include <stdio.h>
#include <string.h>

Text *judge(Trial *trial, Law law, bool holds, uint64_t size) {
    Verdict *verdict = &trial->verdicts[law];
    verdict->cases++;
    if (holds || (verdict->failures++ && size >= verdict->smallest))
        return NULL;
    verdict->smallest = size;
    text_truncate(&verdict->counterexample, 0);
    return &verdict->counterexample;
}

void describe(Text *out, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    for (; out && *format; format++) {
        if (*format != '%') {
            text_append_byte(out, *format);
        } else if (*++format == 'E') {
            print_evidence(out, va_arg(arguments, const Evidence *), SIZE_MAX / 2);
        } else if (*format == 's') {
            text_append(out, va_arg(arguments, const char *));
        } else {
            const Type *type = va_arg(arguments, const Type *);
            if (type)
                print_type(out, type, (TypeStyle){.limit = SIZE_MAX / 2});
            else
                text_append(out, "undefined");
        }
    }
    va_end(arguments);
}

void show_progress(const Trial *trial, const char *stage, size_t done, size_t total) {
    enum { WIDTH = 40 };
    size_t filled = done * WIDTH / total;
    if (!trial->shows_progress || (done && filled == (done - 1) * WIDTH / total))
        return;
    fprintf(stderr, "\r\033[K");
    if (done < total)
        fprintf(stderr, "[%-*.*s] %3zu%% %s", WIDTH, (int)filled, "########################################",
                done * 100 / total, stage);
}

// The lemma "Height bounds in BRR" and the theorem "Bound for the size of evidence composition".
void check_bounds(Trial *trial, const Evidence *first, const Evidence *second) {
    const Evidence *composed = compose_in(trial->abstraction, first, second);
    if (!composed)
        return;
    Extent extent = {0};
    include_evidence(&extent, first);
    include_evidence(&extent, second);
    uint64_t size = evidence_size(first) + evidence_size(second);
    describe(judge(trial, LAW_HEIGHT, evidence_height(composed) <= extent.height, size), "%E ; %E = %E", first, second,
             composed);
    describe(judge(trial, LAW_SIZE, (double)evidence_size(composed) <= size_bound(&extent), size), "%E ; %E = %E",
             first, second, composed);
    map_free(&extent.seen);
}

void check_associativity(Trial *trial, const Evidence *const triple[3], const Evidence *left, const Evidence *right) {
    static const char format[] = "e0 = %E\ne1 = %E\ne2 = %E\n(e0 ; e1) ; e2 = %E\ne0 ; (e1 ; e2) = %E";
    uint64_t size = evidence_size(triple[0]) + evidence_size(triple[1]) + evidence_size(triple[2]);
    describe(judge(trial, LAW_ASSOCIATIVE, left == right, size), format, triple[0], triple[1], triple[2], left, right);
    bool is_documented = memcmp((const void *)triple, (const void *)trial->documented, sizeof(trial->documented)) == 0;
    if (left != right && is_documented && !trial->documented_failure.length)
        describe(&trial->documented_failure, format, triple[0], triple[1], triple[2], left, right);
}
