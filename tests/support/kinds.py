"""Keys that turn a system's collector into tubes or an unglazed one, or add a circulation loop."""

TUBES = {
    "collector.iam_50": None,
    "collector.diffuse_modifier": 1.0,
    "collector.transversal_modifiers": [1.02, 1.06, 1.14, 1.27, 1.42, 1.5, 1.3, 0.7, 0],
    "collector.longitudinal_modifiers": [1, 0.99, 0.98, 0.96, 0.92, 0.84, 0.68, 0.35, 0],
    "collector.tube_direction": "vertical",
}
UNGLAZED = {
    "collector.a1_w_m2_k": 12,
    "collector.a2_w_m2_k2": 0,
    "collector.a3_j_m3_k": 2.5,
    "collector.a4": 0.6,
    "collector.a6_s_m": 0.03,
    "collector.reference_wind_m_s": 0,
}
CIRCULATION = {"circulation.loss_w_k": 3, "circulation.hours": [[6, 18]]}
