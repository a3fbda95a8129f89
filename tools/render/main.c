/* neiro-render: runs a neiro object over files in `pd -nogui -batch`. See docs/batch.md. */
#include "render/draft.h"
#include "render/failure.h"
#include "render/jobs.h"
#include "render/midi_file.h"

static bool names_text(const char *output) {
    return !output || has_extension(output, "txt") || has_extension(output, "tsv");
}

int main(int count, char **arguments) {
    catch_signals();
    const options given = parse_options(count, arguments);
    const object_kind kind = given.object->kind;
    if (kind == KIND_ESTIMATOR && !names_text(given.output)) {
        fail(STATUS_MISUSED, "%s: %s gives a table, so the name must end in .tsv or .txt",
             given.output, given.object->name);
    }
    if (kind == KIND_ESTIMATOR) {
        render_estimates(&given);
    } else if (kind == KIND_DETECTOR && (names_text(given.output) || names_midi(given.output))) {
        render_notes(&given);
    } else {
        render_sound(&given);
    }
    return 0;
}
