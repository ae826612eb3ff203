#include <vector>

#include "Vdpi__Dpi.h"
#include "verilated.h"

int call_back(int x) {
  static const std::vector<int> offsets{1};
  return add_a(x) + offsets[0];
}
