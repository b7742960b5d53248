/* The FMI calls that read and write variables. Part of fmi.c. */

static const Variable *find(Instance *instance, Type type, fmi2ValueReference reference) {
    if (reference < VARIABLE_COUNT) {
        const Variable *variable = &VARIABLES[reference];
        if (variable->type == type) return variable;
#ifdef BOOLEANS_AS_INTEGERS
        if (variable->type == BOOLEAN && type == INTEGER) return variable;
#endif
    }
    refuse(instance, "no %s variable has value reference %u", TYPE_NAMES[type], reference);
    return NULL;
}

static fmi2Status get(Instance *instance, Type type, const fmi2ValueReference references[],
                      size_t count, void *values) {
    if (!has(instance, "a get call", count == 0 || (references && values))) return fmi2Error;
    State *state = &instance->state;
    /* The host may be half-way through its parameters, so a conflict is no refusal yet. */
    if (!state->started && state->phase == INITIALISING) start(state);
    for (size_t index = 0; index < count; index++) {
        const Variable *variable = find(instance, type, references[index]);
        if (!variable) return fmi2Error;
        if (variable->role == ADVICE && state->started) advise(state);
        if (type == REAL) {
            ((fmi2Real *)values)[index] = given_value(state, variable);
        } else {
            ((int *)values)[index] = (int)read_value(state, variable);
        }
    }
    return fmi2OK;
}

/* Return an input without its noise, and warn of that the first time. */
static double quietened(Instance *instance, const Variable *variable, double value) {
    double taken = without_noise(variable, value);
    bool *warned = &instance->warned[variable - VARIABLES];
    if (fabs(taken - value) > 0 && !*warned) {
        *warned = true;
        warn(instance, "%s = %.9g is taken as %.9g%s, and later noise on it likewise",
             variable->name, value, taken, variable->unit);
    }
    return taken;
}

static fmi2Status set(Instance *instance, Type type, const fmi2ValueReference references[],
                      size_t count, const void *values) {
    if (!has(instance, "a set call", count == 0 || (references && values))) return fmi2Error;
    State *state = &instance->state;
    for (size_t index = 0; index < count; index++) {
        Message why;
        const Variable *variable = find(instance, type, references[index]);
        if (!variable) return fmi2Error;
        double value = type == REAL ? ((const fmi2Real *)values)[index] : ((const int *)values)[index];
        if (type == BOOLEAN) value = value != 0;
        if (fabs(value) < NEGLIGIBLE) value = 0;
        bool stepping = state->phase == STEPPING;
        if (variable->role == INPUT && state->phase != TERMINATED) {
            value = quietened(instance, variable, value);
            if (doubts(state, variable, value)) continue;
        }
        if (!stepping || variable->role != INPUT || variable->is_set_point) {
            if (variable->role != PARAMETER && variable->role != INPUT) {
                return refuse(instance, "%s is calculated, and cannot be set", variable->name);
            }
            /* Some masters send their parameters again with every step. */
            if (stepping && value == read_value(state, variable)) continue;
            if (state->phase >= STEPPING && !(stepping && variable->is_set_point)) {
                return refuse(instance, "setting %s is not allowed %s", variable->name,
                              PHASE_WORDS[state->phase]);
            }
            if (objects(variable, value, why)) return refuse(instance, "%s", why);
            state->retuned = state->started = stepping;
        }
        write_value(state, variable, value);
    }
    return fmi2OK;
}

fmi2Status fmi2GetReal(fmi2Component component, const fmi2ValueReference references[],
                       size_t count, fmi2Real values[]) {
    return get(component, REAL, references, count, values);
}

fmi2Status fmi2SetReal(fmi2Component component, const fmi2ValueReference references[],
                       size_t count, const fmi2Real values[]) {
    return set(component, REAL, references, count, values);
}

fmi2Status fmi2GetInteger(fmi2Component component, const fmi2ValueReference references[],
                          size_t count, fmi2Integer values[]) {
    return get(component, INTEGER, references, count, values);
}

fmi2Status fmi2SetInteger(fmi2Component component, const fmi2ValueReference references[],
                          size_t count, const fmi2Integer values[]) {
    return set(component, INTEGER, references, count, values);
}

fmi2Status fmi2GetBoolean(fmi2Component component, const fmi2ValueReference references[],
                          size_t count, fmi2Boolean values[]) {
    return get(component, BOOLEAN, references, count, values);
}

fmi2Status fmi2SetBoolean(fmi2Component component, const fmi2ValueReference references[],
                          size_t count, const fmi2Boolean values[]) {
    return set(component, BOOLEAN, references, count, values);
}

fmi2Status fmi2GetString(fmi2Component component, const fmi2ValueReference references[],
                         size_t count, fmi2String values[]) {
    return get(component, STRING, references, count, values);
}

fmi2Status fmi2SetString(fmi2Component component, const fmi2ValueReference references[],
                         size_t count, const fmi2String values[]) {
    return set(component, STRING, references, count, values);
}
