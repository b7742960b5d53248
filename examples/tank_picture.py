"""Draw the README's picture from a result's hourly values: python tank_picture.py FILE.svg."""

import sys

import matplotlib.pyplot as plt
import numpy as np

import sunbench

result = sunbench.run("swh-3", engine="direct")
layers = np.array([hours for name, hours in result.hourly.items() if name.startswith("layer_")])
litres = np.cumsum([0, *result.to_dict()["layer_volumes_l"]])

figure, axes = plt.subplots(figsize=(9, 2.2), layout="constrained")
days = layers.reshape(len(layers), -1, 24).mean(axis=2)
mesh = axes.pcolormesh(np.arange(366), litres, days, cmap="RdYlBu_r", rasterized=True)
axes.set(xlabel="Day of the year", ylabel="From the bottom [l]")
axes.set_title("The tank of swh-3 in the ErP average climate (a surrogate year)", size=10)
figure.colorbar(mesh, label="Daily mean [°C]")
figure.savefig(sys.argv[1], dpi=150, metadata={"Date": None, "Creator": None})
