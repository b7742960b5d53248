"""The keys that `[collector]` may hold in place of its own. A `System` keeps none of them."""

from typing import Annotated, Literal

from pydantic import Field

from ...files.keys import Text, TomlTable

Angles = Annotated[list[Annotated[float, Field(ge=0, le=90)]], Field(min_length=1)] | None


class CollectorPapers(TomlTable):
    """What a Solar Keymark sheet or an SRCC rating states, or where to look it up."""

    library: Annotated[Text, Field(min_length=1)] | None = None
    name: Annotated[Text, Field(min_length=1)] | None = None
    module_area_m2: Annotated[float, Field(ge=0.01, le=1000)] | None = None
    modules: Annotated[int, Field(ge=0, le=100_000)] | None = None
    eta0_hem: Annotated[float, Field(ge=0, le=1)] | None = None
    heat_capacity_j_m2_k: Annotated[float, Field(ge=0, le=1e6)] | None = None
    inlet_eta0: Annotated[float, Field(ge=0.01, le=1)] | None = None
    inlet_a1_w_m2_k: Annotated[float, Field(ge=0, le=50)] | None = None
    inlet_a2_w_m2_k2: Annotated[float, Field(ge=0, le=0.5)] | None = None
    test_flow_kg_s: Annotated[float, Field(ge=1e-4, le=10)] | None = None
    test_flow_kg_s_m2: Annotated[float, Field(ge=1e-4, le=1)] | None = None
    test_fluid: Literal["water", "glycol"] | None = None
    b1: Annotated[float, Field(ge=-5, le=5)] | None = None
    modifier_angles_deg: Angles = None
    c3_j_m3_k: Annotated[float, Field(ge=0, le=50)] | None = None
    c4: Annotated[float, Field(ge=0, le=2)] | None = None
    c6_s_m: Annotated[float, Field(ge=0, le=1)] | None = None
    bu_s_m: Annotated[float, Field(ge=0, le=0.5)] | None = None
    b1_w_m2_k: Annotated[float, Field(ge=0, le=50)] | None = None
    b2_j_m3_k: Annotated[float, Field(ge=0, le=50)] | None = None
    emittance_ratio: Annotated[float, Field(ge=0, le=2)] | None = None
    a8_w_m2_k4: Annotated[float, Field(ge=0, le=1e-5)] | None = None
