// Tables, samples and kept bytes.

#include "formats/ctq/reader.h"

#include <stdio.h>
#include <string.h>

static bool read_row_number(scanner *s, const ctq_table_kind *table, uint32_t *row) {
    uint32_t first = table->first_number;
    if (!scan_hex(s, "a row number", first, first + table->row_count - 1, row))
        return false;
    *row -= first;
    return true;
}

// Values that are left off the end of a row stay blank.
static bool read_values(scanner *s, const ctq_table_kind *table, ctq_row *row) {
    for (uint32_t f = 0; f < table->field_count && s->length && s->word[0] != '"'; f++) {
        uint32_t value = table->fields[f].blank;
        if (!scan_take_blank(s) &&
            !scan_hex(s, table->fields[f].name, 0, table->fields[f].max, &value))
            return false;
        row->values[f] = (uint16_t)value;
    }
    return !table->named || !s->length || scan_name(s, row->name);
}

// `= 15 12 | 8`, with any name before it. Bars count here, so the line is not read by words.
static bool read_sequence(scanner *s, const ctq_table_kind *table, ctq_row *row) {
    if (table->named && s->word[0] == '"' && !scan_name(s, row->name))
        return false;
    if (s->word[0] != '=')
        return scan_expected(s, "'=' and a sequence");
    const char *text = s->word + 1;
    size_t length = strcspn(text, ";#\n");
    size_t fault = 0;
    ctq_sequence sequence;
    bool good = ctq_sequence_parse(table, text, length, &sequence, &fault, NULL);
    s->word = text + (good ? length : fault);
    s->length = 0;
    if (good)
        return ctq_row_set_sequence(row, &sequence) || ctq_fail_memory(s->report);
    ctq_report cause = {0};
    ctq_sequence_parse(table, text, length, &sequence, NULL, &cause);
    return scan_fail(s, "%s", cause.error);
}

static bool read_table_rows(text_reader *r, const ctq_table_kind *table, ctq_row *rows) {
    scanner *s = &r->scan;
    for (uint32_t next = 0, row = 0; reader_next_line(r); next = row + 1) {
        if (!reader_in_rows(r))
            return true;
        scanner place = *s;
        if (!read_row_number(s, table, &row))
            return false;
        if (row < next)
            return scan_fail(&place, "the rows are not in order");
        if (!(table->coding == CTQ_SEQUENCE ? read_sequence : read_values)(s, table, &rows[row]))
            return false;
    }
    return false;
}

bool read_speeds(text_reader *r) {
    return read_table_rows(r, ctq_speed_table_kind(), r->module->speeds);
}

// Takes a chip's name and a table's. NULL on failure.
static ctq_row *read_table_name(text_reader *r, const ctq_table_kind **table) {
    for (uint32_t i = 0; i < r->module->bank_count; i++) {
        const ctq_bank *bank = &r->module->banks[i];
        if (!scan_take(&r->scan, bank->kind->name))
            continue;
        for (uint32_t t = 0; t < bank->kind->table_count; t++) {
            *table = &bank->kind->tables[t];
            if (scan_take(&r->scan, (*table)->name))
                return bank->tables[t];
        }
        scan_expected(&r->scan, "the name of one of this chip's tables");
        return NULL;
    }
    scan_expected(&r->scan, "the name of one of the module's chips");
    return NULL;
}

bool read_table(text_reader *r) {
    const ctq_table_kind *table = NULL;
    ctq_row *rows = read_table_name(r, &table);
    return rows && read_table_rows(r, table, rows);
}

static bool read_bytes(text_reader *r, size_t limit, ctq_buffer *out) {
    scanner *s = &r->scan;
    while (reader_next_line(r)) {
        if (!reader_in_rows(r))
            return true;
        for (; s->length; scan_next(s)) {
            if (!scan_is_hex(s) || s->length % 2)
                return scan_expected(s, "bytes as pairs of hex digits");
            if (out->size + s->length / 2 > limit)
                return scan_fail(s, "there are more than %zu bytes", limit);
            uint8_t *bytes = buffer_extend(out, s->length / 2);
            if (!bytes)
                return ctq_fail_memory(s->report);
            for (size_t i = 0; i < s->length; i += 2)
                bytes[i / 2] =
                    (uint8_t)(scan_hex_digit(s->word[i]) * 16 + scan_hex_digit(s->word[i + 1]));
        }
    }
    return false;
}

bool read_sample(text_reader *r) {
    const ctq_table_kind *table = NULL;
    scanner place = r->scan;
    ctq_row *rows = read_table_name(r, &table);
    uint32_t row = 0;
    if (!rows || !read_row_number(&r->scan, table, &row))
        return false;
    if (!ctq_table_has_samples(table))
        return scan_fail(&place, "this table holds no samples");
    if (rows[row].sample)
        return scan_fail(&place, "this row has a sample already");
    ctq_buffer bytes = {0};
    bool good = read_bytes(r, table->max_sample_size, &bytes) &&
                (ctq_row_set_sample(r->module, &rows[row], bytes.bytes, (uint32_t)bytes.size) ||
                 ctq_fail_memory(r->scan.report));
    ctq_buffer_free(&bytes);
    return good;
}

bool read_keep(text_reader *r) {
    scanner *s = &r->scan;
    char name[CTQ_NAME_SIZE];
    if (s->length == 0 || s->length >= sizeof name)
        return scan_expected(s, "a name of one word");
    for (size_t i = 0; i < s->length; i++) {
        char letter = s->word[i];
        if (letter <= '"' || letter > '~')
            return scan_expected(s, "a name of plain letters");
        name[i] = (char)(letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter);
    }
    name[s->length] = 0;
    if (r->module->attachment_count == CTQ_MAX_ATTACHMENTS)
        return scan_fail(s, "a module keeps at most %d of these", CTQ_MAX_ATTACHMENTS);
    scan_next(s);
    ctq_buffer bytes = {0};
    bool good = read_bytes(r, CTQ_MAX_FILE_SIZE, &bytes) &&
                (ctq_module_attach(r->module, name, bytes.bytes, (uint32_t)bytes.size, false) ||
                 ctq_fail_memory(s->report));
    ctq_buffer_free(&bytes);
    return good;
}
