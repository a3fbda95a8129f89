/* The words of 'OBJECT FLAGS'. */
#ifndef NEIRO_RENDER_WORDS_H
#define NEIRO_RENDER_WORDS_H

#include <stdbool.h>

typedef struct {
    const char *text;
    bool is_number, is_flag;
} word;

typedef struct {
    const word *items;
    int count;
} word_list;

/* Splits at white space. Quotes at the start of a word, and backslashes, keep characters together
 * and make the word text. Nothing else is special. The list lasts as long as the program. */
word_list split_words(const char *text);

bool has_flag(word_list words, const char *flag);

/* True if all of `text` is a finite decimal number. */
bool parse_number(const char *text, double *value);

#endif
