#include "linalg/blas_vendor.h"

#include <dlfcn.h>
#include <stdio.h>
#include <strings.h>

/* A symbol each of MKL, BLIS, FlexiBLAS, Arm's libraries and Accelerate. */
static const char *const MARKS[] = {"MKL_Get_Version", "bli_info_get_version_str",
                                    "flexiblas_get_version", "armplversion", "appleblas_dgeadd"};

/* OpenBLAS's kernels for x86-64 that use neither AVX2 nor AVX-512, and those that use only AVX2.
 * Any other name is newer. On a processor that it does not know, it takes Prescott's. */
static const char *const WITHOUT_AVX2[] = {
    "Prescott", "Core2",       "Penryn",       "Dunnington",  "Nehalem", "Atom",
    "Nano",     "Sandybridge", "Opteron",      "Barcelona",   "Bobcat",  "Bulldozer",
    "generic",  "Piledriver",  "Opteron_SSE3", "Steamroller", "Katmai",  "Unknown"};
static const char *const WITHOUT_AVX512[] = {"Haswell", "Zen", "Excavator"};

static bool is_among(const char *name, const char *const *names, int32_t count) {
  for (int32_t i = 0; i < count; i++) {
    if (strcasecmp(name, names[i]) == 0) return true;
  }
  return false;
}

static int32_t register_bits(const char *kernels) {
  if (is_among(kernels, WITHOUT_AVX2, COUNT_OF(WITHOUT_AVX2))) return 128;
  return is_among(kernels, WITHOUT_AVX512, COUNT_OF(WITHOUT_AVX512)) ? 256 : 512;
}

/* Several may be loaded, as when LAPACK is OpenBLAS's and the BLAS is not. The one that counts is
 * that which answers to dgemm_. */
ct_blas_vendor ct_blas_identify(void) {
  ct_blas_vendor blas = {0};
  Dl_info owner;
  const void *dgemm = dlsym(RTLD_DEFAULT, "dgemm_");
  void *library =
      dgemm && dladdr(dgemm, &owner) ? dlopen(owner.dli_fname, RTLD_LAZY | RTLD_NOLOAD) : NULL;
  if (!library) return blas;

  const char *(*kernels)(void) = NULL;
  int (*threads)(void) = NULL;
  *(void **)&kernels = dlsym(library, "openblas_get_corename");
  *(void **)&threads = dlsym(library, "openblas_get_num_threads");
  if (kernels && threads) blas = (ct_blas_vendor){true, kernels(), threads()};
  for (int32_t i = 0; i < COUNT_OF(MARKS) && !blas.optimised; i++)
    blas.optimised = dlsym(library, MARKS[i]) != NULL;
  dlclose(library);
  return blas;
}

bool ct_blas_is_slower(ct_blas_vendor blas, int32_t bits, int32_t threads, char *reason,
                       size_t size) {
  if (!blas.optimised) {
    (void)snprintf(reason, size, "the BLAS is the reference one, or none that is known to be fast");
  } else if (blas.kernels && register_bits(blas.kernels) < bits) {
    (void)snprintf(
        reason, size,
        "OpenBLAS runs its %s kernels, and OPENBLAS_CORETYPE=%s would suit this processor",
        blas.kernels, bits == 512 ? "SkylakeX" : "Haswell");
  } else if (blas.threads > 0 && blas.threads < threads) {
    (void)snprintf(reason, size, "the BLAS has only %d of the %d threads", blas.threads, threads);
  } else {
    return false;
  }
  return true;
}
