"""The kinds of epidemic, by name. Light to import."""

# After "sis" a node can be infected again; after "sir" it is immune for good.
DISEASES = ("sis", "sir")
