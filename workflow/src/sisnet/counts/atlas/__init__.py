"""Simulated S–I link curves, from which SIS takes its infection rates.

This package has five terms of its own.

- A *force* is τ⟨k⟩/γ. It is the mean-field R0, and not the force of infection.
- A *knot* is one of the fixed prevalences at which a curve is tabulated.
- A *sheet* is the lookup table of one kind of network, population and mean degree. For each force
  and knot it has the mean and the variance of the number of S–I links.
- The *pressure* is the infection rate over γ k (N − k) / N. Under random mixing it is the force.
- A *profile* is the pressure and the extra variance at every knot: the rates of one epidemic.

The forces and the knots are part of the stored format, so changing them needs a new version. Each
population is simulated because hubs grow with N.
"""
