/* Gathers the phrases of each study, and says those that they share only once. */
#include "sim/plot/conditions.h"

#include <string.h>

#include "sim/plot/label.h"
#include "sim/plot/wording.h"
#include "sim/scenario/caption.h"
#include "sim/scenario/subject.h"

enum {
    PHRASE_LENGTH_MAX = 120,
};

/* Ended by null. */
static const char **phrases_of(arena *owner, const study *source, const size_t *point)
{
    const sweep *swept = &source->swept;
    const char *const *fixed = caption_conditions(owner, source);
    size_t count = 0;
    while (fixed[count])
        count++;
    const char **phrases = ARENA_ARRAY(owner, const char *, count + swept->count + 2);
    memcpy(phrases, fixed, count * sizeof *fixed);
    if (study_fixes(source, SCENARIO_KEY(protocol.retransmissions)) && !subject_lacks_keys(source))
        phrases[count++] =
            ARENA_FORMAT(owner, "retransmissions %u", source->first.protocol.retransmissions);
    for (const sweep_axis *axis = swept->axes; axis < swept->axes + swept->count; axis++)
        if (point || axis->count == 1)
            phrases[count++] = ARENA_FORMAT(
                owner, "%s %s", wording_in_sentence(owner, wording_of_key(axis->spec)),
                wording_of_step(owner, axis, sweep_index_at(swept, axis, point ? *point : 0)));
    return phrases;
}

const char *conditions_listed(arena *owner, const study *source)
{
    const char *list = "";
    for (const char *const *phrase = phrases_of(owner, source, NULL); *phrase; phrase++)
        list = ARENA_FORMAT(owner, "%s%s%s", list, *list ? ", " : "", *phrase);
    return list;
}

static bool is_shared(const char **const *lists, size_t count, const char *phrase)
{
    for (size_t i = 0; i < count; i++) {
        const char *const *other = lists[i];
        while (*other && strcmp(*other, phrase) != 0)
            other++;
        if (!*other)
            return false;
    }
    return true;
}

const char *conditions_of(arena *owner, results_set sources, const size_t *point)
{
    const char ***lists = ARENA_ARRAY(owner, const char **, sources.count);
    for (size_t i = 0; i < sources.count; i++)
        lists[i] = phrases_of(owner, &sources.all[i].study, point);

    memory_text text;
    FILE *out = memory_text_begin(&text);
    for (size_t i = 0; i <= sources.count; i++) {
        const size_t folder = i > 0 ? i - 1 : 0;
        const char *label = label_shorten(owner, sources.all[folder].label, PHRASE_LENGTH_MAX / 2);
        const char *before = i > 0               ? ARENA_FORMAT(owner, " In %s: ", label)
                             : sources.count > 1 ? "In all studies: "
                                                 : ARENA_FORMAT(owner, "Study %s: ", label);
        size_t said = 0;
        for (const char *const *phrase = lists[folder]; *phrase; phrase++)
            if (is_shared(lists, sources.count, *phrase) == (i == 0))
                fprintf(out, "%s%s", said++ > 0 ? ", " : before,
                        label_shorten(owner, *phrase, PHRASE_LENGTH_MAX));
        fputs(said > 0 ? "." : "", out);
    }
    return arena_keep(owner, memory_text_end(&text));
}
