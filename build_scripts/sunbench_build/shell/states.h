/* The FMI calls that save and restore the state. Part of fmi.c. */

static bool is_state(Instance *instance, const char *call, const State *state) {
    if (!has(instance, call, state)) return false;
    if (state->model != VARIABLES) refuse(instance, "%s was given another FMU's state", call);
    return state->model == VARIABLES;
}

/* Copy a state to where a handle points, into new memory unless it holds a state already. */
static fmi2Status hand_out(Instance *instance, const State *state, fmi2FMUstate *handle) {
    if (!*handle) *handle = malloc(sizeof *state);
    if (!*handle) return refuse(instance, "there is no memory for a state");
    memcpy(*handle, state, sizeof *state);
    return fmi2OK;
}

fmi2Status fmi2GetFMUstate(fmi2Component component, fmi2FMUstate *handle) {
    Instance *instance = component;
    if (!has(instance, __func__, handle)) return fmi2Error;
    /* Restoring such a state would hide the refusal. */
    if (instance->failed) return refuse(instance, "no state to save after an earlier refusal");
    if (*handle && !is_state(instance, __func__, *handle)) return fmi2Error;
    return hand_out(instance, &instance->state, handle);
}

fmi2Status fmi2SetFMUstate(fmi2Component component, fmi2FMUstate state) {
    Instance *instance = component;
    if (!is_state(instance, __func__, state)) return fmi2Error;
    memcpy(&instance->state, state, sizeof instance->state);
    instance->failed = false;
    return fmi2OK;
}

fmi2Status fmi2FreeFMUstate(fmi2Component component, fmi2FMUstate *handle) {
    if (!handle || !*handle) return fmi2OK;
    if (!is_state(component, __func__, *handle)) return fmi2Error;
    free(*handle);
    *handle = NULL;
    return fmi2OK;
}

fmi2Status fmi2SerializedFMUstateSize(fmi2Component component, fmi2FMUstate state, size_t *size) {
    if (!is_state(component, __func__, state) || !has(component, __func__, size)) return fmi2Error;
    *size = serialise(state, NULL);
    return fmi2OK;
}

fmi2Status fmi2SerializeFMUstate(fmi2Component component, fmi2FMUstate state, fmi2Byte bytes[],
                                 size_t size) {
    if (!is_state(component, __func__, state) || !has(component, __func__, bytes)) return fmi2Error;
    if (size < serialise(state, NULL)) return refuse(component, "the state needs more bytes");
    serialise(state, bytes);
    return fmi2OK;
}

fmi2Status fmi2DeSerializeFMUstate(fmi2Component component, const fmi2Byte bytes[], size_t size,
                                   fmi2FMUstate *handle) {
    State state;
    Message why;
    if (!has(component, __func__, bytes && handle)) return fmi2Error;
    if (!deserialise(bytes, size, &state, why)) {
        return refuse(component, "the saved state cannot be restored: %s", why);
    }
    /* The standard does not ask the host to clear this handle first. */
    *handle = NULL;
    return hand_out(component, &state, handle);
}
