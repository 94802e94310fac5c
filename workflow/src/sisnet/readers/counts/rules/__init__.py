"""Checks of meaning. Each repairs with a note, warns or refuses, and knows no other."""
