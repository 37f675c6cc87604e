"""Run the manual's examples, and update the output and the figures that the pages show."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

DOCS = Path(__file__).parent
BLOCK = re.compile(r"^```(\w+) ?(\S*)\n(.*?)^```", re.MULTILINE | re.DOTALL)
PATH = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"


def regenerate(page: Path, folder: Path) -> None:
    def run(command: str) -> str:
        return subprocess.run(
            command,
            shell=True,
            cwd=folder,
            env=os.environ | {"PATH": PATH},
            capture_output=True,
            encoding="utf-8",
            check=True,
        ).stdout

    def updated(block: re.Match[str]) -> str:
        language, name, code = block.groups()
        if name:
            (folder / name).write_text(code, encoding="utf-8")
        elif language == "sh" and code.startswith("hammer "):
            run(code)
        elif language == "console":
            command = code.partition("\n")[0]
            return f"```console\n{command}\n{run(command.removeprefix('$ '))}```"
        return block[0]

    text = BLOCK.sub(updated, page.read_text(encoding="utf-8"))
    page.write_text(text, encoding="utf-8")
    for name in re.findall(r"\]\(figures/(\S+\.png)\)", text):
        shutil.copy(next(folder.rglob(name)), DOCS / "figures" / name)


if __name__ == "__main__":
    for page in (DOCS.parent / "README.md", *sorted(DOCS.glob("*.md"))):
        if "```console" in page.read_text(encoding="utf-8"):
            with tempfile.TemporaryDirectory() as folder:
                regenerate(page, Path(folder))
