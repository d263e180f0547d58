// Marks the checks that remain at run time.
#include "../annotate/annotate.h"
#include "query.h"

json_t *answer_inlay_hints(Query *query) {
    const Source *source = requested_source(query);
    Span range = requested_range(query, source);
    const Analysis *analysis = analyse_program(query->arena, source, &query->workspace->checking.frontend);
    RemainingChecks checks = analysis ? remaining_checks(analysis, source->path) : (RemainingChecks){0};
    json_t *hints = json_array();
    EACH (check, checks)
        if (range.start <= check->span.end && check->span.end <= range.end)
            json_array_append_new(
                hints,
                json_pack("{s:o, s:o, s:s, s:b}", "position", position_json(query, source, check->span.end), "label",
                          json_text(arena_format(query->arena, "check %s", check->what)), "tooltip",
                          "This check remains at run time: the compiler cannot tell that every value here passes it.",
                          "paddingLeft", true));
    return hints;
}
