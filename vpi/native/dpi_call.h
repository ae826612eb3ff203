// What the stub of a DPI import needs to call Go. It includes nothing that an import's name could clash with.
#ifndef TOROID_DPI_CALL_H
#define TOROID_DPI_CALL_H

#include "link.h"
#include "svdpi.h"

void toroid_call_import(uint32_t index, toroid_place* places);

inline toroid_place toroid_open_array(svOpenArrayHandle array) {
  return {svGetArrayPtr(array), svDimensions(array) == 1 ? svSize(array, 1) : 0};
}

#endif
