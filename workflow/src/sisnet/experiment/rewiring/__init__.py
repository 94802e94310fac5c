"""Metrics and rewiring from a prevalence curve (Ma, Liu and Van Mieghem 2019).

The study departs from theirs in these ways.

- One pool of candidates serves all hidden networks of a class, where they draw a pool for each.
- The control's error is averaged over the whole pool, in place of one draw.
- The horizons, the time steps, τ for the metrics and the examples, and the shapes of the tree and
  the wheel are our choices.
- A Barabási–Albert network has m (N − m) links, so 3,984 in place of 4,000. SARA is told that.
"""
