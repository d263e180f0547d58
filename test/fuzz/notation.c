// What the notation's reader accepts prints as text that reads back the same, and the algebra copes with it.
#include "fuzz.h"
#include "gtfl/theory.h"

#include <string.h>

static void exercise(const Evidence *evidence) {
    Text text = {0};
    print_evidence(&text, evidence, SIZE_MAX / 2);
    NotationError error;
    const Evidence *again = read_evidence_object(text_string(&text), &error);
    require(again == evidence || (error.problem && strstr(error.problem, "deeply")),
            "printed evidence reads back differently");
    const Abstraction *abstractions[] = {&BOUNDED_ROWS, &GRADUAL_ROWS};
    for (size_t i = 0; i < (has_only_required_labels(function_type(evidence->left, evidence->right)) ? 2 : 1); i++) {
        const Evidence *initial = abstractions[i]->initial(evidence->left, evidence->right);
        require(is_well_formed(abstractions[i], evidence) == (initial == evidence),
                "well-formed evidence is not minimal");
        const Evidence *twice = compose_in(abstractions[i], initial, initial);
        require(evidence_height(twice) <= evidence_height(evidence), "composition grew in height");
        abstractions[i]->extremum(SUBTYPE_JOIN, evidence->left, evidence->right);
        if (initial && !twice)
            explain_composition_failure(&text, initial, initial);
    }
    text_free(&text);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Text input = {0};
    text_append_bytes(&input, (const char *)data, size);
    NotationError error;
    const Type *type = read_type(text_string(&input), &error);
    require(!type == !!error.problem && error.offset <= size, "a type is neither read nor rejected");
    const Evidence *evidence = type ? identity_evidence(type) : read_evidence_object(text_string(&input), &error);
    if (evidence)
        exercise(evidence);
    text_free(&input);
    return 0;
}
