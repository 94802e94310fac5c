"""The posterior of an outbreak that leaves immunity. It needs no atlas."""
