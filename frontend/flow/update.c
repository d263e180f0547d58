// The rule for [r with l = v] and [r and l = v]: an allocation site for each set of labels that r can have.
//
// The other fields are copied as they are stored, and what the record's evidence says of them is copied with it.
#include "graph.h"

// Each can need a comparison in the code. Untyped updates of n different fields make 2ⁿ of them.
enum { MOST_UPDATED_MEMBERS = 128, MOST_UPDATED_LAYOUTS = 8 };

void leave_to_runtime(Graph *graph, Update *update) {
    if (update->is_left_to_runtime)
        return;
    update->is_left_to_runtime = true;
    add_any(graph, update->result, NULL);
    for (size_t i = 0; i < update->term->parts.count; i++)
        add_flow(graph, update->parts[i], &graph->escaped);
}

// Records with the same labels have been united in the subject's node, so the first of them stands for all.
static Site *result_site(Graph *graph, Update *update, Site *source, const Type *written) {
    EACH (known, update->cases)
        if (known->source->layout == source->layout)
            return known->result;
    Site *result = new_record_site(graph, record_with(source->type, written));
    for (size_t i = 0; i < source->slot_count; i++) {
        const char *label = source->type->fields[i].label;
        if (field_index(written, label) < 0)
            add_flow(graph, source->slots[i], result->slots[field_index(result->type, label)]);
    }
    for (size_t i = 0; i < written->field_count; i++)
        add_flow(graph, update->parts[i + 1], result->slots[field_index(result->type, update->term->labels[i])]);
    PUSH(&graph->arena, result->observers, source);
    PUSH(&graph->arena, update->cases, {source, result});
    return result;
}

void update_member(Graph *graph, Update *update, Member record) {
    if (update->is_left_to_runtime || is_tuple(record.own))
        return;
    const Type *written = written_fields(update->term);
    Site *site = result_site(graph, update, record.site, written);
    graph->budget -= COST_OF_GROWTH;
    add_member(graph, update->result,
               (Member){updated_evidence(record.evidence, written), site, record_with(record.own, written), 0});
    if (++update->member_count > MOST_UPDATED_MEMBERS || update->cases.count > MOST_UPDATED_LAYOUTS)
        leave_to_runtime(graph, update);
}
