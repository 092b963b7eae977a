// The actions and keys for the song's settings, its chips and its file.

#ifndef UI_DOCUMENT_ACTIONS_H
#define UI_DOCUMENT_ACTIONS_H

#include "src/ui/action.h"

extern const action_group property_actions, chip_actions, file_actions;

#endif
