// Going from line to line, and past damage: bad lines, lost headings and git's conflict markers.

#include "formats/ctq/reader.h"

#include <string.h>

enum { MOST_FAULTS = 1000, MARKER_LENGTH = 7 };

static void stop(text_reader *r) {
    r->given_up = true;
    r->scan.line = r->scan.word = r->scan.end = "";
    r->scan.length = 0;
}

void reader_list_fault(text_reader *r) {
    const char *fault = r->fault.error;
    if (!fault[0])
        return;
    // One with no place is not the text's: memory ran out.
    bool fatal = strncmp(fault, "line ", 5) != 0 || ++r->fault_count == MOST_FAULTS;
    if (r->given_up)
        fatal = true;
    else if (fatal || (r->fault_count == 1 && !r->salvage))
        ctq_fail(r->report, "%s", fault);
    else
        ctq_note(r->report, "%s", fault);
    r->fault.error[0] = 0;
    if (fatal)
        stop(r);
}

void reader_give_up(text_reader *r) {
    if (r->salvage)
        ctq_fail(r->report, "%s", r->fault.error);
    reader_list_fault(r);
    stop(r);
}

static bool at_marker(const scanner *s, char mark) {
    size_t length = 0;
    while (s->line[length] == mark)
        length++;
    return length >= MARKER_LENGTH;
}

// Leaves the conflict's last marker in hand, if it has one.
static void find_conflict_end(scanner *s) {
    scanner end = *s;
    while (scan_next_line(&end) && !at_marker(&end, '<')) {
        if (at_marker(&end, '>')) {
            *s = end;
            return;
        }
    }
}

// Of a conflict's two sides, the first is read.
static void pass_markers(text_reader *r) {
    for (scanner *s = &r->scan; s->length; scan_next_line(s)) {
        if (at_marker(s, '<')) {
            scanner end = *s;
            find_conflict_end(&end);
            scan_fail(s, "git's conflict markers, down to line %u; only the first side can be read",
                      end.line_number);
            r->in_conflict = true;
            reader_list_fault(r);
        } else if (r->in_conflict &&
                   (at_marker(s, '|') || at_marker(s, '=') || at_marker(s, '>'))) {
            if (!at_marker(s, '>'))
                find_conflict_end(s);
            r->in_conflict = false;
        } else {
            return;
        }
    }
}

void reader_start(text_reader *r, byte_view text) {
    scan_start(&r->scan, (const char *)text.bytes, text.size, &r->fault);
    pass_markers(r);
}

void reader_next_line(text_reader *r) {
    if (!r->line_ended) {
        scan_line_end(&r->scan);
        reader_list_fault(r);
        scan_next_line(&r->scan);
        pass_markers(r);
    }
    r->line_ended = false;
}

static bool at_row(const scanner *s) {
    return scan_is_hex(s) || (s->length && s->word[0] >= '0' && s->word[0] <= '9');
}

bool reader_next_row(text_reader *r) {
    scanner *s = &r->scan;
    while (!r->line_ended) {
        uint32_t above = s->line_number;
        reader_next_line(r);
        if (at_row(s))
            return true;
        // A spoilt heading stands apart, or still looks like one.
        bool indented = s->word > s->line;
        if (!s->length || reader_at_keyword(s, !indented) ||
            (!indented && s->line_number > above + 1))
            r->line_ended = true;
        else
            scan_expected(s, "a keyword or a row's number");
    }
    return false;
}

void reader_skip_rows(text_reader *r) {
    while (reader_next_row(r))
        r->scan.length = 0;
}

static bool next_row_is_below(const scanner *s, uint32_t number) {
    scanner next = *s;
    next.report = NULL;
    uint32_t row = 0;
    return number > 0 && scan_next_line(&next) && at_row(&next) &&
           scan_hex(&next, "", 0, number - 1, &row);
}

bool reader_row_number(text_reader *r, row_order *order, uint32_t first, uint32_t count,
                       uint32_t *row) {
    scanner place = r->scan;
    if (!scan_hex(&r->scan, "a row number", first, first + count - 1, row))
        return false;
    *row -= first;
    if (*row < order->next) {
        scan_fail(&place, "row %02X comes after row %02X", *row + first, order->next - 1 + first);
        // If it would have followed the row before the last, the last had the wrong number.
        bool fits = *row >= order->next_before && *row + 1 != order->next;
        // If the rows start all over again, their heading is lost.
        if (!fits && next_row_is_below(&place, order->next + first))
            reader_skip_rows(r);
        if (!fits)
            return false;
        reader_list_fault(r);
    }
    *order = (row_order){.next = *row + 1, .next_before = order->next};
    return true;
}
