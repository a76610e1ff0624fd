// The result of calling a function that this watch lacks: see platform.h.
#pragma once

// Keeps GCC from warning of a "statement with no effect" when the result is not used.
#pragma GCC system_header

#define _PBL_ABSENT 0
