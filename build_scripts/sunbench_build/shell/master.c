/* The FMI calls of the compiled master, through the functions of the FMUs that fmpy has loaded.
   master_calls.py has the same structures and numbers. */

#include "exported.h"
#include "fmi2Functions.h"

enum { TRANSFER, STEP, SAVE, ROLL_BACK };

typedef struct {
    fmi2Component component;
    fmi2DoStepTYPE *step;
    fmi2GetFMUstateTYPE *get_state;
    fmi2SetFMUstateTYPE *set_state;
    fmi2FMUstate state;
    double time, saved_time;
} Unit;

typedef struct {
    int64_t unit, count;
    fmi2Status (*function)(fmi2Component, const fmi2ValueReference *, size_t, void *);
    const fmi2ValueReference *references;
    void *values;
} Transfer;

typedef struct {
    Unit *units;
    Transfer *transfers;
    Unit *failed;
} Links;

/* Return whether a call has failed. After that, no further one is made. */
int64_t sunbench_call(int64_t address, int64_t action, int64_t number, double duration) {
    Links *links = (Links *)(intptr_t)address;
    if (links->failed) return 1;
    Unit *unit = &links->units[action == TRANSFER ? links->transfers[number].unit : number];
    fmi2Status status;
    if (action == TRANSFER) {
        const Transfer *each = &links->transfers[number];
        status = each->function(unit->component, each->references, each->count, each->values);
    } else if (action == STEP) {
        status = unit->step(unit->component, unit->time, duration, fmi2False);
        if (status <= fmi2Warning) unit->time += duration;
    } else if (action == SAVE) {
        status = unit->get_state(unit->component, &unit->state);
        unit->saved_time = unit->time;
    } else {
        status = unit->set_state(unit->component, unit->state);
        unit->time = unit->saved_time;
    }
    if (status > fmi2Warning) links->failed = unit;
    return status > fmi2Warning;
}

int sunbench_rows(int64_t *status, void **exception, void *record, int64_t rows, double duration,
                  double *inputs, double *outputs);

EXPORTED int call_rows(int64_t *status, void **exception, void *record, int64_t rows,
                       double duration, double *inputs, double *outputs) {
    return sunbench_rows(status, exception, record, rows, duration, inputs, outputs);
}
