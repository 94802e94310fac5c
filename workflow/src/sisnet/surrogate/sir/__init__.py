"""SIR on a network with given degrees, as a process for the filter of `hidden`."""
