// Splits a .ctq into lines and words, and knows the place of each for error messages.
// Words are parted by spaces, tabs and '|'. Letter case never counts, outside quotes.

#ifndef FORMATS_CTQ_SCAN_H
#define FORMATS_CTQ_SCAN_H

#include "chiptrq/chip.h"

typedef struct {
    const char *end; // of the text, whose last character is a newline
    const char *line;
    uint32_t line_number;
    const char *word; // the word in hand
    size_t length;    // 0 at the end of the line
    ctq_report *report;
} scanner;

// Each of these two leaves the first word of a line that has one in hand; false at the text's end.
bool scan_start(scanner *s, const char *text, size_t size, ctq_report *report);
bool scan_next_line(scanner *s);
void scan_next(scanner *s);
// From the end of a line, goes to the end of the next if that is two spaces, two hex digits and
// `rest`, which has the newline. It is a short cut for what a saved song is mostly made of.
bool scan_take_row(scanner *s, uint32_t number, const char *rest, size_t length);

// Fails at the word in hand.
CTQ_PRINTF(2) bool scan_fail(const scanner *s, const char *format, ...);
bool scan_expected(const scanner *s, const char *what);

bool scan_is(const scanner *s, const char *word);
// Takes the word in hand if it is this one.
bool scan_take(scanner *s, const char *word);
// Takes it if it is all dots and dashes: an empty column.
bool scan_take_blank(scanner *s);
bool scan_is_hex(const scanner *s);
int32_t scan_hex_digit(char character); // or -1

// Each takes a value or fails. `what` is for the message: "a pattern number".
bool scan_hex(scanner *s, const char *what, uint32_t min, uint32_t max, uint32_t *out);
bool scan_decimal(scanner *s, const char *what, int32_t min, int32_t max, int32_t *out);
bool scan_thousandths(scanner *s, const char *what, uint32_t min, uint32_t max, uint32_t *out);
bool scan_text(scanner *s, const char *what, char *out, size_t size); // in quotes
bool scan_name(scanner *s, char out[CTQ_NAME_SIZE]);
bool scan_line_end(const scanner *s);

#endif
