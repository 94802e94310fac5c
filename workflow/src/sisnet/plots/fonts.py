"""Fonts for the letters that matplotlib's own lacks, such as those of Chinese and Japanese."""

from contextlib import suppress
from functools import cache

from matplotlib import font_manager
from matplotlib.figure import Figure
from matplotlib.text import Text


def mend_fonts(figure: Figure) -> None:
    """Give each text an installed font for its other letters, or else spell them by number."""
    for text in figure.findobj(Text):
        letters = {letter for letter in text.get_text() if not letter.isascii()}
        own = _letters_of(font_manager.findfont(text.get_fontproperties())) if letters else set()
        fonts = {letter: _font_with(letter) for letter in sorted(letters - own)}
        if fonts:
            text.set_fontfamily(
                [*text.get_fontfamily(), *dict.fromkeys(filter(None, fonts.values()))]
            )
            lost = {ord(letter): f"[U+{ord(letter):04X}]" for letter in fonts if not fonts[letter]}
            text.set_text(text.get_text().translate(lost))


def lacking(text: str) -> list[str]:
    """The letters that no installed font has."""
    usual = _letters_of(font_manager.findfont(font_manager.FontProperties()))
    return [
        one for one in dict.fromkeys(text) if not (one.isascii() or one in usual or _font_with(one))
    ]


@cache
def _font_with(letter: str) -> str | None:
    return next((name for path, name in _installed().items() if letter in _letters_of(path)), None)


@cache
def _installed() -> dict[str, str]:
    """Each file's family, with sans-serif ones first. matplotlib's own list may be out of date."""
    manager = font_manager.fontManager
    for path in set(font_manager.findSystemFonts()) - {font.fname for font in manager.ttflist}:
        with suppress(OSError, RuntimeError, NotImplementedError):
            manager.addfont(path)
    fonts = [font for font in manager.ttflist if "Last Resort" not in font.name]
    fonts.sort(key=lambda font: ("Sans" not in font.name, font.name, font.style != "normal"))
    return {font.fname: font.name for font in fonts}


@cache
def _letters_of(path: str) -> set[str]:
    try:
        return set(map(chr, font_manager.get_font(path).get_charmap()))
    except (OSError, RuntimeError):
        return set()
