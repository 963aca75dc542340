/* Which BLAS the process has loaded. That is settled at run time, whatever the build found. */
#ifndef CT_BLAS_VENDOR_H
#define CT_BLAS_VENDOR_H

#include "core/base.h"

typedef struct ct_blas_vendor {
  bool optimised;      /* Known to be. The reference BLAS has no mark to tell it by. */
  const char *kernels; /* OpenBLAS's name for those that it runs; otherwise NULL. */
  int32_t threads;     /* 0 if it does not tell. */
} ct_blas_vendor;

ct_blas_vendor ct_blas_identify(void);

/* Whether `blas` is known to be slower than a kernel that has registers of `bits` bits and runs on
 * `threads` threads. If so, `reason` gets a clause that says why. */
bool ct_blas_is_slower(ct_blas_vendor blas, int32_t bits, int32_t threads, char *reason,
                       size_t size);

#endif
