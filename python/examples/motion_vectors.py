"""Encodes a clip, and draws the motion vectors of its second frame: motion_vectors.py CLIP.y4m PLOT.png"""

import itertools
import sys

import matplotlib.pyplot as plt
import pandas as pd
import zoetrope as zoe

clip, plot = sys.argv[1:]
packets = zoe.encode(itertools.islice(zoe.read_y4m(clip), 2), qp=22, low_delay=True)
_, frame = zoe.decode(packets, inspect=True)
print(pd.DataFrame(frame.coding.blocks).groupby("mode")["bits"].agg(["count", "sum"]).round())

vectors = frame.coding.vectors
plt.imshow(frame.to_rgb())
plt.quiver(vectors["x"] + vectors["width"] / 2, vectors["y"] + vectors["height"] / 2, vectors["dx"], vectors["dy"],
           angles="xy", color="yellow")
plt.savefig(plot)
