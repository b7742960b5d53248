"""What a stratified tank consists of. `models.stratified_tank` describes the public fields."""

from dataclasses import dataclass, field

MAXIMUM_LAYERS = 64

NO_BACKUP = 0
SERIAL_BACKUP = 1
TANK_BACKUP = 2


def _per_layer() -> list[float]:
    return [0.0] * MAXIMUM_LAYERS


def _per_boundary() -> list[float]:
    return [0.0] * (MAXIMUM_LAYERS + 1)


@dataclass(slots=True)
class Connection:
    """One of the five loops: a source (solar, two backups) or a demand (hot water, heating)."""

    connected: bool = False
    kind: int = 0
    inlet_height: float = 0.0
    outlet_height: float = 0.0
    sensor_height: float = 0.0
    exchanger: float = 0.0  # [W/K] 0 direct, above 0 a coil, below 0 external
    follows_path: bool = False
    is_jacket: bool = False
    mixing_length: float = 0.0
    flow_exponent: float = 0.0
    temperature_exponent: float = 0.0
    specific_heat: float = 0.0
    given_on: float = 0.0
    given_off: float = 0.0
    set_point: float = 0.0
    on_temperature: float = 0.0
    off_temperature: float = 0.0
    minimum_temperature: float = 0.0
    scheduled: bool = False
    hysteresis: float = 0.0
    maximum_flow_temperature: float = 0.0

    # Derived by the layout. The zone is the layers from the inlet to the outlet.
    inlet_layer: int = 0
    outlet_layer: int = 0
    lowest_layer: int = 0
    highest_layer: int = 0
    sensor_layer: int = 0
    direction: int = 0  # +1 if the fluid moves up through the zone, else -1
    zone_mass: float = 0.0
    immersed: bool = False  # hands over heat where it stands and moves no tank water
    hottest_flow: float = 0.0
    blends_outflow: bool = False  # a source whose steps are short enough for one pass
    closed_circuit: bool = False  # a demand that bypasses a tank colder than its return

    power: float = 0.0  # [W] offered by a source, requested by a demand
    running_flow: float = 0.0
    idle_share: float = 0.0
    inlet_flow: float = 0.0
    inlet_temperature: float = 0.0
    demand_temperature: float = 0.0
    highest_return: float = 0.0
    final_power: float = 0.0
    booster_power: float = 0.0

    calling: bool = False
    return_is_highest: bool = False
    held_back_time: float = 0.0
    has_heated: bool = False  # in the present substep
    energy: float = 0.0
    requested_energy: float = 0.0
    unmet_energy: float = 0.0
    displaced_mass: float = 0.0
    idle_temperature: float = 0.0

    # Heat from a preheater: its flow [W], and what the next inflow is to carry in [kg K].
    feed_heat_flow: float = 0.0
    feed: float = 0.0
    topped_up: float = 0.0  # [J] by a serial backup, in the present turn

    # Sums over the current step.
    step_heat: float = 0.0
    step_unmet: float = 0.0
    step_boosted: float = 0.0
    step_time: float = 0.0
    step_temperature_time: float = 0.0

    # What `sources.find_heated_zone` found.
    headroom: float = 0.0
    heated_top: int = 0
    heated_by_jacket: int = 0  # the highest layer that its fluid warms
    heated_mass: float = 0.0
    heated_temperature: float = 0.0
    rated_flow: float = 0.0  # the running flow to which the next two belong
    conductance: float = 0.0
    resistance: float = 0.0

    heat_flow: float = 0.0
    refused_heat_flow: float = 0.0
    boosted_heat_flow: float = 0.0
    unmet_heat_flow: float = 0.0
    outlet_flow: float = 0.0
    outlet_temperature: float = 0.0
    sensor_temperature: float = 0.0


@dataclass(slots=True)
class Circulation:
    """A loop from the hot-water outlet past the taps, and back to its own port."""

    port: Connection = field(default_factory=Connection)
    pipe_loss: float = 0.0
    location: int = 0
    pump_power: float = 0.0
    electric_energy: float = 0.0


@dataclass(slots=True)
class LossFactors:
    """What `losses` derives for one length of step."""

    duration: float = 0.0
    lost_share: list[float] = field(default_factory=_per_layer)
    own_weight: list[float] = field(default_factory=_per_layer)
    below_weight: list[float] = field(default_factory=_per_layer)
    above_weight: list[float] = field(default_factory=_per_layer)


@dataclass(slots=True)
class Tank:
    """Layers from the bottom up, and the five connections of the SolTherm model.

    A layer is its mean `temperature` and its `spread`, the amount by which its upper edge is
    warmer than the mean. The spread remembers where in the layer displaced water lies.
    """

    volume: float = 0.0
    height: float = 0.0
    loss: float = 0.0
    conductivity: float = 0.0
    coil_conductivity: float = 0.0
    density: float = 0.0
    specific_heat: float = 0.0
    wall_capacity: float = 0.0
    wall_lag: float = 0.0
    initial_temperature: float = 0.0
    location: int = 0
    control_height: float = 0.0
    requested_layers: int = 0
    given_volume: list[float] = field(default_factory=_per_layer)
    given_loss: list[float] = field(default_factory=_per_layer)
    given_conductivity: list[float] = field(default_factory=_per_layer)
    given_temperature: list[float] = field(default_factory=_per_layer)

    solar: Connection = field(default_factory=Connection)
    water_backup: Connection = field(default_factory=Connection)
    heating_backup: Connection = field(default_factory=Connection)
    hot_water: Connection = field(default_factory=Connection)
    space_heating: Connection = field(default_factory=Connection)

    # Derived by the layout.
    count: int = 0
    control_layer: int = 0
    boundary: list[float] = field(default_factory=_per_boundary)
    layer_volume: list[float] = field(default_factory=_per_layer)
    mass: list[float] = field(default_factory=_per_layer)
    inverse_mass: list[float] = field(default_factory=_per_layer)
    layer_loss: list[float] = field(default_factory=_per_layer)
    conductance_above: list[float] = field(default_factory=_per_layer)
    piece_mass: float = 0.0  # the most water moved before other processes get their turn

    solar_capacity: float = 0.0
    whole_step: LossFactors = field(default_factory=LossFactors)
    part_step: LossFactors = field(default_factory=LossFactors)

    room_temperature: float = 0.0
    outdoor_temperature: float = 0.0

    temperature: list[float] = field(default_factory=_per_layer)
    spread: list[float] = field(default_factory=_per_layer)
    wall_temperature: list[float] = field(default_factory=_per_layer)
    wall_energy: float = 0.0
    loss_energy: float = 0.0

    step_duration: float = 0.0
    step_loss: float = 0.0
    scratch: list[float] = field(default_factory=_per_layer)
    coil_rise: list[float] = field(default_factory=_per_layer)
    coil_approach: list[float] = field(default_factory=_per_layer)
    saved_temperature: list[float] = field(default_factory=_per_layer)
    saved_spread: list[float] = field(default_factory=_per_layer)

    pace: float = 0.0
    sunny_pace: float = 0.0
    coldest_return: float = 0.0

    loss_heat_flow: float = 0.0
    stored_energy: float = 0.0
    mean_temperature: float = 0.0
    top_temperature: float = 0.0
    bottom_temperature: float = 0.0
    control_temperature: float = 0.0

    # What `mixing.set_stirring` found, and for which inlet.
    stirring: list[float] = field(default_factory=_per_layer)
    stirred_height: float = 0.0
    stirred_length: float = 0.0

    lying: bool = False
    per_jacket_share: list[float] = field(default_factory=_per_layer)
    circulation: Circulation = field(default_factory=Circulation)

    # Heat that leaves through the collector: by a reverse flow, or through an aperture.
    reverse: Connection = field(default_factory=Connection)
    aperture_loss: float = 0.0
    step_returned: float = 0.0
    returned_energy: float = 0.0
    column_temperature: float = 0.0
    port_temperature: float = 0.0

    is_preheated: bool = False
    planned_step: float = 0.0
    planned_flow: float = 0.0
    displaced_before: float = 0.0  # [kg] by the taps, when the step began
    drawn_flow: float = 0.0
