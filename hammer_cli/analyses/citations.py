"""The works that the text of a report cites."""

from __future__ import annotations

from hammer_cli.core.estimators import cited
from hammer_cli.core.references import Reference, references


class Citations:
    """Writes each citation, and remembers the work for the list of references."""

    def __init__(self) -> None:
        self.works: set[Reference] = set()

    def __call__(self, citation: str) -> str:
        """Return a citation as part of a sentence, such as "Cortés (2022)"."""
        self.works.add(references()[citation])
        return cited(citation)

    def in_brackets(self, *citations: str) -> str:
        """Return citations that follow a statement, such as "(Jansen 1999; Caswell 2001)"."""
        self.works.update(references()[citation] for citation in citations)
        return f"({'; '.join(citations)})"

    def listed(self) -> list[Reference]:
        """Return the cited works in the order of their authors."""
        return sorted(self.works, key=lambda work: work.text)
