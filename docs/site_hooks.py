"""Hooks for mkdocs, with which the same Markdown reads well in the repository and as a site."""

import re
from pathlib import Path

import griffe
from mkdocs.structure.files import File, InclusionLevel

import sunbench

ROOT = Path(__file__).resolve().parent.parent
DOCS = ROOT / "docs"
LINK = re.compile(r"(?<=\]\()(?!\w+:)[^)#]+")  # the path of a link, without its anchor
LANGUAGES = {".c": "c", ".mo": "modelica", ".py": "python", ".toml": "toml", ".idf": "text"}
OPTIONS = {"System": "    options: {members: [to_toml]}\n"}  # its other methods are internal
RETURNS = {"returning_document": "dict[str, Any]", "returning_paths": "list[Path]"}


class PublicJobs(griffe.Extension):
    """Show `fit = returning_document(answer_fit)` as the function that it is at run time."""

    def on_module_members(self, *, mod, **_):
        """Give each such name the arguments and the docstring of the job that it wraps."""
        for name, member in list(mod.members.items()):
            call = member.value if isinstance(member, griffe.Attribute) else None
            if isinstance(call, griffe.ExprCall) and (returns := RETURNS.get(str(call.function))):
                job = mod[str(call.arguments[0])]
                public = griffe.Function(
                    name, parameters=job.parameters, returns=returns, docstring=job.docstring
                )
                mod.set_member(name, public)


def on_config(config):
    """Make the navigation from the README's table. Pages that it lacks come last."""
    table = (ROOT / "README.md").read_text("utf-8").partition("\n## Manual\n")[2]
    config.nav = [{"Home": "index.md"}]
    listed = set()
    for task, links in re.findall(r"(?m)^\| (.+?) \| (.*\]\(docs/.*) \|$", table):
        pages = re.findall(r"\[([^]]+)\]\(docs/([^)#]+\.md)\)", links)
        config.nav.append({task: [{title: page} for title, page in pages]})
        listed.update(page for _, page in pages)
    if others := sorted({page.name for page in DOCS.glob("*.md")} - listed):
        config.nav.append({"Further pages": others})
    config.nav.append({"API reference": "api.md"})


def on_files(files, config):
    """Add the front page, the API reference, and each linked file from outside docs/."""

    def add(name, **more):
        files.append(File.generated(config, name, **more))

    add("index.md", content=(ROOT / "README.md").read_text("utf-8"))
    add("api.md", content=_api_reference())
    linked = {
        (page.parent / target).resolve()
        for page in [ROOT / "README.md", *DOCS.glob("*.md")]
        for target in LINK.findall(page.read_text("utf-8"))
    }
    for path in sorted(linked):
        if path.is_file() and not path.is_relative_to(DOCS) and path != ROOT / "README.md":
            name = path.relative_to(ROOT).as_posix()
            add(f"files/{name}", abs_src_path=str(path))
            if path.suffix in LANGUAGES:
                add(_place(path), content=_listing(path), inclusion=InclusionLevel.NOT_IN_NAV)


def on_page_markdown(markdown, page, **_):
    """Point each link at its target's place on the site."""
    source = page.file.src_uri
    if source.startswith("files/"):
        return markdown
    folder = ROOT if source == "index.md" else DOCS
    return LINK.sub(lambda link: _place((folder / link[0]).resolve()), markdown)


def _place(path):
    if path.is_relative_to(DOCS):
        return path.relative_to(DOCS).as_posix()
    name = path.relative_to(ROOT).as_posix()
    if name == "README.md":
        return "index.md"
    return f"files/{name}.md" if path.suffix in LANGUAGES else f"files/{name}"


def _listing(path):
    return (
        f"---\nsearch: {{exclude: true}}\nhide: [toc]\n---\n# {path.name}\n\n"
        f"This is `{path.relative_to(ROOT).as_posix()}` in the source. "
        f'<a href="{path.name}" download>Download it</a>.\n\n'
        f"````{LANGUAGES[path.suffix]}\n{path.read_text('utf-8')}````\n"
    )


def _api_reference():
    names = sorted((name for name in sunbench.__all__ if name[0] != "_"), key=str.swapcase)
    return (
        "# API reference\n\n"
        "This page lists the public functions and classes of the package `sunbench`. "
        "[Python](python.md) says which does what.\n\n"
    ) + "".join(f"::: sunbench.{name}\n{OPTIONS.get(name, '')}\n" for name in names)
