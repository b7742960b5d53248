/* Wears out and misuses the native SolarSystem library. Arguments: GUID, the value references of
   irradiance and collector.energy, and the number of life cycles. */

#undef NDEBUG
#include <assert.h>
#include <math.h>
#include <pthread.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "fmi2Functions.h"

enum { THREADS = 8 };
static const char *guid;
static fmi2ValueReference irradiance, energy;

static void count_message(fmi2ComponentEnvironment count, fmi2String name, fmi2Status status,
                          fmi2String category, fmi2String message, ...) {
    for (const char *sign = message; (sign = strchr(sign, '%')); sign += 2) assert(sign[1] == '%');
    ++*(int *)count;
}

static fmi2Component running(int *messages) {
    fmi2CallbackFunctions callbacks = {count_message, NULL, NULL, NULL, messages};
    fmi2Component fmu = fmi2Instantiate("%s", fmi2CoSimulation, guid, NULL, &callbacks, 0, 0);
    assert(fmi2EnterInitializationMode(fmu) == fmi2OK && fmi2ExitInitializationMode(fmu) == fmi2OK);
    return fmu;
}

/* Take some steps at the irradiance in `value`, and leave the heat collected there. */
static void live(double *value, int steps) {
    int messages = 0;
    fmi2Component fmu = running(&messages);
    fmi2FMUstate state = NULL;
    assert(fmi2SetReal(fmu, &irradiance, 1, value) == fmi2OK);
    for (int step = 0; step < steps; step++) {
        assert(fmi2GetFMUstate(fmu, &state) == fmi2OK);
        assert(fmi2DoStep(fmu, 60.0 * step, 60, 0) == fmi2OK);
    }
    assert(fmi2GetReal(fmu, &energy, 1, value) == fmi2OK && *value > 0 && messages == 0);
    assert(fmi2FreeFMUstate(fmu, &state) == fmi2OK && !state);
    fmi2FreeInstance(fmu);
}

static void *live_long(void *value) { return live(value, 300), NULL; }

static void run_side_by_side(void) {
    pthread_t threads[THREADS];
    double together[THREADS];
    for (int index = 0; index < THREADS; index++) {
        together[index] = 300 + 100 * index;
        pthread_create(&threads[index], NULL, live_long, &together[index]);
    }
    for (int index = 0; index < THREADS; index++) {
        double alone = 300 + 100 * index;
        live_long(&alone);
        pthread_join(threads[index], NULL);
        assert(together[index] == alone);
    }
}

#define REFUSED(call) (messages = 0, assert((call) == fmi2Error), assert(messages == 1))

static void pass_bad_arguments(void) {
    int messages, whole = 0;
    fmi2Component fmu = running(&messages);
    fmi2ValueReference far = UINT32_MAX;
    fmi2FMUstate state = NULL, foreign = calloc(1, 64);
    fmi2String text = NULL;
    double real = NAN;
    size_t size;
    assert(fmi2GetFMUstate(fmu, &state) == fmi2OK);
    /* An input is judged by the step that uses it. */
    assert(fmi2SetReal(fmu, &irradiance, 1, &real) == fmi2OK);
    REFUSED(fmi2DoStep(fmu, 0, 60, 0));
    REFUSED(fmi2GetReal(fmu, &far, 1, &real));
    REFUSED(fmi2SetInteger(fmu, &far, 1, &whole));
    REFUSED(fmi2GetBoolean(fmu, &irradiance, 1, &whole));
    REFUSED(fmi2SetString(fmu, &irradiance, 1, &text));
    REFUSED(fmi2SetReal(fmu, &energy, 1, &real));
    REFUSED(fmi2GetReal(fmu, NULL, 1, &real));
    REFUSED(fmi2SetReal(fmu, &irradiance, 1, NULL));
    REFUSED(fmi2GetFMUstate(fmu, NULL));
    REFUSED(fmi2SetFMUstate(fmu, NULL));
    REFUSED(fmi2SetFMUstate(fmu, foreign));
    REFUSED(fmi2SerializedFMUstateSize(fmu, state, NULL));
    REFUSED(fmi2SerializeFMUstate(fmu, state, NULL, 1 << 20));
    REFUSED(fmi2SerializeFMUstate(fmu, state, foreign, 64));
    REFUSED(fmi2DeSerializeFMUstate(fmu, NULL, 100, &foreign));
    REFUSED(fmi2GetRealStatus(fmu, fmi2LastSuccessfulTime, NULL));
    REFUSED(fmi2CancelStep(fmu));
    REFUSED(fmi2DoStep(fmu, 0, 60, 0));
    assert(fmi2GetReal(fmu, NULL, 0, NULL) == fmi2OK);
    assert(fmi2SetFMUstate(fmu, state) == fmi2OK && fmi2DoStep(fmu, 0, 60, 0) == fmi2OK);

    assert(fmi2DoStep(NULL, 0, 60, 0) == fmi2Error && fmi2Reset(NULL) == fmi2Error);
    assert(fmi2GetReal(NULL, &energy, 1, &real) == fmi2Error && fmi2Terminate(NULL) == fmi2Error);
    assert(fmi2SerializedFMUstateSize(NULL, state, &size) == fmi2Error);
    assert(!fmi2Instantiate(NULL, fmi2CoSimulation, NULL, NULL, NULL, 0, 0));
    assert(!fmi2Instantiate("", fmi2ModelExchange, guid, NULL, NULL, 0, 0));
    fmi2FreeInstance(NULL);
    fmi2FreeFMUstate(fmu, &state);
    fmi2FreeInstance(fmu);
    free(foreign);
}

/* Give damaged bytes a right checksum, so that they reach the parser. */
static void seal(char *bytes, size_t size) {
    uint32_t sum = UINT32_MAX;
    for (size_t bit = 0; bit < 8 * (size - 4); bit++) {
        uint32_t low = (sum ^ ((unsigned char)bytes[bit / 8] >> bit % 8)) & 1;
        sum = sum >> 1 ^ low * 0xEDB88320u;
    }
    sum = ~sum;
    memcpy(bytes + size - 4, &sum, 4);
}

static void pass_bad_states(void) {
    int messages, opened = 0;
    fmi2Component fmu = running(&messages);
    fmi2FMUstate state = NULL, other;
    size_t size;
    assert(!fmi2GetFMUstate(fmu, &state) && !fmi2SerializedFMUstateSize(fmu, state, &size));
    char *whole = malloc(size);
    assert(fmi2SerializeFMUstate(fmu, state, whole, size) == fmi2OK);
    for (size_t length = 0; length < size; length += length < 100 ? 1 : 997) {
        char *part = memcpy(malloc(length), whole, length);
        REFUSED(fmi2DeSerializeFMUstate(fmu, part, length, &other));
        if (length >= 4) seal(part, length);
        REFUSED(fmi2DeSerializeFMUstate(fmu, part, length, &other));
        free(part);
    }
    for (size_t place = 0; place < size; place += place < 60 ? 1 : 211) {
        char *changed = memcpy(malloc(size), whole, size);
        changed[place] = place % 2 ? '%' : (char)0xFF;
        seal(changed, size);
        if (fmi2DeSerializeFMUstate(fmu, changed, size, &other) == fmi2OK) {
            opened += fmi2SetFMUstate(fmu, other) == fmi2OK;
            fmi2DoStep(fmu, 0, 3600, 0);
            fmi2FreeFMUstate(fmu, &other);
        }
        free(changed);
    }
    assert(opened > 0);
    free(whole);
    fmi2FreeFMUstate(fmu, &state);
    fmi2FreeInstance(fmu);
}

int main(int count, char **arguments) {
    guid = arguments[1];
    irradiance = (fmi2ValueReference)atoi(arguments[2]);
    energy = (fmi2ValueReference)atoi(arguments[3]);
    double first = 800;
    live(&first, 1);
    for (int cycle = atoi(arguments[4]); cycle > 0; cycle--) {
        double again = 800;
        live(&again, 1);
        assert(again == first);
    }
    run_side_by_side();
    pass_bad_arguments();
    pass_bad_states();
    puts("survived");
    return 0;
}
