#include "src/ui/instruments/panel.h"

#include "lib/song/sample_kit.h"
#include "src/files/kit.h"
#include "src/files/sample.h"
#include "src/ui/grid/window.h"
#include "src/ui/instruments/fields.h"
#include "src/ui/instruments/plot.h"
#include "src/ui/instruments/sequence.h"
#include "src/ui/instruments/table.h"

#include <stdio.h>

enum { SHORT_NAME = 11, LONG_NAME = 24, NARROWEST_PICTURE = 14, WIDEST_ENVELOPE = 64, GAP = 1 };

static bool is_in_band(const editor *ed, int table) {
    return table_kind_of(ed, table)->placing == CTQ_BAND;
}

static int width_of(const editor *ed, int first, int last, int name_width) {
    int width = 0;
    for (int table = first; table <= last; table++)
        width += is_in_band(ed, table) ? table_width(ed, table, name_width) + GAP : 0;
    return width;
}

void panel_draw_picture(editor *ed, area where, int table) {
    const ctq_table_kind *kind = table_kind_of(ed, table);
    const ctq_row *row = &table_of(ed, table)[table_point(ed, table).row];
    pen p = pen_start(&ed->canvas, where, 0, PAPER_PANEL);
    area below = {where.x + 1, where.y + 1, where.width - 2, where.height - 1};
    uint32_t start, end;
    if (where.width < NARROWEST_PICTURE)
        return;
    if (!ctq_table_has_samples(kind) ||
        (row->sample_size == 0 && table == CTQ_INSTRUMENTS && kind_has_sequences(ed))) {
        pen_text(&p, INK_BRIGHT, " ENVELOPE");
        below.width = clamp(below.width, 0, WIDEST_ENVELOPE);
        plot_envelope(ed, below);
        return;
    }
    pen_text(&p, INK_BRIGHT, " WAVE");
    if (kind->kit)
        pen_print(&p, INK_DIM, "  %u bytes, %u left",
                  kind->kit->slot_size(table_of(ed, table), (uint32_t)table_point(ed, table).row),
                  kit_space_left(ed->doc.file.module, cursor_chip(ed)));
    else
        pen_print(&p, INK_DIM, "  %zu points", sample_point_count(kind, row));
    if (kind->sample_loop && kind->sample_loop(row, &start, &end))
        pen_print(&p, INK_DIM, ", loop %u to %u", start, end);
    plot_sample(ed, below, table);
}

void tables_panel_draw(editor *ed, area where) {
    tables_follow_instrument(ed);
    if (kind_has_sequences(ed)) {
        fields_draw_band(ed, where);
        return;
    }
    int last = track_of(ed, ed->at.track).kind->table_count - 1;
    int spare = where.width - width_of(ed, 0, last, SHORT_NAME);
    int name_width =
        SHORT_NAME + clamp(spare < NARROWEST_PICTURE ? spare : (spare - NARROWEST_PICTURE) / 3, 0,
                           LONG_NAME - SHORT_NAME);
    int focused = ed->at.window == WINDOW_TABLE && ed->at.table != CTQ_SPEEDS ? ed->at.table : 0;
    int *first = &ed->instruments.first_table;
    *first = spare >= 0 ? 0 : clamp(*first, 0, focused);
    while (*first < focused && width_of(ed, *first, focused, name_width) > where.width)
        ++*first;
    pen heading = pen_start(&ed->canvas, where, 0, PAPER_PANEL);
    for (int table = *first; table <= last; table++) {
        int width = table_width(ed, table, name_width);
        if (!is_in_band(ed, table))
            continue;
        table_draw(ed, (area){where.x, where.y, clamp(width, 0, where.width), where.height}, table);
        where.x += width + GAP;
        where.width -= width + GAP;
    }
    if (where.width > 0)
        panel_draw_picture(ed, where, CTQ_INSTRUMENTS);
    if (*first > 0)
        pen_put(&heading, INK_COMMAND, U'◀');
    heading.x = heading.right - 1;
    if (where.width < -GAP)
        pen_put(&heading, INK_COMMAND, U'▶');
}

void table_page_draw(editor *ed, area where) {
    enum { TALLEST_PICTURE = 11 };
    const ctq_table_kind *kind = table_kind_of(ed, ed->at.table);
    pen p = pen_start(&ed->canvas, where, 0, PAPER_GROUND);
    pen_text(&p, INK_FAINT, "── ");
    pen_print(&p, INK_TEXT, "%s ", kind->hint ? kind->hint : kind->name);
    pen_fill(&p, INK_FAINT, U'─', p.right);
    int label = kind->coding == CTQ_SEQUENCE ? where.width : LONG_NAME;
    int width = clamp(table_width(ed, ed->at.table, label), 0, where.width);
    table_draw(ed, (area){where.x, where.y + 1, width, where.height - 1}, ed->at.table);
    panel_draw_picture(ed,
                       (area){where.x + width, where.y + 1, where.width - width,
                              clamp(where.height - 1, 0, TALLEST_PICTURE)},
                       ctq_table_has_samples(kind) ? ed->at.table : CTQ_INSTRUMENTS);
}
