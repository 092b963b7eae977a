// The actions and keys for instruments and samples.

#ifndef UI_INSTRUMENTS_ACTIONS_H
#define UI_INSTRUMENTS_ACTIONS_H

#include "src/ui/action.h"

extern const action_group instrument_actions, sequence_actions, wave_actions;

#endif
