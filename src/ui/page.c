#include "src/ui/page.h"

#include "lib/base/text.h"
#include "src/ui/command.h"
#include "src/ui/document/change.h"
#include "src/ui/grid/window.h"
#include "src/ui/playback/playback.h"
#include "src/ui/screen.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { WIDEST_LABEL = 44, DETAIL_LINES = 2, SEARCHED_DETAIL_LINES = 5, PAGE_STRIDE = 16 };
enum { HEADING, NOTICE }; // the number of an item that has no value

static void clear_items(page *pg) {
    for (int i = 0; i < pg->count; i++) {
        free(pg->items[i].label);
        free(pg->items[i].detail);
        free(pg->items[i].value);
    }
    pg->count = 0;
}

static bool contains(const char *text, const char *word) {
    for (size_t length = strlen(word); *text; text++)
        if (strncasecmp(text, word, length) == 0)
            return true;
    return false;
}

static bool is_shown(const page *pg, int index) {
    const page_item *item = &pg->items[index];
    char word[CTQ_NAME_SIZE];
    if (!item->value && item->number == NOTICE)
        return true;
    for (const char *rest = command_word(pg->filter, word, sizeof word); word[0];
         rest = command_word(rest, word, sizeof word))
        if (!item->value || !(contains(item->label, word) || contains(item->detail, word) ||
                              contains(item->value, word)))
            return false;
    return true;
}

// The next item that can be chosen, from `index` on in this direction; -1 if there is none.
static int find(const page *pg, int index, int direction) {
    for (; index >= 0 && index < pg->count; index += direction)
        if (pg->items[index].value && is_shown(pg, index))
            return index;
    return -1;
}

static void preview(editor *ed) {
    page *pg = &ed->page;
    if (pg->kind->preview && pg->selected >= 0)
        pg->kind->preview(ed, &pg->items[pg->selected]);
}

static void page_select(editor *ed, int index) {
    int before = ed->page.selected;
    ed->page.selected = index;
    if (index != before)
        preview(ed);
}

void page_select_number(editor *ed, int number) {
    for (int i = 0; i < ed->page.count; i++)
        if (ed->page.items[i].value && ed->page.items[i].number == number)
            ed->page.selected = i;
}

void page_refill(editor *ed) {
    page *pg = &ed->page;
    if (!pg->kind)
        return;
    clear_items(pg);
    pg->kind->fill(ed);
    int after = find(pg, clamp(pg->selected, 0, pg->count), 1);
    pg->selected = after >= 0 ? after : find(pg, pg->count - 1, -1);
}

void page_open(editor *ed, const page_kind *kind, int mode, const char *subject) {
    page opened = {.kind = kind, .mode = mode};
    snprintf(opened.subject, sizeof opened.subject, "%s", subject);
    page_close(ed);
    ed->page = opened;
    page_refill(ed);
}

void page_close(editor *ed) {
    page *pg = &ed->page;
    pg->kind = NULL;
    if (ed->play.previewing)
        playback_attach(ed, NULL);
    ctq_file_free(&pg->previewed);
    clear_items(pg);
    free(pg->items);
    *pg = (page){0};
}

bool page_preview(editor *ed, ctq_file previewed) {
    bool has_music = previewed.module || previewed.program;
    if (!has_music && !ed->play.previewing)
        return false;
    playback_preview(ed, NULL);
    ctq_file_free(&ed->page.previewed);
    ed->page.previewed = previewed;
    return has_music && playback_preview(ed, &ed->page.previewed);
}

static void add_item(page *pg, const char *label, const char *detail, const char *value,
                     int number) {
    if (pg->count == pg->capacity) {
        page_item *items = realloc(pg->items, 2 * ((size_t)pg->count + 8) * sizeof *items);
        if (!items)
            return;
        pg->items = items;
        pg->capacity = 2 * (pg->count + 8);
    }
    char clean[CTQ_LINE_SIZE];
    ctq_clean_text(clean, sizeof clean, label, strlen(label));
    page_item item = {strdup(clean), strdup(detail), value ? strdup(value) : NULL, number};
    if (item.label && item.detail && (item.value || !value)) {
        pg->items[pg->count++] = item;
        return;
    }
    free(item.label);
    free(item.detail);
    free(item.value);
}

void page_add(editor *ed, const char *label, const char *value, int number, const char *detail,
              ...) {
    char text[CTQ_LINE_SIZE];
    va_list arguments;
    va_start(arguments, detail);
    vsnprintf(text, sizeof text, detail, arguments);
    va_end(arguments);
    add_item(&ed->page, label, text, value, number);
}

void page_add_heading(editor *ed, const char *title) {
    add_item(&ed->page, title, "", NULL, HEADING);
}

void page_add_notice(editor *ed, const char *text) {
    add_item(&ed->page, text, "", NULL, NOTICE);
}

// What is chosen may close the page, so it is handed a copy of the item.
static void choose(editor *ed) {
    page *pg = &ed->page;
    const page_kind *kind = pg->kind;
    char value[PROMPT_SIZE];
    if (pg->selected < 0)
        return;
    snprintf(value, sizeof value, "%s", pg->items[pg->selected].value);
    page_item item = {.value = value, .number = pg->items[pg->selected].number};
    if (kind->choose) {
        kind->choose(ed, &item);
    } else if (value[0]) {
        if (!kind->stays)
            page_close(ed);
        command_run(ed, value);
    }
    editor_settle(ed);
    if (pg->kind == kind && kind->stays)
        page_refill(ed);
}

static void move_selection(editor *ed, int by) {
    page *pg = &ed->page;
    int index = pg->selected, direction = by < 0 ? -1 : 1;
    for (int next; by != 0 && (next = find(pg, index + direction, direction)) >= 0; by -= direction)
        index = next;
    page_select(ed, index);
}

// An item of that very name is best; then one that runs it; then one with a word that begins so.
static int match_quality(const page_item *item, const char *text) {
    enum { ANYWHERE, BEGINS_WORD, RUNS, NAMED };
    if (strcasecmp(item->label, text) == 0 || strcasecmp(item->value, text) == 0)
        return strcasecmp(item->label, text) == 0 ? NAMED : RUNS;
    for (const char *word = item->label; *(word += strspn(word, " ")); word += strcspn(word, " "))
        if (strncasecmp(word, text, strlen(text)) == 0)
            return BEGINS_WORD;
    return ANYWHERE;
}

static void select_best_match(editor *ed) {
    const page *pg = &ed->page;
    int best = find(pg, 0, 1);
    for (int i = best; i >= 0 && pg->filter[0]; i = find(pg, i + 1, 1))
        if (match_quality(&pg->items[i], pg->filter) > match_quality(&pg->items[best], pg->filter))
            best = i;
    page_select(ed, best);
}

void page_search(editor *ed, const char *text) {
    ctq_clean_text(ed->page.filter, sizeof ed->page.filter, text, strlen(text));
    select_best_match(ed);
}

static void edit_filter(editor *ed, keystroke key) {
    page *pg = &ed->page;
    size_t length = strlen(pg->filter);
    if (key == PRESS_BACKSPACE) {
        while (length > 0 && (pg->filter[--length] & 0xc0) == 0x80)
            continue;
    } else if (length + TEXT_MAX_BYTES < sizeof pg->filter) {
        length += text_encode(key, (uint8_t *)pg->filter + length);
    }
    pg->filter[length] = 0;
    select_best_match(ed);
}

static int rows_for_key(const page *pg, keystroke key) {
    switch (key) {
    case PRESS_UP:
    case PRESS_TAB | WITH_SHIFT:
        return -1;
    case PRESS_DOWN:
    case PRESS_TAB:
        return 1;
    case PRESS_PAGE_UP:
    case PRESS_PAGE_DOWN:
        return key == PRESS_PAGE_UP ? -PAGE_STRIDE : PAGE_STRIDE;
    case PRESS_HOME:
    case PRESS_END:
        return key == PRESS_HOME ? -pg->count : pg->count;
    default:
        return 0;
    }
}

bool page_key(editor *ed, keystroke key) {
    page *pg = &ed->page;
    bool fresh = !pg->filter[0];
    if (key == PRESS_ESCAPE || key == PRESS_CTRL('C') || (key == '?' && fresh)) {
        page_close(ed);
    } else if (rows_for_key(pg, key) != 0) {
        move_selection(ed, rows_for_key(pg, key));
    } else if (key == PRESS_LEFT || key == PRESS_RIGHT) {
        if (pg->kind->adjust && pg->selected >= 0) {
            pg->kind->adjust(ed, &pg->items[pg->selected], key == PRESS_LEFT ? -1 : 1);
            editor_settle(ed);
            page_refill(ed);
        }
    } else if (key == PRESS_ENTER) {
        choose(ed);
    } else if (key == ' ' && fresh) {
        preview(ed);
    } else if (key == PRESS_BACKSPACE || (key_is_text(key) && !(key == ':' && fresh))) {
        if (key != '/' || !fresh) // with which a search begins elsewhere
            edit_filter(ed, key);
    } else {
        return false;
    }
    return true;
}

// The item on this line of the whole list, as narrowed down; -1 past its end.
static int item_on(const page *pg, int line) {
    for (int i = 0; i < pg->count; i++)
        if (is_shown(pg, i) && line-- == 0)
            return i;
    return -1;
}

void page_click(editor *ed, int line) {
    page *pg = &ed->page;
    int index = item_on(pg, pg->top + line);
    if (index >= 0 && index == pg->selected)
        choose(ed);
    else if (index >= 0 && pg->items[index].value)
        page_select(ed, index);
}

static void draw_item(editor *ed, area list, int line, int index, int label_width) {
    const page_item *item = &ed->page.items[index];
    bool selected = index == ed->page.selected;
    pen p = pen_start(&ed->canvas, list, line, selected ? PAPER_ROW : PAPER_GROUND);
    if (!item->value) {
        pen_text(&p, INK_FAINT, "─ ");
        pen_print(&p, INK_COMMAND, "%s ", item->label);
        pen_fill(&p, INK_FAINT, U'─', p.right);
        return;
    }
    p.tag = target_tag((target){.type = TARGET_ITEM, .at.row = line});
    p.paper = selected ? PAPER_CURSOR : PAPER_GROUND;
    if (selected)
        pen_caret(&p);
    pen_text(&p, INK_BRIGHT, selected ? "▶ " : "  ");
    pen_field(&p, selected ? INK_BRIGHT : INK_INSTRUMENT, label_width, item->label);
    pen_put(&p, INK_TEXT, ' ');
    p.paper = selected ? PAPER_ROW : PAPER_GROUND;
    pen_put(&p, INK_TEXT, ' ');
    pen_field(&p, selected ? INK_BRIGHT : INK_TEXT, p.right - p.x, item->detail);
}

// Returns how many lines the whole list has.
static int draw_list(editor *ed, area list) {
    page *pg = &ed->page;
    int label_width = 0, lines = 0, selected_line = 0;
    for (int i = 0; i < pg->count; i++) {
        if (pg->items[i].value)
            label_width = clamp(text_columns(pg->items[i].label), label_width, WIDEST_LABEL);
        selected_line = i == pg->selected ? lines : selected_line;
        lines += is_shown(pg, i);
    }
    pg->top = scroll_to_show(pg->top, selected_line - 1, lines, list.height);
    pg->top = scroll_to_show(pg->top, selected_line + 1, lines, list.height);
    for (int i = item_on(pg, pg->top), line = 0; i >= 0 && i < pg->count && line < list.height; i++)
        if (is_shown(pg, i))
            draw_item(ed, list, line++, i, label_width);
    if (lines == 0) {
        pen p = pen_start(&ed->canvas, list, 0, PAPER_GROUND);
        pen_text(&p, INK_DIM, pg->filter[0] ? "  Nothing matches" : "  There is nothing here");
    }
    return lines;
}

// A detail that may have been cut short in the list is given whole below it.
static void draw_detail(editor *ed, area foot) {
    const page *pg = &ed->page;
    const char *text = pg->selected >= 0 ? pg->items[pg->selected].detail : "";
    bool is_long = text_columns(text) > foot.width * 2 / 3;
    for (int line = 0; line < foot.height && is_long; line++) {
        size_t length = text_line_length(text, foot.width - 2);
        pen p = pen_start(&ed->canvas, foot, line, PAPER_GROUND);
        pen_print(&p, INK_DIM, " %.*s", (int)length, text);
        text += length;
    }
    if (!is_long && pg->selected >= 0 && !pg->kind->choose && pg->items[pg->selected].value[0]) {
        pen p = pen_start(&ed->canvas, foot, foot.height - 1, PAPER_GROUND);
        pen_print(&p, INK_DIM, " :%s", pg->items[pg->selected].value);
    }
}

void page_draw(editor *ed, area where) {
    const page *pg = &ed->page;
    int detail_lines = pg->filter[0] ? SEARCHED_DETAIL_LINES : DETAIL_LINES;
    area list = {where.x, where.y + 1, where.width, where.height - 2 - detail_lines};
    int below = draw_list(ed, list) - pg->top - list.height;
    draw_detail(ed, (area){where.x, list.y + list.height, where.width, detail_lines});
    pen p = pen_start(&ed->canvas, where, 0, PAPER_PANEL);
    draw_logo(&p);
    pen_print(&p, INK_BRIGHT, " %s ", pg->kind->title);
    pen_text(&p, INK_TEXT, pg->subject);
    p = pen_start(&ed->canvas, where, where.height - 1, PAPER_PANEL);
    if (pg->filter[0])
        pen_print(&p, INK_BRIGHT, " Search: %s ", pg->filter);
    pen_print(&p, INK_DIM, " %s; %sEsc closes", pg->kind->keys,
              pg->filter[0] ? "" : "type to search; ");
    if (below > 0 && p.x < p.right - 9) {
        p.x = p.right - 9;
        pen_print(&p, INK_COMMAND, "%3d more", below);
    }
}

const char *page_format(page_text *out, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(out->text, sizeof out->text, format, arguments);
    va_end(arguments);
    return out->text;
}

void page_add_action(editor *ed, const char *label, const char *name) {
    const char *text;
    page_add(ed, label, name, 0, "%s", command_find(ed, name, &text)->help);
}

void page_add_tables(editor *ed, ctq_placing placing) {
    for (int table = 0; table < track_of(ed, ed->at.track).kind->table_count; table++) {
        const ctq_table_kind *kind = table_kind_of(ed, table);
        if (kind->placing == placing && kind->coding != CTQ_SEQUENCE)
            page_add(ed, kind->title, LINE("table %s", kind->name), 0, "%s",
                     kind->hint ? kind->hint : kind->name);
    }
}
