/* A model's compiled physics as the `direct` engine calls it. */

#include "exported.h"

int sunbench_configure(int64_t *status, void **exception, void *record);
int sunbench_start(int64_t *status, void **exception, void *record);
int sunbench_drive(int64_t *status, void **exception, void *record, double *memory, int64_t *plan,
                   double *inputs, double *steps, double *outputs);

EXPORTED int call_configure(int64_t *status, void **exception, void *record) {
    return sunbench_configure(status, exception, record);
}

EXPORTED int call_start(int64_t *status, void **exception, void *record) {
    return sunbench_start(status, exception, record);
}

EXPORTED int call_drive(int64_t *status, void **exception, void *record, double *memory,
                        int64_t *plan, double *inputs, double *steps, double *outputs) {
    return sunbench_drive(status, exception, record, memory, plan, inputs, steps, outputs);
}
