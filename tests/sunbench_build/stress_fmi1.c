/* Uses and misuses an FMI 1.0 library as EnergyPlus does, with a new instance for each day.
   Arguments: the GUID, the number of ports, and that of days. Port 1 must be an input. */

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#define EXPECT(condition) \
    if (!(condition)) return fprintf(stderr, "line %d failed\n", __LINE__), 1

enum { OK = 0, ERROR = 3 };
typedef struct {
    void (*logger)(void *, const char *, int, const char *, const char *, ...);
    void *(*allocate)(size_t, size_t);
    void (*release)(void *);
    void (*finished)(void *, int);
} Callbacks;

void *SolarSystem_fmiInstantiateSlave(const char *, const char *, const char *, const char *,
                                      double, char, char, Callbacks, char);
int SolarSystem_fmiInitializeSlave(void *, double, char, double);
int SolarSystem_fmiSetReal(void *, const unsigned *, size_t, const double *);
int SolarSystem_fmiGetReal(void *, const unsigned *, size_t, double *);
int SolarSystem_fmiDoStep(void *, double, double, char);
int SolarSystem_fmiResetSlave(void *);
int SolarSystem_fmiTerminateSlave(void *);
void SolarSystem_fmiFreeSlaveInstance(void *);

static int messages;

static void note(void *slave, const char *name, int status, const char *category,
                 const char *format, ...) {
    char text[2000];
    va_list arguments;
    va_start(arguments, format);
    messages += vsnprintf(text, sizeof text, format, arguments) > 0;
    va_end(arguments);
}

static void *instantiate(const char *guid) {
    Callbacks callbacks = {note, calloc, free, NULL};
    return SolarSystem_fmiInstantiateSlave("100 %s", guid, "", "", 0, 0, 0, callbacks, 0);
}

int main(int count, char **arguments) {
    unsigned first = 1, ports = atoi(arguments[2]), none[] = {0, ports + 1};
    for (int day = 0; day < atoi(arguments[3]); day++) {
        double value = 10, start = 86400.0 * day;
        void *slave = instantiate(arguments[1]);
        EXPECT(SolarSystem_fmiInitializeSlave(slave, start, 1, start + 86400) == OK);
        for (int hour = 0; hour < 24; hour++) {
            for (unsigned port = 1; port <= ports; port++) {
                double read = NAN;
                EXPECT(SolarSystem_fmiGetReal(slave, &port, 1, &read) == OK && isfinite(read));
            }
            EXPECT(SolarSystem_fmiSetReal(slave, &first, 1, &value) == OK);
            EXPECT(SolarSystem_fmiDoStep(slave, start + 3600 * hour, 3600, 1) == OK);
        }
        messages = 0;
        EXPECT(SolarSystem_fmiGetReal(slave, &none[0], 1, &value) == ERROR);
        EXPECT(SolarSystem_fmiSetReal(slave, &none[1], 1, &value) == ERROR);
        EXPECT(SolarSystem_fmiSetReal(slave, &ports, 1, &value) == ERROR);
        EXPECT(SolarSystem_fmiGetReal(slave, NULL, 1, NULL) == ERROR);
        EXPECT(!instantiate("{another}") && messages == 5);
        EXPECT(SolarSystem_fmiResetSlave(slave) == OK);
        EXPECT(SolarSystem_fmiInitializeSlave(slave, 0, 0, 0) == OK);
        EXPECT(SolarSystem_fmiTerminateSlave(slave) == OK);
        SolarSystem_fmiFreeSlaveInstance(slave);
    }
    EXPECT(SolarSystem_fmiDoStep(NULL, 0, 1, 1) == ERROR);
    EXPECT(SolarSystem_fmiResetSlave(NULL) == ERROR);
    SolarSystem_fmiFreeSlaveInstance(NULL);
    puts("survived");
    return 0;
}
