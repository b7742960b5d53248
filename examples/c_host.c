/* A host with no Python: it steps a native FMU through a table of inputs, from row to row.

       sunbench build swh-3 --native --out fmus
       python -m zipfile -e fmus/SolarSystem.fmu unpacked
       cc -O2 -I FMI_HEADERS examples/c_host.c -o c_host -ldl
       ./c_host unpacked/binaries/linux64/SolarSystem.so unpacked/modelDescription.xml \
           fmus/swh-3_inputs.csv collector.energy tank.water_backup.energy

   FMI_HEADERS is a folder with the standard's headers, such as fmpy's c-code. */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "fmi2FunctionTypes.h"

#ifdef _WIN32
#include <windows.h>
#define OPEN(path) LoadLibraryA(path)
#define FIND(name) (void *)GetProcAddress(library, name)
#else
#include <dlfcn.h>
#define OPEN(path) dlopen(path, RTLD_NOW)
#define FIND(name) dlsym(library, name)
#endif

#define LOAD(name) name##TYPE *name = (name##TYPE *)need(FIND(#name), #name)

enum { MOST_INPUTS = 32, MOST_ROWS = 2 * 8784, HOUR = 3600 };

static void *need(void *found, const char *what) {
    if (!found) {
        fprintf(stderr, "Cannot find %s\n", what);
        exit(2);
    }
    return found;
}

static void check(fmi2Status status) {
    if (status != fmi2OK) exit(1);
}

static void print_message(fmi2ComponentEnvironment environment, fmi2String name, fmi2Status status,
                          fmi2String category, fmi2String message, ...) {
    fprintf(stderr, "%s: %s\n", name, message);
}

static char *read_file(const char *path) {
    FILE *file = need(fopen(path, "rb"), path);
    fseek(file, 0, SEEK_END);
    size_t size = (size_t)ftell(file);
    char *text = need(calloc(size + 1, 1), "memory");
    rewind(file);
    text[fread(text, 1, size, file)] = 0;
    fclose(file);
    return text;
}

/* This relies on how Sunbench writes its XML. A general host needs a parser. */
static fmi2ValueReference reference(const char *description, const char *name) {
    char pattern[256];
    int length = snprintf(pattern, sizeof pattern, "name=\"%s\" valueReference=\"", name);
    return (fmi2ValueReference)atoi((char *)need(strstr(description, pattern), name) + length);
}

int main(int count, char **arguments) {
    if (count < 5) need(NULL, "the arguments: LIBRARY DESCRIPTION INPUTS OUTPUT...");
    void *library = need(OPEN(arguments[1]), arguments[1]);
    LOAD(fmi2Instantiate);
    LOAD(fmi2EnterInitializationMode);
    LOAD(fmi2ExitInitializationMode);
    LOAD(fmi2SetReal);
    LOAD(fmi2DoStep);
    LOAD(fmi2GetReal);
    LOAD(fmi2FreeInstance);

    char *description = read_file(arguments[2]), guid[64];
    sscanf(need(strstr(description, "guid="), "the GUID"), "guid=\"%63[^\"]", guid);

    char *table = read_file(arguments[3]), *rows = need(strchr(table, '\n'), "the rows");
    *rows++ = 0;
    fmi2ValueReference inputs[MOST_INPUTS];
    size_t columns = 0, length = 0;
    strtok(table, ","); /* the time */
    for (char *name; columns < MOST_INPUTS && (name = strtok(NULL, ",\r"));) {
        inputs[columns++] = reference(description, name);
    }
    double *times = need(malloc((MOST_ROWS + 1) * sizeof *times), "memory");
    double *values = need(malloc(MOST_ROWS * columns * sizeof *values), "memory");
    for (; length < MOST_ROWS && strchr(rows, ','); length++) {
        times[length] = strtod(rows, &rows);
        for (size_t column = 0; column < columns; column++) {
            values[length * columns + column] = strtod(rows + 1, &rows);
        }
    }
    /* A table with two rows for each hour ends with its last row, and one with one an hour later. */
    if (length < 3) need(NULL, "three rows");
    times[length] = times[length - 1] + (times[1] == times[2] ? 0 : HOUR);

    clock_t started = clock();
    fmi2CallbackFunctions callbacks = {print_message, calloc, free, NULL, NULL};
    fmi2Component fmu = need(fmi2Instantiate("fmu", fmi2CoSimulation, guid, "", &callbacks, 0, 0),
                             "an instance");
    check(fmi2EnterInitializationMode(fmu));
    check(fmi2ExitInitializationMode(fmu));
    for (size_t row = 0; row < length; row++) {
        if (times[row + 1] == times[row]) continue;
        check(fmi2SetReal(fmu, inputs, columns, values + row * columns));
        check(fmi2DoStep(fmu, times[row], times[row + 1] - times[row], fmi2True));
    }
    printf("seconds %.6f\n", (double)(clock() - started) / CLOCKS_PER_SEC);

    for (int index = 4; index < count; index++) {
        fmi2ValueReference output = reference(description, arguments[index]);
        fmi2Real value;
        check(fmi2GetReal(fmu, &output, 1, &value));
        printf("%s %.17g\n", arguments[index], value);
    }
    fmi2FreeInstance(fmu);
    free(times);
    free(values);
    free(table);
    free(description);
    return 0;
}
