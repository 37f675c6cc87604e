"""Run the manual's examples, and update the output, figures and lists that the pages show.

A block whose fence names a file is saved as that file. A `console` block shows the output of its
first line. An `output` block directly after a block of R or Python shows the output of that code.
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from generated import with_current_parts

DOCS = Path(__file__).parent
PAGES = [DOCS.parent / "README.md", *sorted(DOCS.glob("*.md"))]
BLOCK = re.compile(
    r"^```(?P<language>\w+) ?(?P<name>\S*)\n(?P<code>.*?)^```"
    r"(?:\n\n```output\n(?P<shown>.*?)^```)?",
    re.MULTILINE | re.DOTALL,
)
SHELL = ["bash", "-eo", "pipefail", "-c"]
RUNNERS = {
    "sh": SHELL,
    "console": SHELL,
    "python": [sys.executable, "-c"],
    "r": ["Rscript", "-e"],
}
PATH = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"


def run(runner: list[str], code: str, folder: Path) -> str:
    """Return the standard output of some code, which must succeed."""
    done = subprocess.run(
        [*runner, code],
        cwd=folder,
        env=os.environ | {"PATH": PATH},
        capture_output=True,
        encoding="utf-8",
    )
    if done.returncode:
        raise RuntimeError(f"{code}\n{done.stderr}")
    return done.stdout


def is_example(language: str, code: str) -> bool:
    """Say whether a block is run. Commands that install or build hammer are only shown."""
    return language in RUNNERS and not code.startswith(("make ", "uv "))


def missing_tool(language: str, code: str) -> str | None:
    """Return the program that a block needs, if that program is not installed."""
    tool = "Rscript" if language == "r" else "jq" if " jq " in code else None
    return tool if tool and not shutil.which(tool) else None


def regenerate(page: Path, folder: Path) -> None:
    """Update a page, unless an example needs a program that is not installed."""

    def updated(block: re.Match[str]) -> str:
        language, name, code, shown = block.groups()
        if name:
            (folder / name).write_text(code, encoding="utf-8")
        elif language == "console":
            command = code.partition("\n")[0]
            return f"```console\n{command}\n{run(SHELL, command.removeprefix('$ '), folder)}```"
        elif shown is not None:
            printed = run(RUNNERS[language], code, folder)
            return f"```{language}\n{code}```\n\n```output\n{printed}```"
        elif shows_results and is_example(language, code):
            run(RUNNERS[language], code, folder)  # A later block may read the files of this one.
        return block[0]

    text = page.read_text(encoding="utf-8")
    for block in BLOCK.finditer(text):
        if tool := missing_tool(block["language"], block["code"]):
            print(f"{page.name} is unchanged, because {tool} is not installed.", file=sys.stderr)
            return
    figures = re.findall(r"\]\(figures/(\S+\.png)\)", text)
    shows_results = bool(figures) or "```console" in text or "```output" in text
    page.write_text(with_current_parts(BLOCK.sub(updated, text)), encoding="utf-8")
    for name in figures:
        shutil.copy(next(folder.rglob(name)), DOCS / "figures" / name)


if __name__ == "__main__":
    for page in PAGES:
        with tempfile.TemporaryDirectory() as folder:
            regenerate(page, Path(folder))
