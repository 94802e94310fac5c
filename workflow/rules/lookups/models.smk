# The priors and the atlas that each study uses: the shipped ones, or this run's.

SHIPPED = {"kde": ROOT / "resources" / "priors.npz", "atlas": ROOT / "resources" / "atlas.npz"}
REBUILT = {
    "kde": "results/classification/priors/per_gamma.npz",
    "atlas": "results/atlas/rebuilt.npz",
}
CHOSEN_ATLAS = "results/atlas/classes/{study}.npz"
# `fit` always reads this one by itself. Rules name it so that they rerun when it changes.
FIT_ATLAS = SHIPPED["atlas"]


def are_published(classes):
    return set(classes) == set(PUBLISHED_CLASSES)


# With the three published classes, for the parts that repeat a paper's own cases.
MODELS = dict(REBUILT if settings.rebuild_models else SHIPPED)
# With the classes of the config.
CLASS_MODELS = dict(MODELS)
if not are_published(CLASSES):
    MODELS["kde"] = SHIPPED["kde"]
    CLASS_MODELS = {"kde": REBUILT["kde"], "atlas": CHOSEN_ATLAS.format(study="later")}

# A rebuilt atlas takes far longer than the classification study, which does not ask for one alone.
SOURCE_ATLAS = {
    "classification": (MODELS if "atlas" in settings.studies else SHIPPED)["atlas"],
    "later": MODELS["atlas"],
}
CHOSEN_CLASSES = {"classification": TESTED_CLASSES, "later": list(CLASSES)}
CLASSIFICATION_ATLAS = (
    SOURCE_ATLAS["classification"]
    if are_published(TESTED_CLASSES)
    else CHOSEN_ATLAS.format(study="classification")
)
