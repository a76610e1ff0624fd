// SDK 2 also found the generated header by this name.
#pragma once

#include "src/resource_ids.auto.h"
