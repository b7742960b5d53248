"""How much of a flow or a heat flow may be only a host's numerical noise. These are our own."""

# A Modelica pump that runs down undershoots to about -1e-5 kg/s at a tolerance of 1e-4.
FLOW_NOISE = 5e-5  # [kg/s]
HEAT_NOISE = 10.0  # [W] what that flow carries across 50 K
# A running flow that would have to be this much warmer to carry its heat flow stands for none [K].
IMPOSSIBLE_RISE = 300.0
