"""LaTeX, for Jupyter and for Sage's `latex`."""

import re


def formula(value: object) -> str:
    """The LaTeX of an element, a point or any other formula, made from its plain text."""
    text = re.sub(r"\^(-?\d+)", r"^{\1}", str(value)).replace("*", " ")
    text = re.sub(r"Tr|dual", r"\\operatorname{\g<0>}", text)
    closers: list[str] = []

    def bracket(match: re.Match[str]) -> str:
        if match[0] == ")":
            return closers.pop()
        opener, closer = ("^{", "}") if match[0] == "^(" else (r"\left(", r"\right)")
        closers.append(closer)
        return opener

    return re.sub(r"\^?\(|\)", bracket, text)


def field(p: int, n: int) -> str:
    """The LaTeX of GF(p^n)."""
    return rf"\mathbb{{F}}_{{{p}}}" if n == 1 else rf"\mathbb{{F}}_{{{p}^{{{n}}}}}"


class Typeset:
    """Shows an object as the `formula` of its text, unless a subclass overrides `_latex_`."""

    __slots__ = ()

    def _latex_(self) -> str:
        return formula(self)

    def _repr_latex_(self) -> str:
        return f"${self._latex_()}$"
