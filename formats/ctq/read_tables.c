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
    row_order order = {0};
    for (uint32_t row = 0; reader_next_row(r);)
        if (reader_row_number(r, &order, table->first_number, table->row_count, &row))
            (table->coding == CTQ_SEQUENCE ? read_sequence : read_values)(&r->scan, table,
                                                                          &rows[row]);
    return true;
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

// Spoilt digits are read as 0, so that what follows keeps its place.
static bool read_bytes(text_reader *r, size_t limit, ctq_buffer *out) {
    scanner *s = &r->scan;
    while (reader_next_row(r)) {
        for (; s->length; scan_next(s)) {
            if (!scan_is_hex(s) || s->length % 2)
                scan_expected(s, "bytes as pairs of hex digits");
            if (out->size + s->length / 2 > limit) {
                scan_fail(s, "there are more than %zu bytes", limit);
                reader_skip_rows(r);
                return true;
            }
            uint8_t *bytes = buffer_extend(out, s->length / 2);
            if (out->failed) {
                reader_list_fault(r);
                return ctq_fail_memory(s->report);
            }
            for (size_t i = 0; i + 1 < s->length; i += 2) {
                int32_t high = scan_hex_digit(s->word[i]);
                int32_t low = scan_hex_digit(s->word[i + 1]);
                bytes[i / 2] = (uint8_t)(high < 0 || low < 0 ? 0 : high * 16 + low);
            }
        }
    }
    return true;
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
