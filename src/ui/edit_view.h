// The edit view: NTRQ's three bands, the hint line between them, and a status line. A key that
// the value under the cursor can take is typed, even if an action is bound to it; but the user
// may bind a note key.

#ifndef UI_EDIT_VIEW_H
#define UI_EDIT_VIEW_H

#include "src/ui/editor.h"
#include "src/ui/view.h"

extern const view_kind edit_view;

#endif
