"""Where the real networks come from."""

from pathlib import Path
from typing import Annotated, NamedTuple

from pydantic import Field

from sisnet.experiment.config.base import Settings


class Source(NamedTuple):
    """A file in a GitHub repository, at a fixed commit. With no `folder`, the user brings it."""

    folder: str | None
    file: str
    sha256: str


_NEWMAN = "mmarmu/GA-Community-detection/fab541069dd39b0587c5d8347290abbaef57ca44/data"
_SOCIOPATTERNS = (
    "HuanWang2022/reconstruct_simplicial_complex/cd275309e35592e6c846f7fdba231f6035a04b96/Data"
)
SOURCES = {
    "euroroad": Source(
        "jbouveret18/Graph_dataset_comparing_metrics/490d1117be2afd45a1e59e3a9c3b51e695e05fec/data",
        "road-euroroad.edges",
        "ad6cd18b21ae1268ffb95f80f11d52da588f356f3f8c8df5de147f92bfda9cb3",
    ),
    "bio-grid-mouse": Source(
        "alibtasdemir/mydata/d5b4a8248aaf2f39b452c0c824308d6543f869cd/biology",
        "bio-grid-mouse.edges",
        "6feac341921834839708c7c785574e82caedd2730377a82733795bd9f3de33c5",
    ),
    "fb-messages": Source(
        "kshitija2/Maximum-Weight-Clique-Problem-Solver/3c2a21f456696a7c43ac832b143c769e617c01d6",
        "ia-fb-messages.mtx",
        "70a313b4332a86033d9a0d130d97aaa97182f1d896824576287eafd3e5167928",
    ),
    "karate": Source(
        _NEWMAN, "karate.gml", "f05e321c94b00a5cceab44671a65c34632aac7b152479ba619354be149ba8beb"
    ),
    "dolphins": Source(
        _NEWMAN, "dolphins.gml", "58ce901a69d090fbbc205f49878576ff138fc64036bad0a259cb1c2ddeb36325"
    ),
    "polbooks": Source(
        _NEWMAN, "polbooks.gml", "29e2439036fa4e13b478a9d4ceda78b5ab4d4d8252882a7f2b6036b028e34848"
    ),
    "football": Source(
        _NEWMAN, "football.gml", "18d617a96dcb709d100f4a55244cb5775c0d99dc994fe0f62f894037c6fa7a37"
    ),
    "hypertext2009": Source(
        _SOCIOPATTERNS,
        "hypertext2009_w.mat",
        "c6e764c493b6e276ef9a01d54c77464675cab0194df7106c75ef065c619c4b4b",
    ),
    "lyonschool": Source(
        _SOCIOPATTERNS,
        "LyonSchool_w.mat",
        "2828002acd156f4b62e8658dfad7a929eb824250c0ddeb457ac843da05331c0e",
    ),
    "haslemere": Source(
        None, "haslemere_4m.csv", "689e84bf157d7d98aa994203fd6ee7a1ba9313802defdbfd740e8835bce448d8"
    ),
    "high-school": Source(
        None,
        "high_school_2013.csv",
        "519812384ee2ec6a15844dc0c74498c45fb765d27498538924d76e85b1c94b66",
    ),
    "workplace": Source(
        None,
        "workplace_2015.csv",
        "6d71afd5bad78e89deed38bda07e979cc6f548d53415d176cbc8effaf1845fe3",
    ),
}


class RealNetworkSettings(Settings):
    folder: str | None
    # True for the files' sources, or the address of a folder that mirrors them.
    download: bool | Annotated[str, Field(pattern=r"^https?://\S+$")]

    def local_file(self, name: str) -> Path | None:
        """A network's file in `folder`, where it is there."""
        if self.folder is None:
            return None
        path = Path(self.folder).expanduser() / SOURCES[name].file
        return path if path.is_file() else None

    def address(self, name: str) -> str:
        """Where a network is downloaded from."""
        source = SOURCES[name]
        mirror = self.download if isinstance(self.download, str) else None
        base = mirror or f"https://raw.githubusercontent.com/{source.folder}"
        return f"{base.rstrip('/')}/{source.file}"
