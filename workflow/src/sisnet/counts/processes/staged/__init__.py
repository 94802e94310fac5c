"""Outbreaks with immunity, whose latent and infectious periods have two stages each."""
