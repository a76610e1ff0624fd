// Written by scripts/generate-function-lists.js, for PBL_API_EXISTS.
#pragma once

#define _PBL_API_EXISTS_worker_event_loop ,
#define _PBL_API_EXISTS_worker_launch_app ,
