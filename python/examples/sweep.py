"""Sweeps GOP structure and search range, and plots the result: sweep.py CLIP.y4m PLOT.png"""

import sys

import matplotlib.pyplot as plt
import pandas as pd
import zoetrope as zoe

GOPS = ["IPPPPPPP", "IBBPBBPB", "auto"]
RANGE_STYLES = {0: "^:", 2: "s--", 16: "o-"}

clip, plot = sys.argv[1:]
runs = pd.DataFrame(zoe.compare(clip, gop=GOPS, range=list(RANGE_STYLES), preset="veryfast"))
print(runs.pivot_table("bd_rate", index="gop", columns="range").round(1))

for (gop, search_range), curve in runs.groupby(["gop", "range"], sort=False):
    plt.semilogx(curve["kbps"], curve["psnr"], RANGE_STYLES[search_range], color=f"C{GOPS.index(gop)}",
                 label=f"{gop}, range {search_range}")
plt.xlabel("Bitrate (kbit/s)")
plt.ylabel("PSNR (dB)")
plt.legend()
plt.savefig(plot)
