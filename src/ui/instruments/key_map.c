#include "src/ui/instruments/key_map.h"

#include "lib/song/sample_kit.h"
#include "src/ui/document/change.h"
#include "src/ui/instruments/samples.h"
#include "src/ui/instruments/table.h"

#include <stdio.h>
#include <string.h>

enum { NOTE, SAMPLE, RATE, LOOP, KEY_PARTS, MOST_KEYS = 128 };

// A map's keys in the order of their notes, and where the driver keeps their parts.
typedef struct {
    int table;
    int fields[KEY_PARTS];
    uint16_t keys[MOST_KEYS][CTQ_MAX_FIELDS];
    int count;
} key_map;

static bool find_parts(const ctq_table_kind *kind, int fields[KEY_PARTS]) {
    static const char *const names[KEY_PARTS] = {"NOTE", "SAMPLE", "RATE", "LOOP"};
    for (int part = 0; part < KEY_PARTS; part++)
        if ((fields[part] = table_field_named(kind, names[part])) < 0)
            return false;
    return kind->falls_through;
}

int key_map_field(const editor *ed) {
    const ctq_table_kind *kind = table_kind_of(ed, CTQ_INSTRUMENTS);
    int parts[KEY_PARTS];
    for (int field = 0; field < kind->field_count; field++)
        if (kind->fields[field].link.scale &&
            find_parts(table_kind_of(ed, kind->fields[field].link.table), parts))
            return field;
    return -1;
}

static const ctq_kit *kit_of(const editor *ed) {
    return sample_kind(ed)->kit;
}

static uint16_t *pointer_of(const editor *ed, int instrument) {
    return &table_of(ed, CTQ_INSTRUMENTS)[instrument].values[key_map_field(ed)];
}

// The rate at which a slot plays where no key says otherwise.
static int own_rate(const editor *ed, int slot) {
    int field = table_field_named(sample_kind(ed), "RATE");
    return field < 0 ? KIT_TOP_RATE : table_of(ed, sample_table(ed))[slot].values[field];
}

// The key of this note, which is added if it is new. NULL if there is no room.
static uint16_t *key_for(const editor *ed, key_map *map, int note) {
    const ctq_table_kind *kind = table_kind_of(ed, map->table);
    int at = 0;
    while (at < map->count && map->keys[at][map->fields[NOTE]] < note)
        at++;
    if (at < map->count && map->keys[at][map->fields[NOTE]] == note)
        return map->keys[at];
    if (map->count == MOST_KEYS)
        return NULL;
    memmove(map->keys + at + 1, map->keys + at, (size_t)(map->count++ - at) * sizeof *map->keys);
    for (int field = 0; field < CTQ_MAX_FIELDS; field++)
        map->keys[at][field] = field < kind->field_count ? kind->fields[field].blank : 0;
    map->keys[at][map->fields[NOTE]] = (uint16_t)note;
    return map->keys[at];
}

static void set_key(const editor *ed, key_map *map, int note, int slot, int rate) {
    uint16_t *key = key_for(ed, map, note);
    if (!key)
        return;
    key[map->fields[SAMPLE]] = (uint16_t)slot;
    key[map->fields[RATE]] = (uint16_t)(rate == OWN_RATE ? own_rate(ed, slot) : rate);
}

// One past the last key of the map that starts at this row.
static int end_of_run(const editor *ed, int table, int row) {
    const ctq_table_kind *kind = table_kind_of(ed, table);
    while (row < kind->row_count && kind->falls_through(&table_of(ed, table)[row]))
        row++;
    return row;
}

// For an instrument with none, the map that would play the same. Of two rows for one note, the
// driver takes the first.
static key_map read_map(const editor *ed, int instrument) {
    key_map map = {.table =
                       table_kind_of(ed, CTQ_INSTRUMENTS)->fields[key_map_field(ed)].link.table};
    int first = *pointer_of(ed, instrument), samples = sample_table(ed);
    find_parts(table_kind_of(ed, map.table), map.fields);
    for (int slot = 0; first == 0 && slot < table_kind_of(ed, samples)->row_count; slot++)
        if (table_of(ed, samples)[slot].sample_size > 0)
            set_key(ed, &map, kit_of(ed)->key((uint32_t)slot, 0).note, slot, OWN_RATE);
    for (int row = end_of_run(ed, map.table, first) - 1; first > 0 && row >= first; row--) {
        const uint16_t *values = table_of(ed, map.table)[row].values;
        uint16_t *key = key_for(ed, &map, values[map.fields[NOTE]]);
        if (key)
            memcpy(key, values, sizeof *map.keys);
    }
    return map;
}

// Whether a row is part of another instrument's map, or ends one.
static bool is_taken(const editor *ed, int table, int row) {
    for (int other = 0; other < table_kind_of(ed, CTQ_INSTRUMENTS)->row_count; other++) {
        int first = *pointer_of(ed, other);
        if (other != current_instrument(ed) && first > 0 && first <= row &&
            row <= end_of_run(ed, table, first))
            return true;
    }
    return false;
}

static bool write_map(editor *ed, const key_map *map) {
    const ctq_table_kind *kind = table_kind_of(ed, map->table);
    ctq_row *rows = table_of(ed, map->table);
    uint16_t *pointer = pointer_of(ed, current_instrument(ed));
    int old = *pointer, old_end = old ? end_of_run(ed, map->table, old) : 0;
    int first = kind->reserved_rows, row = first;
    for (; row < kind->row_count && row <= first + map->count; row++) {
        bool is_own = row >= old && row <= old_end;
        bool follows_keys = kind->falls_through(&rows[row - 1]);
        if (is_taken(ed, map->table, row) ||
            (!is_own && (!ctq_row_is_blank(kind, &rows[row]) || follows_keys)))
            first = row + 1;
    }
    if (row <= first + map->count)
        return editor_warn(ed, "There is no room for the key map; :purge tables may make some");
    ctq_module *module = editor_change(ed);
    for (row = old; row < old_end; row++)
        if (!is_taken(ed, map->table, row))
            ctq_row_clear(module, kind, &rows[row]);
    for (int i = 0; i < map->count; i++)
        memcpy(rows[first + i].values, map->keys[i], sizeof *map->keys);
    *pointer = (uint16_t)first;
    return true;
}

static bool has_key_maps(editor *ed) {
    return key_map_field(ed) >= 0 ||
           editor_warn(ed, "On this driver each sample has its own notes, which cannot be moved");
}

bool key_map_put(editor *ed, int note, int slot, int rate) {
    if (!has_key_maps(ed))
        return false;
    key_map map = read_map(ed, current_instrument(ed));
    uint16_t *key = key_for(ed, &map, note);
    if (key && slot == NO_SLOT)
        memmove(key, key + CTQ_MAX_FIELDS, (size_t)(map.keys[--map.count] - key) * sizeof *key);
    else
        set_key(ed, &map, note, slot, rate);
    return write_map(ed, &map);
}

bool key_map_set_loop(editor *ed, int slot, bool loops) {
    if (key_map_field(ed) < 0)
        return editor_warn(ed, "On this driver, the instrument number beside a note loops its "
                               "sample; the hint on that column says which");
    key_map map = read_map(ed, current_instrument(ed));
    bool found = false;
    for (int i = 0; i < map.count; i++) {
        if (map.keys[i][map.fields[SAMPLE]] == slot) {
            map.keys[i][map.fields[LOOP]] = loops;
            found = true;
        }
    }
    if (!found)
        return editor_warn(ed, "It is a key that loops this sample: put it on one first, with %s",
                           keymap_label(&ed->keys, "sample-key").text);
    return write_map(ed, &map);
}

// The first key of the map for a slot, or NULL.
static const uint16_t *key_of_slot(const key_map *map, int slot) {
    for (int i = 0; i < map->count; i++)
        if (map->keys[i][map->fields[SAMPLE]] == slot)
            return map->keys[i];
    return NULL;
}

bool key_map_loops(const editor *ed, int slot) {
    if (key_map_field(ed) < 0)
        return false;
    key_map map = read_map(ed, current_instrument(ed));
    const uint16_t *key = key_of_slot(&map, slot);
    return key && key[map.fields[LOOP]];
}

int key_map_size(const editor *ed) {
    return read_map(ed, current_instrument(ed)).count;
}

bool key_map_cell(const editor *ed, int slot, ctq_cell *cell) {
    kit_key own = kit_of(ed)->key((uint32_t)slot, (uint32_t)own_rate(ed, slot));
    int count = table_kind_of(ed, CTQ_INSTRUMENTS)->row_count;
    *cell = (ctq_cell){.note = own.note, .instrument = own.instrument};
    for (int i = 0; key_map_field(ed) >= 0 && i < count; i++) {
        cell->instrument = (uint8_t)((current_instrument(ed) + i) % count);
        key_map map = read_map(ed, cell->instrument);
        const uint16_t *key = key_of_slot(&map, slot);
        if (key) {
            cell->note = (uint8_t)key[map.fields[NOTE]];
            return true;
        }
    }
    return key_map_field(ed) < 0;
}

int key_map_slot(const editor *ed, ctq_cell cell) {
    if (key_map_field(ed) < 0) {
        for (int slot = 0; slot < sample_kind(ed)->row_count; slot++) {
            kit_key key = kit_of(ed)->key((uint32_t)slot, cell.note & KIT_TOP_RATE);
            if (key.note == cell.note && key.instrument == cell.instrument)
                return slot;
        }
        return NO_SLOT;
    }
    key_map map = read_map(ed, cell.instrument);
    for (int i = 0; i < map.count; i++)
        if (map.keys[i][map.fields[NOTE]] == cell.note)
            return map.keys[i][map.fields[SAMPLE]];
    return NO_SLOT;
}

// As the pattern shows it, and as the piano has it.
static page_text name_key(int note) {
    char name[CTQ_NOTE_NAME_SIZE];
    page_text text;
    ctq_note_name(&(ctq_voice){.last_note = CTQ_LAST_NOTE}, (uint8_t)note, name);
    page_format(&text, "%s ($%02X)", name, note);
    return text;
}

void key_map_describe(const editor *ed, int slot, char *out, size_t size) {
    if (key_map_field(ed) < 0) {
        kit_key key = kit_of(ed)->key((uint32_t)slot, KIT_TOP_RATE);
        snprintf(out, size, "note %02X of instrument %02X plays it", key.note, key.instrument);
        return;
    }
    key_map map = read_map(ed, current_instrument(ed));
    size_t used = (size_t)snprintf(out, size, "instrument %02X has it on%s", current_instrument(ed),
                                   key_of_slot(&map, slot) ? "" : " no key");
    for (int i = 0; i < map.count && used < size; i++)
        if (map.keys[i][map.fields[SAMPLE]] == slot)
            used += (size_t)snprintf(out + used, size - used, " %s",
                                     name_key(map.keys[i][map.fields[NOTE]]).text);
}

void key_map_draw(editor *ed, area where) {
    enum { NAME_WIDTH = 20 };
    key_map map = read_map(ed, current_instrument(ed));
    pen p = pen_start(&ed->canvas, where, 0, PAPER_PANEL);
    pen_print(&p, INK_BRIGHT, " %-10s %-*s RATE", "KEY", NAME_WIDTH + 3, "SAMPLE");
    for (int i = 0; i < map.count && i + 1 < where.height; i++) {
        const uint16_t *key = map.keys[i];
        p = pen_start(&ed->canvas, where, i + 1, PAPER_GROUND);
        if (i + 2 == where.height && i + 1 < map.count) {
            pen_print(&p, INK_DIM, " and %d more; :table %s has all", map.count - i,
                      table_kind_of(ed, map.table)->name);
            return;
        }
        pen_print(&p, INK_TEXT, " %-10s %02X ", name_key(key[map.fields[NOTE]]).text,
                  key[map.fields[SAMPLE]]);
        pen_field(&p, INK_INSTRUMENT, NAME_WIDTH,
                  table_of(ed, sample_table(ed))[key[map.fields[SAMPLE]]].name);
        pen_print(&p, INK_TEXT, " %X %s", key[map.fields[RATE]],
                  key[map.fields[LOOP]] ? "loops" : "");
    }
    if (map.count == 0) {
        p = pen_start(&ed->canvas, where, 1, PAPER_GROUND);
        pen_print(&p, INK_DIM, " No samples yet; %s opens their page",
                  keymap_label(&ed->keys, "follow-link").text);
    }
}
