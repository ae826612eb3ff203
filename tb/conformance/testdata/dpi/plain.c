// This is not C++, in which "new" is a keyword.
#include <assert.h>
#include <factor.h>
#include <stdio.h>
#include <stdlib.h>

int scale(int new) { return FACTOR * new; }

int count(void) {
  static int calls;
  printf("call %d\n", ++calls);
  return calls;
}

void leave(int how) {
  if (how == 0) exit(0);
  if (how == 1) abort();
  assert(how < 2);
}
