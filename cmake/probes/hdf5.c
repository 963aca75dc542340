#include <hdf5.h>

_Static_assert(H5_VERSION_GE(1, 10, 0), "HDF5 1.10 or later is needed");

int main(void) { return H5open(); }
