#include "formats/ctq/scan.h"

#include "chiptrq/song.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { QUOTED_LENGTH = 24 }; // of a word that a message repeats

static const bool ends_word[UINT8_MAX + 1] = {
    [0] = true, [' '] = true, ['\t'] = true, ['|'] = true, ['\n'] = true, [';'] = true};

static bool is_gap(char character) {
    return character == ' ' || character == '\t' || character == '|';
}

static size_t quoted_length(const char *word) {
    size_t length = 1;
    while (word[length] != '"' && word[length] != '\n')
        length += word[length] == '\\' && word[length + 1] != '\n' ? 2 : 1;
    return length + (word[length] == '"');
}

void scan_next(scanner *s) {
    const char *word = s->word + s->length;
    while (is_gap(*word))
        word++;
    size_t length = 0;
    if (*word == '"')
        length = quoted_length(word);
    else if (*word != '#')
        while (!ends_word[(uint8_t)word[length]])
            length++;
    s->word = word;
    s->length = length;
}

bool scan_take_row(scanner *s, uint32_t number, const char *rest, size_t length) {
    const char *line = s->word + 1;
    if (s->length > 0 || (size_t)(s->end - s->word) <= length + 4 || s->word[0] != '\n' ||
        line[0] != ' ' || line[1] != ' ' || scan_hex_digit(line[2]) != (int32_t)(number / 16) ||
        scan_hex_digit(line[3]) != (int32_t)(number % 16) || memcmp(line + 4, rest, length) != 0)
        return false;
    s->line = line;
    s->line_number++;
    s->word = line + 3 + length;
    return true;
}

static const char *line_after(const scanner *s, const char *at) {
    while (at < s->end && *at++ != '\n')
        continue;
    return at;
}

static bool find_word(scanner *s, const char *line) {
    for (; line < s->end; line = line_after(s, line)) {
        s->line = s->word = line;
        s->line_number++;
        s->length = 0;
        scan_next(s);
        if (s->length)
            return true;
    }
    s->line = s->word = s->end = "";
    s->line_number++;
    s->length = 0;
    return false;
}

bool scan_start(scanner *s, const char *text, size_t size, ctq_report *report) {
    *s = (scanner){.end = text + size, .report = report};
    return find_word(s, text);
}

bool scan_next_line(scanner *s) {
    return s->word < s->end && find_word(s, line_after(s, s->word));
}

bool scan_fail(const scanner *s, const char *format, ...) {
    uint32_t column = 1;
    for (const char *at = s->line; at < s->word; at++)
        column += (*at & 0xc0) != 0x80;
    char cause[CTQ_LINE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    return ctq_fail(s->report, "line %u, column %u: %s", s->line_number, column, cause);
}

bool scan_expected(const scanner *s, const char *what) {
    if (s->length == 0)
        return scan_fail(s, "expected %s, but the line ends", what);
    return scan_fail(s, "expected %s, not '%.*s'", what,
                     (int)(s->length < QUOTED_LENGTH ? s->length : QUOTED_LENGTH), s->word);
}

bool scan_is(const scanner *s, const char *word) {
    return (s->word[0] | 0x20) == (word[0] | 0x20) && s->length == strlen(word) &&
           strncasecmp(s->word, word, s->length) == 0;
}

bool scan_take(scanner *s, const char *word) {
    if (!scan_is(s, word))
        return false;
    scan_next(s);
    return true;
}

bool scan_take_blank(scanner *s) {
    for (size_t i = 0; i < s->length; i++)
        if (s->word[i] != '.' && s->word[i] != '-')
            return false;
    scan_next(s);
    return true;
}

int32_t scan_hex_digit(char character) {
    if (character >= '0' && character <= '9')
        return character - '0';
    int32_t letter = (character | 0x20) - 'a';
    return letter >= 0 && letter < 6 ? letter + 10 : -1;
}

bool scan_is_hex(const scanner *s) {
    for (size_t i = 0; i < s->length; i++)
        if (scan_hex_digit(s->word[i]) < 0)
            return false;
    return s->length > 0;
}

bool scan_hex(scanner *s, const char *what, uint32_t min, uint32_t max, uint32_t *out) {
    uint64_t value = 0;
    bool is_hex = s->length > 0;
    for (size_t i = 0; is_hex && i < s->length && value <= max; i++) {
        int32_t digit = scan_hex_digit(s->word[i]);
        is_hex = digit >= 0;
        value = value * 16 + (uint32_t)digit;
    }
    if (!is_hex || value < min || value > max) {
        char wanted[CTQ_LINE_SIZE];
        snprintf(wanted, sizeof wanted, "%s in hex, from %02X to %02X", what, min, max);
        return scan_expected(s, wanted);
    }
    *out = (uint32_t)value;
    scan_next(s);
    return true;
}

bool scan_decimal(scanner *s, const char *what, int32_t min, int32_t max, int32_t *out) {
    char *end = NULL;
    long long value = s->length ? strtoll(s->word, &end, 10) : 0;
    if (end != s->word + s->length || value < min || value > max) {
        char wanted[CTQ_LINE_SIZE];
        snprintf(wanted, sizeof wanted, "%s from %d to %d", what, min, max);
        return scan_expected(s, wanted);
    }
    *out = (int32_t)value;
    scan_next(s);
    return true;
}

bool scan_thousandths(scanner *s, const char *what, uint32_t min, uint32_t max, uint32_t *out) {
    uint64_t value = 0;
    size_t at = 0;
    for (; at < s->length && s->word[at] >= '0' && s->word[at] <= '9' && value <= max; at++)
        value = value * 10 + (uint64_t)(s->word[at] - '0') * 1000;
    if (at < s->length && (s->word[at] == '.' || s->word[at] == ','))
        for (uint64_t unit = 100; ++at < s->length && s->word[at] >= '0' && s->word[at] <= '9';
             unit /= 10)
            value += (uint64_t)(s->word[at] - '0') * unit;
    if (at < s->length || value < min || value > max) {
        char wanted[CTQ_LINE_SIZE];
        snprintf(wanted, sizeof wanted, "%s from %u to %u", what, min / 1000, max / 1000);
        return scan_expected(s, wanted);
    }
    *out = (uint32_t)value;
    scan_next(s);
    return true;
}

bool scan_text(scanner *s, const char *what, char *out, size_t size) {
    if (s->length == 0 || s->word[0] != '"') {
        char wanted[CTQ_LINE_SIZE];
        snprintf(wanted, sizeof wanted, "a %s in straight double quotes", what);
        return scan_expected(s, wanted);
    }
    char raw[CTQ_COMMENT_SIZE + 2];
    size_t used = 0;
    size_t at = 1;
    for (; at < s->length && s->word[at] != '"' && used < size; at++) {
        bool escaped = s->word[at] == '\\' && strchr("\"\\_", s->word[at + 1]);
        at += escaped;
        if (escaped && s->word[at] == '_') {
            raw[used++] = '\xc2';
            raw[used++] = '\xa0';
        } else {
            raw[used++] = s->word[at];
        }
    }
    if (used >= size)
        return scan_fail(s, "the %s is longer than %zu bytes", what, size - 1);
    if (at >= s->length)
        return scan_fail(s, "the %s has no closing quote", what);
    ctq_clean_text(out, size, raw, used);
    scan_next(s);
    return true;
}

bool scan_name(scanner *s, char out[CTQ_NAME_SIZE]) {
    return scan_text(s, "name", out, CTQ_NAME_SIZE);
}

bool scan_line_end(const scanner *s) {
    return s->length == 0 || scan_expected(s, "the end of the line");
}
