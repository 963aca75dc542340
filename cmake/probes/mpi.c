#include <mpi.h>

int main(void) { return MPI_Finalize(); }
