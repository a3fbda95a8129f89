#include "render/words.h"

#include "core/dsp/text.h"
#include "render/failure.h"

#include <ctype.h>
#include <string.h>

bool parse_number(const char *text, double *value) {
    return neiro_span_number((neiro_span){text, text + strlen(text)}, '.', value);
}

/* Copies one word to `target`, and returns what follows it. */
static const char *copy_word(const char *source, char *target, bool *is_literal) {
    char quote = (char)(*source == '"' || *source == '\'' ? *source++ : '\0');
    *is_literal = quote != '\0';
    for (; *source && (quote || !isspace((unsigned char)*source)); source++) {
        if (*source == quote) {
            quote = '\0';
            continue;
        }
        if (*source == '\\' && source[1] && quote != '\'') {
            *is_literal = true;
            source++;
        }
        *target++ = *source;
    }
    if (quote) {
        fail(STATUS_MISUSED, "a %c in the object's flags is never closed", quote);
    }
    *target = '\0';
    return source;
}

/* What follows these flags is a file name, whatever it looks like. */
static bool wants_file(const word *previous) {
    return previous->is_flag &&
           (strcmp(previous->text, "-read") == 0 || strcmp(previous->text, "-write") == 0);
}

word_list split_words(const char *text) {
    const size_t most = strlen(text) + 1;
    word *words = resize(NULL, most, sizeof *words + 2);
    char *storage = (char *)(words + most);
    int count = 0;
    while (*text) {
        if (isspace((unsigned char)*text)) {
            text++;
            continue;
        }
        bool is_literal = false;
        double unused = 0;
        text = copy_word(text, storage, &is_literal);
        is_literal = is_literal || (count > 0 && wants_file(&words[count - 1]));
        words[count++] = (word){.text = storage,
                                .is_number = !is_literal && parse_number(storage, &unused),
                                .is_flag = !is_literal && storage[0] == '-' &&
                                           islower((unsigned char)storage[1])};
        storage += strlen(storage) + 1;
    }
    return (word_list){words, count};
}

bool has_flag(word_list words, const char *flag) {
    for (int index = 0; index < words.count; index++) {
        if (words.items[index].is_flag && strcmp(words.items[index].text, flag) == 0) {
            return true;
        }
    }
    return false;
}
