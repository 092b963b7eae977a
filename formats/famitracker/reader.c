#include "formats/famitracker/reader.h"

#include "drivers/list.h"

#include <stdlib.h>
#include <string.h>

bool ft_has_more(const ft_cursor *in) {
    return !in->failed && in->at < in->bytes.size;
}

byte_view ft_bytes(ft_cursor *in, size_t size) {
    if (!in->failed && !view_has(in->bytes, in->at, size))
        in->failed = !ctq_fail_at(in->report, in->bytes.size, "the %s is cut short", in->name);
    if (in->failed)
        return (byte_view){0};
    in->at += size;
    return view_part(in->bytes, in->at - size, size);
}

uint8_t ft_u8(ft_cursor *in) {
    return view_u8(ft_bytes(in, 1), 0);
}

int32_t ft_int(ft_cursor *in) {
    return (int32_t)view_le32(ft_bytes(in, 4), 0);
}

static uint32_t within(ft_cursor *in, size_t size, uint32_t lowest, uint32_t highest,
                       const char *what) {
    byte_view bytes = ft_bytes(in, size);
    uint32_t value = size == 1 ? view_u8(bytes, 0) : view_le32(bytes, 0);
    if (!in->failed && (value < lowest || value > highest))
        in->failed = !ctq_fail_at(in->report, in->at - size,
                                  "in the %s, %s is %d, but must be from %u to %u", in->name, what,
                                  (int32_t)value, lowest, highest);
    return in->failed ? lowest : value;
}

uint32_t ft_u8_within(ft_cursor *in, uint32_t lowest, uint32_t highest, const char *what) {
    return within(in, 1, lowest, highest, what);
}

uint32_t ft_int_within(ft_cursor *in, uint32_t lowest, uint32_t highest, const char *what) {
    return within(in, 4, lowest, highest, what);
}

byte_view ft_ended_text(ft_cursor *in) {
    size_t size = 0;
    while (view_u8(in->bytes, in->at + size))
        size++;
    return view_part(ft_bytes(in, size + 1), 0, size);
}

byte_view ft_counted_text(ft_cursor *in) {
    enum { LONGEST = 256 };
    return ft_bytes(in, ft_int_within(in, 0, LONGEST, "the length of a name"));
}

void ft_name(char *out, size_t size, byte_view text) {
    ctq_clean_text(out, size, text.size ? (const void *)text.bytes : "", text.size);
}

ft_reader *ft_begin(ctq_file *file, byte_view bytes, ctq_report *report) {
    file->module = ctq_module_new(&chip_2a03_std);
    ft_reader *reader = file->module ? calloc(1, sizeof *reader) : NULL;
    if (!reader)
        return NULL;
    reader->bytes = bytes;
    reader->module = file->module;
    reader->report = report;
    reader->song_count = 1;
    memset(reader->groove_rows, -1, sizeof reader->groove_rows);
    return reader;
}

void ft_set(const ft_reader *reader, uint32_t setting, uint16_t value) {
    for (uint32_t bank = 0; bank < reader->module->bank_count; bank++)
        if (setting < reader->module->banks[bank].kind->tables[STD_SETTINGS_TABLE].field_count)
            reader->module->banks[bank].tables[STD_SETTINGS_TABLE]->values[setting] = value;
}

void ft_set_quirks(const ft_reader *reader) {
    ft_set(reader, STD_LONG_DELAYS, true);
    ft_set(reader, STD_LEFTOVERS, true);
    ft_set(reader, STD_OVERFLOWS, true);
    ft_set(reader, NES_ODD_WRITES, true);
}
