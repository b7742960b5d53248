/* A model's variables in its record, and the compiled physics that works on that record. */

#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

typedef enum { REAL, INTEGER, BOOLEAN, STRING } Type;
typedef enum { PARAMETER, DERIVED, INPUT, RESULT, ADVICE } Role;
/* Saved states hold these numbers. */
typedef enum { INSTANTIATED, INITIALISING, STEPPING, TERMINATED } Phase;

typedef struct {
    const char *name, *unit;
    Type type;
    Role role;
    uint32_t offset;
    double start, minimum, maximum, noise, leak;
    bool is_set_point;
    int32_t users[2]; /* the variables that need an input; -1 for none */
} Variable;

typedef struct {
    int64_t status;
    const char *text;
} Refusal;

#include "model.h"

enum { MESSAGE_SIZE = 512 };
typedef char Message[MESSAGE_SIZE];

/* An input beyond its limits, which is kept out of the record until a step needs it. */
typedef struct {
    uint32_t reference;
    double value;
} Doubt;

/* All that a run consists of, so that a copy of it is a saved state. */
typedef struct {
    const Variable *model; /* tells this library's states from any other's */
    Phase phase;
    bool started, retuned;
    size_t doubt_count;
    Doubt doubts[INPUT_COUNT];
    double time;
    double record[RECORD_BYTES / sizeof(double)];
} State;

int sunbench_configure(int64_t *status, void **exception, void *record);
int sunbench_start(int64_t *status, void **exception, void *record);
int sunbench_advise(int64_t *status, void **exception, void *record);
int sunbench_step(int64_t *status, void **exception, void *record, double duration);

/* The next four return NULL, or why the physics refuses. */

static const char *refusal_text(int64_t status) {
    const Refusal *refusal = REFUSALS;
    if (status == 0) return NULL;
    while (refusal->status != status && refusal->status != 0) refusal++;
    return refusal->text;
}

static const char *configure(State *state) {
    int64_t status = -1;
    void *exception;
    sunbench_configure(&status, &exception, state->record);
    state->retuned = status != 0;
    return refusal_text(status);
}

/* Derive what follows from set points that have changed. */
static const char *retune(State *state) { return state->retuned ? configure(state) : NULL; }

static const char *step(State *state, double duration) {
    int64_t status = -1;
    void *exception;
    const char *refusal = retune(state);
    if (refusal) return refusal;
    sunbench_step(&status, &exception, state->record, duration);
    return refusal_text(status);
}

static const char *start(State *state) {
    int64_t status;
    void *exception;
    const char *refusal = configure(state);
    if (refusal) return refusal;
    sunbench_start(&status, &exception, state->record);
    state->started = true;
    return NULL;
}

static void advise(State *state) {
    int64_t status;
    void *exception;
    if (!retune(state)) sunbench_advise(&status, &exception, state->record);
}

/* What is worked out from the rest is no part of a serialised state. */
static bool is_saved(const Variable *variable) {
    return variable->role != DERIVED && variable->role != ADVICE;
}

static double read_value(const State *state, const Variable *variable) {
    const char *place = (const char *)state->record + variable->offset;
    double real;
    int64_t integer;
    if (variable->type == BOOLEAN) return *place != 0;
    if (variable->type == REAL) return memcpy(&real, place, sizeof real), real;
    return memcpy(&integer, place, sizeof integer), (double)integer;
}

/* The value must be within the variable's limits. */
static void write_value(State *state, const Variable *variable, double value) {
    char *place = (char *)state->record + variable->offset;
    if (variable->type == BOOLEAN) {
        *place = value != 0;
    } else if (variable->type == REAL) {
        memcpy(place, &value, sizeof value);
    } else {
        int64_t integer = (int64_t)value;
        memcpy(place, &integer, sizeof integer);
    }
}

/* Tell whether a variable cannot take a value, and if so write why. */
static bool objects(const Variable *variable, double value, Message why) {
    if (variable->minimum <= value && value <= variable->maximum) return false;
    if (isfinite(value)) {
        snprintf(why, MESSAGE_SIZE, "%s = %.9g is outside its limits, %.9g to %.9g%s",
                 variable->name, value, variable->minimum, variable->maximum, variable->unit);
    } else {
        snprintf(why, MESSAGE_SIZE, "%s = %g is not a finite number", variable->name, value);
    }
    return true;
}

/* Return an input's value, or the limit for which it stands. */
static double without_noise(const Variable *variable, double value) {
    double low = variable->minimum, high = variable->maximum, noise = variable->noise;
    if (low - noise <= value && value <= low + variable->leak) return low;
    return high <= value && value <= high + noise ? high : value;
}

/* Return the place of an input among the doubts, or their count if it is not among them. */
static size_t doubt_of(const State *state, const Variable *variable) {
    size_t place = 0;
    while (place < state->doubt_count && &VARIABLES[state->doubts[place].reference] != variable) {
        place++;
    }
    return place;
}

/* Return a variable as the host has set it. */
static double given_value(const State *state, const Variable *variable) {
    size_t place = doubt_of(state, variable);
    return place < state->doubt_count ? state->doubts[place].value : read_value(state, variable);
}

/* Keep an input aside if it is beyond its limits, and tell whether it is. */
static bool doubts(State *state, const Variable *variable, double value) {
    size_t place = doubt_of(state, variable);
    bool is_doubtful = !(variable->minimum <= value && value <= variable->maximum);
    if (is_doubtful) {
        state->doubt_count += place == state->doubt_count;
        state->doubts[place] = (Doubt){(uint32_t)(variable - VARIABLES), value};
    } else if (place < state->doubt_count) {
        size_t later = --state->doubt_count - place;
        memmove(&state->doubts[place], &state->doubts[place + 1], later * sizeof(Doubt));
    }
    return is_doubtful;
}

/* Tell whether a doubtful input is needed, or is more than a temperature that was left at 0 K. */
static bool objects_to_inputs(const State *state, Message why) {
    for (const Doubt *doubt = state->doubts; doubt < state->doubts + state->doubt_count; doubt++) {
        const Variable *variable = &VARIABLES[doubt->reference];
        bool is_idle = variable->users[0] >= 0 && fabs(doubt->value) < UNSET;
        for (size_t index = 0; index < 2 && variable->users[index] >= 0; index++) {
            is_idle = is_idle && read_value(state, &VARIABLES[variable->users[index]]) == 0;
        }
        if (!is_idle) return objects(variable, doubt->value, why);
    }
    return false;
}

/* Take a step of any length, a long one in equal parts with its means over all of them. */
static const char *step_in_parts(State *state, double duration) {
    if (duration <= LONGEST_STEP + TIME_TOLERANCE) return step(state, duration);
    double count = ceil((duration - TIME_TOLERANCE) / LONGEST_STEP), sums[MEAN_COUNT] = {0};
    for (double part = 0; part < count; part++) {
        const char *refusal = step(state, duration / count);
        if (refusal) return refusal;
        for (size_t index = 0; index < MEAN_COUNT; index++) {
            sums[index] += read_value(state, &VARIABLES[MEANS[index]]);
        }
    }
    for (size_t index = 0; index < MEAN_COUNT; index++) {
        write_value(state, &VARIABLES[MEANS[index]], sums[index] / count);
    }
    return NULL;
}

static void set_start_values(State *state) {
    memset(state, 0, sizeof *state);
    state->model = VARIABLES;
    for (size_t index = 0; index < VARIABLE_COUNT; index++) {
        write_value(state, &VARIABLES[index], VARIABLES[index].start);
    }
}
