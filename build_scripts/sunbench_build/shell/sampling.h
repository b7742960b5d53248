/* The means of the inputs over a sample, by the trapezoidal rule through the host's steps.
   Part of model_exchange.c. */

/* OpenModelica reports its trial points as completed steps, and then goes back in time. So the
   latest points are kept, each with the integrals up to it. */
enum { POINT_COUNT = 16 };

typedef struct {
    double time;
    double values[INPUT_COUNT], weights[INPUT_COUNT]; /* just after that time */
    double sums[INPUT_COUNT], weight_sums[INPUT_COUNT];
} Point;

typedef struct {
    double period; /* 0 until the host sets it */
    double now, origin, next_sample;
    uint64_t is_reopened; /* whether a late parameter has opened the initialisation again */
    uint64_t point_count;
    Point points[POINT_COUNT]; /* the first is the start of the sample */
} Sampler;

_Static_assert(PHYSICS_BYTES + sizeof(Sampler) <= RECORD_BYTES, "the sampler needs more room");

/* The sampler lies behind the physics in the record, so it is reset and saved with it. */
static Sampler *sampler_of(State *state) { return (Sampler *)((char *)state->record + PHYSICS_BYTES); }

static double period_of(const Sampler *sampler) {
    return sampler->period ? sampler->period : SAMPLE_PERIOD.start;
}

/* A switch or a set point has no meaningful mean. */
static bool is_held(const Variable *variable) {
    return variable->type != REAL || variable->is_set_point;
}

static void read_inputs(const State *state, Point *point) {
    for (size_t index = 0; index < INPUT_COUNT; index++) {
        const int32_t *carriers = INPUTS[index].carriers;
        point->values[index] = given_value(state, &VARIABLES[INPUTS[index].reference]);
        point->weights[index] = carriers[0] < 0;
        for (size_t each = 0; each < 2 && carriers[each] >= 0; each++) {
            point->weights[index] += fmax(0, given_value(state, &VARIABLES[carriers[each]]));
        }
    }
}

static void begin_sample(State *state) {
    Sampler *sampler = sampler_of(state);
    sampler->point_count = 1;
    sampler->points[0] = (Point){.time = state->time};
    read_inputs(state, sampler->points);
}

/* Take in the present inputs. A second point at one time is the far side of a jump. */
static void add_point(State *state) {
    Sampler *sampler = sampler_of(state);
    Point *points = sampler->points;
    if (sampler->now < points[0].time) return;
    while (points[sampler->point_count - 1].time > sampler->now) sampler->point_count--;
    Point *last = &points[sampler->point_count - 1];
    if (last->time == sampler->now) {
        read_inputs(state, last);
        return;
    }
    Point point = {.time = sampler->now};
    double half = (point.time - last->time) / 2;
    read_inputs(state, &point);
    for (size_t index = 0; index < INPUT_COUNT; index++) {
        double before = half * last->weights[index], after = half * point.weights[index];
        point.weight_sums[index] = last->weight_sums[index] + before + after;
        point.sums[index] = last->sums[index] + before * last->values[index] + after * point.values[index];
        if (is_held(&VARIABLES[INPUTS[index].reference])) point.sums[index] = last->values[index];
    }
    if (sampler->point_count == POINT_COUNT) {
        memmove(&points[1], &points[2], (--sampler->point_count - 1) * sizeof point);
    }
    points[sampler->point_count++] = point;
}

/* Return an input's mean from the start of the sample up to a later point. */
static double mean_of(const Point *point, size_t index) {
    const Variable *variable = &VARIABLES[INPUTS[index].reference];
    if (is_held(variable)) return point->sums[index];
    if (point->weight_sums[index] == 0) return point->values[index];
    double mean = point->sums[index] / point->weight_sums[index];
    /* Rounding must not carry an input that rests on a limit beyond it. */
    double limited = fmax(variable->minimum, fmin(variable->maximum, mean));
    if (fabs(mean - limited) <= NEGLIGIBLE * fabs(limited)) mean = limited;
    return fabs(mean) < NEGLIGIBLE ? 0 : mean;
}

static void write_input(State *state, size_t index, double value) {
    const Variable *variable = &VARIABLES[INPUTS[index].reference];
    if (doubts(state, variable, value)) return;
    if (variable->is_set_point && value != read_value(state, variable)) state->retuned = true;
    write_value(state, variable, value);
}
