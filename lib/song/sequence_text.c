// A sequence as one line of text.

#include "chiptrq/song.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { QUOTED_LENGTH = 24 }; // of a word that a message repeats

void ctq_sequence_print(const ctq_table_kind *table, const ctq_sequence *sequence,
                        char out[CTQ_SEQUENCE_TEXT_SIZE]) {
    const char *mode = "";
    for (uint32_t i = 0; table->modes && table->modes[i]; i++)
        if (i > 0 && i == sequence->mode)
            mode = table->modes[i];
    size_t used = (size_t)snprintf(out, CTQ_SEQUENCE_TEXT_SIZE, "%.32s", mode);
    for (uint32_t number = 1; number <= sequence->length; number++)
        used +=
            (size_t)snprintf(out + used, CTQ_SEQUENCE_TEXT_SIZE - used, "%s%s%d%s", used ? " " : "",
                             number == sequence->loop ? "| " : "", sequence->values[number - 1],
                             number == sequence->release ? " /" : "");
}

typedef struct {
    const ctq_table_kind *table;
    ctq_sequence made;
    const char *word; // the one in hand
    size_t length;
    const char *bar; // until a value follows it
    ctq_report *report;
} parser;

static bool expected(const parser *p, const char *what) {
    return ctq_fail(p->report, "expected %s, not '%.*s'", what,
                    (int)(p->length < QUOTED_LENGTH ? p->length : QUOTED_LENGTH), p->word);
}

// Reads a number at `*at` in the word, and moves past it.
static bool take_number(const parser *p, size_t *at, int32_t *number) {
    bool negative = *at < p->length && p->word[*at] == '-';
    *at += negative || (*at < p->length && p->word[*at] == '+');
    size_t first = *at;
    int32_t size = 0;
    for (; *at < p->length && p->word[*at] >= '0' && p->word[*at] <= '9'; ++*at)
        size = size > UINT16_MAX ? size : size * 10 + (p->word[*at] - '0');
    *number = negative ? -size : size;
    return *at > first;
}

static bool take_sign(const parser *p, size_t *at, const char *sign) {
    if (p->length - *at < strlen(sign) || memcmp(p->word + *at, sign, strlen(sign)) != 0)
        return false;
    *at += strlen(sign);
    return true;
}

static bool parse_values(parser *p) {
    size_t at = 0;
    int32_t first = 0;
    int32_t times = 1;
    bool good = take_number(p, &at, &first);
    int32_t last = first;
    good = good && (!take_sign(p, &at, "..") || take_number(p, &at, &last));
    good = good && (!take_sign(p, &at, "*") || take_number(p, &at, &times));
    int32_t low = first < last ? first : last;
    int32_t span = abs(last - first);
    if (!good || at < p->length || times < 1 || low < p->table->lowest ||
        low + span > p->table->highest) {
        char wanted[CTQ_LINE_SIZE];
        snprintf(wanted, sizeof wanted, "a number from %d to %d", p->table->lowest,
                 p->table->highest);
        return expected(p, wanted);
    }
    if ((int64_t)(span + 1) * times > CTQ_MAX_SEQUENCE - p->made.length)
        return ctq_fail(p->report, "a sequence has at most %d values", CTQ_MAX_SEQUENCE);
    if (p->bar)
        p->made.loop = (uint8_t)(p->made.length + 1);
    p->bar = NULL;
    for (int32_t i = 0; i < (span + 1) * times; i++)
        p->made.values[p->made.length++] = (int16_t)(first + (last < first ? -i : i) / times);
    return true;
}

static bool parse_mode(parser *p) {
    const char *const *modes = p->table->modes;
    for (uint8_t mode = 0; modes && modes[mode]; mode++) {
        if (strlen(modes[mode]) == p->length && strncasecmp(p->word, modes[mode], p->length) == 0) {
            p->made.mode = mode;
            return true;
        }
    }
    return false;
}

static bool parse_word(parser *p) {
    if (p->word[0] == '|') {
        if (p->bar || p->made.loop)
            return ctq_fail(p->report, "a sequence has one loop point at most");
        p->bar = p->word;
        return true;
    }
    if (p->word[0] == '/') {
        if (p->made.release)
            return ctq_fail(p->report, "a sequence has one release point at most");
        p->made.release = p->made.length;
        return p->made.length || ctq_fail(p->report, "a value must come before the release point");
    }
    return (p->made.length == 0 && parse_mode(p)) || parse_values(p);
}

static bool is_gap(char character) {
    return character == ' ' || character == '\t' || character == ',';
}

static bool is_mark(char character) {
    return character == '|' || character == '/';
}

bool ctq_sequence_parse(const ctq_table_kind *table, const char *text, size_t length,
                        ctq_sequence *sequence, size_t *fault, ctq_report *report) {
    parser p = {.table = table, .report = report};
    bool good = true;
    for (size_t at = 0; good && at < length; at += p.length) {
        p.word = text + at;
        p.length = 1;
        if (is_gap(text[at]))
            continue;
        while (!is_mark(text[at]) && at + p.length < length && !is_gap(p.word[p.length]) &&
               !is_mark(p.word[p.length]))
            p.length++;
        good = parse_word(&p);
    }
    if (good && p.bar) {
        p.word = p.bar;
        good = ctq_fail(report, "a value must follow the loop point");
    }
    if (good)
        *sequence = p.made;
    else if (fault)
        *fault = (size_t)(p.word - text);
    return good;
}
