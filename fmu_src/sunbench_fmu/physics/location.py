"""Air temperature around pipes and tanks (EN 15316-4-3, method 3)."""

HEATED_SPACE = 0
UNHEATED_SPACE = 1
OUTDOORS = 2


def ambient_temperature(location: int, room: float, outdoor: float) -> float:
    """Return the air temperature [K]; an unheated space is midway between room and outdoors."""
    if location == HEATED_SPACE:
        return room
    if location == UNHEATED_SPACE:
        return 0.5 * (room + outdoor)
    return outdoor
