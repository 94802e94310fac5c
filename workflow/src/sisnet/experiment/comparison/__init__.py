"""The study of `compare`: its factors and intervals, with transmission and without."""
