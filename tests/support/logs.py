"""Logs whose truth is known in closed form."""

import numpy as np
import tomli_w

COLLECTOR = {"collector.eta0": 0.78, "collector.a1_w_m2_k": 3.6}
STORE = {"tank.volume_l": 180, "tank.loss_w_k": 4}


def free(truth, names=None):
    return [
        {"name": name, "start": 0.8 * value, "min": 0.5 * value, "max": 1.25 * value}
        for name, value in zip(names or truth, truth.values(), strict=True)
    ]


def save(folder, columns, described):
    """Write a log and its fit file, and return the latter."""
    rows = zip(*(np.asarray(each).tolist() for each in columns.values()), strict=True)
    lines = (",".join(f"{x:.4f}" if isinstance(x, float) else str(x) for x in row) for row in rows)
    (folder / "log.csv").write_text("\n".join([",".join(columns), *lines, ""]))
    heading = {"format": 1, "logs": ["log.csv"], "starts": 1}
    (folder / "fit.toml").write_text(tomli_w.dumps(heading | described))
    return folder / "fit.toml"


def collector_log(start="2021-06-05T18:00", rows=600):
    """Return minutes of a steady, linear collector of 2 m² on 2.4 l/min, and their fit file."""
    minutes = np.arange(rows)
    sun, inlet = 500 + 400 * np.sin(minutes / 37), 45 + 30 * np.sin(minutes / 101)
    air, rate = 15 + np.cos(minutes / 50), 0.04 * 4186
    power = 2 * (0.78 * sun - 3.6 * (inlet - air)) / (1 + 2 * 3.6 / (2 * rate))
    columns = {
        "time": np.datetime_as_string(np.datetime64(start) + minutes),
        "loop_flow_l_min": np.full(rows, 2.4),
        "loop_inlet_c": inlet,
        "loop_outlet_c": inlet + power / rate,
        "irradiance_w_m2": sun,
        "outdoor_c": air,
    }
    known = {"collector": {"area_m2": 2, "iam_50": 1, "a2_w_m2_k2": 0}}
    return columns, {"model": "collector", "set": known, "free": free(COLLECTOR)}


def store_log():
    """Return a stirred store that is charged, left and discharged, in uneven steps."""
    capacity, temperature, time, rows = 180 * 4186, 20.0, 0.0, []
    for port, inlet, steps in (
        (0, 60, [20, 40] * 150),
        (None, 0, [600] * 100),
        (1, 15, [30] * 300),
    ):
        for step in steps:
            rate = 0 if port is None else 0.03 * 4186
            end = (rate * inlet + 4 * 20) / (rate + 4)
            decay = (rate + 4) * step / capacity
            mean = end + (temperature - end) * -np.expm1(-decay) / decay
            temperature, time = end + (temperature - end) * np.exp(-decay), time + step
            ports = [[1.8, inlet, mean] if port == each else [0, 20, 20] for each in (0, 1)]
            rows.append([time, 20, temperature, *ports[0], *ports[1]])
    names = ["time_s", "room_c", "inside"]
    for port in ("water_backup", "hot_water"):
        names += [f"{port}_flow_l_min", f"{port}_inlet_c", f"{port}_outlet_c"]
    table = np.array([[0, 20, 20, 0, 20, 20, 0, 20, 20], *rows], float)
    described = {"model": "store", "set": {"tank": {"volume_l": 200, "height_m": 1, "layers": 1}}}
    described |= {"sensors": [{"column": "inside", "height_m": 0.5}], "free": free(STORE)}
    return dict(zip(names, table.T, strict=True)), described
