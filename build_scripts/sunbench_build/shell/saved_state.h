/* The bytes of a serialised state, as sunbench_fmu/fmi/saved_state.py defines them. Every platform
   that is built for is little-endian. */

enum { MAGIC_SIZE = sizeof STATE_MAGIC - 1, CHECKSUM_SIZE = sizeof(uint32_t), NAME_SIZE = 256 };

typedef struct {
    const char *next, *end; /* next is NULL once a read has passed the end */
} Reader;

static uint32_t crc32(const char *bytes, size_t size) {
    uint32_t sum = UINT32_MAX;
    for (size_t index = 0; index < size; index++) {
        sum ^= (unsigned char)bytes[index];
        for (int bit = 0; bit < 8; bit++) sum = (sum >> 1) ^ (sum & 1 ? 0xEDB88320u : 0);
    }
    return ~sum;
}

/* Append at a position, or only count if there are no bytes to write to. */
static size_t put(char *bytes, size_t position, const void *value, size_t size) {
    if (bytes) memcpy(bytes + position, value, size);
    return position + size;
}

static size_t put_text(char *bytes, size_t position, const char *text) {
    uint8_t length = (uint8_t)strlen(text);
    return put(bytes, put(bytes, position, &length, 1), text, length);
}

/* Return the size of the serialised state, and write it unless `bytes` is NULL. */
static size_t serialise(const State *state, char *bytes) {
    uint32_t format = STATE_FORMAT, phase = state->phase, count = 0;
    for (size_t index = 0; index < VARIABLE_COUNT; index++) {
        count += is_saved(&VARIABLES[index]);
    }
    size_t position = put(bytes, 0, STATE_MAGIC, MAGIC_SIZE);
    position = put(bytes, position, &format, sizeof format);
    position = put(bytes, position, &phase, sizeof phase);
    position = put(bytes, position, &state->time, sizeof state->time);
    position = put_text(bytes, position, MODEL_NAME);
    position = put(bytes, position, &count, sizeof count);
    for (const Variable *variable = VARIABLES; variable < VARIABLES + VARIABLE_COUNT; variable++) {
        if (!is_saved(variable)) continue;
        double value = given_value(state, variable);
        position = put(bytes, put_text(bytes, position, variable->name), &value, sizeof value);
    }
    uint32_t checksum = bytes ? crc32(bytes, position) : 0;
    return put(bytes, position, &checksum, sizeof checksum);
}

static void take(Reader *reader, void *value, size_t size) {
    if (reader->next && size <= (size_t)(reader->end - reader->next)) {
        memcpy(value, reader->next, size);
        reader->next += size;
    } else {
        memset(value, 0, size);
        reader->next = NULL;
    }
}

/* Names may reach the log, so whatever is not plain ASCII is masked. */
static void take_name(Reader *reader, char name[NAME_SIZE]) {
    uint8_t length;
    take(reader, &length, 1);
    take(reader, name, length);
    for (size_t index = 0; index < length; index++) {
        if (name[index] < ' ' || name[index] > '~') name[index] = '?';
    }
    name[length] = 0;
}

static const Variable *named(const char *name) {
    for (const Variable *variable = VARIABLES; variable < VARIABLES + VARIABLE_COUNT; variable++) {
        if (strcmp(variable->name, name) == 0) return variable;
    }
    return NULL;
}

/* Check all values, and write the parameters or else the others. Return false if one is bad. */
static bool take_values(Reader reader, State *state, bool parameters, Message why) {
    uint32_t count;
    take(&reader, &count, sizeof count);
    for (; count > 0; count--) {
        char name[NAME_SIZE];
        double value;
        take_name(&reader, name);
        take(&reader, &value, sizeof value);
        if (!reader.next) break;
        const Variable *variable = named(name);
        if (!variable) {
            snprintf(why, MESSAGE_SIZE, "it holds %s, which this release does not know", name);
            return false;
        }
        if (variable->role == INPUT && doubts(state, variable, value)) continue;
        if (objects(variable, value, why)) return false;
        bool configures = variable->role == PARAMETER || variable->is_set_point;
        if (is_saved(variable) && configures == parameters) {
            write_value(state, variable, value);
        }
    }
    snprintf(why, MESSAGE_SIZE, "it is malformed");
    return reader.next == reader.end;
}

/* Fill a state from bytes. Return false, and write why, if they are no state of this model. */
static bool deserialise(const char *bytes, size_t size, State *state, Message why) {
    uint32_t checksum, format, phase;
    char model[NAME_SIZE];
    snprintf(why, MESSAGE_SIZE, "it is truncated, damaged or not Sunbench's");
    if (size < MAGIC_SIZE + CHECKSUM_SIZE || memcmp(bytes, STATE_MAGIC, MAGIC_SIZE)) return false;
    Reader reader = {bytes + MAGIC_SIZE, bytes + size - CHECKSUM_SIZE};
    memcpy(&checksum, reader.end, sizeof checksum);
    if (checksum != crc32(bytes, size - CHECKSUM_SIZE)) return false;

    set_start_values(state);
    take(&reader, &format, sizeof format);
    take(&reader, &phase, sizeof phase);
    take(&reader, &state->time, sizeof state->time);
    take_name(&reader, model);
    if (format != STATE_FORMAT) {
        snprintf(why, MESSAGE_SIZE, "it has format %u, and this release reads %d", format,
                 STATE_FORMAT);
        return false;
    }
    if (!reader.next || phase > TERMINATED || !isfinite(state->time)) return false;
    if (strcmp(model, MODEL_NAME) != 0) {
        snprintf(why, MESSAGE_SIZE, "it belongs to %s, not %s", model, MODEL_NAME);
        return false;
    }
    if (!take_values(reader, state, true, why)) return false;
    state->phase = (Phase)phase;
    state->started = phase >= STEPPING;
    const char *refusal = state->started ? configure(state) : NULL;
    if (refusal) {
        snprintf(why, MESSAGE_SIZE, "%s", refusal);
        return false;
    }
    return take_values(reader, state, false, why);
}
