// Adding, removing and wiring up chips, and moving a track between them.

#ifndef UI_DOCUMENT_CHIPS_H
#define UI_DOCUMENT_CHIPS_H

#include "src/ui/editor.h"

void add_chip(editor *ed, const char *text);
void remove_chip(editor *ed);
void set_model(editor *ed, const char *text);
void set_level(editor *ed, const char *text);
void set_pan(editor *ed, const char *text);
void set_width(editor *ed, const char *text);
void set_clock(editor *ed, const char *text);
void move_track(editor *ed, const char *text);
const ctq_chip_kind *chip_kind_named(editor *ed, const char *name); // NULL once it has said why
void complete_chips(editor *ed, completion *c);
void complete_models(editor *ed, completion *c);

#endif
