"""One fit with its second opinions and its cautions, by each method and for each disease."""
