/* Prints the width of LAPACK's integers: a narrow one fills only half of its place. */
#include <stdint.h>
#include <stdio.h>

void ilaver_(void *major, void *minor, void *patch);

int main(void) {
  _Alignas(int64_t) int32_t version[3][2] = {{-1, -1}, {-1, -1}, {-1, -1}};
  ilaver_(version[0], version[1], version[2]);
  return printf("bytes: %d\n", version[0][1] == -1 ? 4 : 8) < 0;
}
