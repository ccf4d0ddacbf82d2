"""The book's sources: copies of the docs and the notebooks, and of all that they link to.

A copy keeps its path, so a relative link works in the book as it does in the checkout.
"""

import os
import re
import shutil
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import quote, unquote

import nbformat

FRONT = Path("index.md")

#: For a cell with this tag: what is folded, and the words on the fold.
_FOLDS = {
    "imports": ("hide-input", "the imports"),
    "claims": ("hide-input", "the code that checks the claims"),
    "solution": ("hide-cell", "the solution"),
}
#: Files that get a page of their own, with the language to colour. Others are downloads.
_SOURCES = {".py": "python", ".toml": "toml", ".txt": "text", "": "text"} | dict.fromkeys(
    [".yaml", ".yml", ".cff"], "yaml"
)
_ASIDE = "---\norphan: true\nnosearch: true\n---\n\n"
_WIDGET = "application/vnd.jupyter.widget-view+json"


@dataclass(frozen=True)
class Pages:
    """Copies from the checkout at `root` into the folder `sources`. Paths are relative to both."""

    root: Path
    sources: Path

    def write(self, path: Path, text: str) -> None:
        """Put a page among the sources."""
        (self.sources / path).parent.mkdir(parents=True, exist_ok=True)
        (self.sources / path).write_text(text, encoding="utf-8")

    def add(self, path: Path) -> None:
        """Copy a Markdown page or a notebook."""
        text = (self.root / path).read_text(encoding="utf-8")
        if path.suffix != ".ipynb":
            return self.write(path, self.relink(text, path))
        notebook = nbformat.reads(text, as_version=4)
        # A live widget would load its scripts from another host. The still picture stays.
        notebook.metadata.pop("widgets", None)
        for cell in notebook.cells:
            if cell.cell_type == "markdown":
                cell.source = self.relink(_open_details(cell.source), path)
            elif cell.cell_type == "code":
                _fold(cell)
                cell.outputs = [output for output in cell.outputs if not _is_bare_widget(output)]
        return self.write(path, nbformat.writes(notebook))

    def relink(self, text: str, page: Path) -> str:
        """Bring in what the page links to. A broken link stays as it is, for Sphinx to report."""

        def follow(link: re.Match[str]) -> str:
            target = Path(os.path.normpath(self.root / page.parent / unquote(link[1])))
            if not (target.is_relative_to(self.root) and os.path.exists(target)):  # noqa: PTH110
                return link[0]
            brought = self._bring(target.relative_to(self.root))
            return f"]({quote(Path(os.path.relpath(brought, page.parent)).as_posix())}"

        return re.sub(r"\]\(([^()#:\s]+)(?=[)# ])", follow, text)

    def _bring(self, path: Path) -> Path:
        """The page or file that stands for `path` in the book."""
        original = self.root / path
        if path == Path("README.md"):
            return FRONT
        is_table = path.suffix == ".md" and original.with_suffix(".tex").exists()
        if path.suffix in (".md", ".ipynb") and not is_table:
            return path
        if is_table:
            page = path
            body = original.read_text(encoding="utf-8")
        elif original.is_dir():
            page = path / "files.md"
            names = sorted(file.name for file in original.iterdir() if file.name[0] not in "._")
            body = self.relink("\n".join(f"- [`{name}`]({quote(name)})" for name in names), page)
        elif path.suffix in _SOURCES:
            # Static hosts leave out folders such as .ci, so the page's path has no such dot.
            page = Path(f"{path.as_posix().lstrip('.')}.md")
            body = f"``````{_SOURCES[path.suffix]}\n{original.read_text(encoding='utf-8')}\n``````"
        else:
            (self.sources / path).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(original, self.sources / path)
            return path
        self.write(page, f"{_ASIDE}# `{path.as_posix()}`\n\n{body}\n")
        return page


def _fold(cell: nbformat.NotebookNode) -> None:
    for tag in _FOLDS.keys() & cell.metadata.get("tags", []):
        fold, words = _FOLDS[tag]
        cell.metadata.tags.append(fold)
        prompts = {"code_prompt_show": f"Show {words}", "code_prompt_hide": f"Hide {words}"}
        cell.metadata["mystnb"] = prompts


def _open_details(text: str) -> str:
    """Markdown inside <details> is typeset only after a blank line."""
    return text.replace("</summary>", "</summary>\n\n").replace("</details>", "\n\n</details>")


def _is_bare_widget(output: nbformat.NotebookNode) -> bool:
    data = output.get("data", {})
    return data.pop(_WIDGET, None) is not None and "image/png" not in data
