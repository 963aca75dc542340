/* The supernodal module is missing from builds of CHOLMOD without the GPL. */
#include <cholmod.h>

#ifndef SUITESPARSE_BLAS_INT /* Before SuiteSparse 6. */
#define SUITESPARSE_BLAS_INT int
#endif
_Static_assert(sizeof(SUITESPARSE_BLAS_INT) == CT_BLAS_INT_BYTES,
               "CHOLMOD was built for a BLAS with another width of integer");

int main(void) { return cholmod_l_super_numeric(NULL, NULL, NULL, NULL, NULL); }
