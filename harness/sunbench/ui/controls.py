"""Native HTML controls as NiceGUI elements. Each sends the browser only what has changed."""

from collections.abc import Awaitable, Callable, Mapping
from pathlib import Path

from nicegui import ui
from nicegui.element import Element
from nicegui.elements.mixins.text_element import TextElement
from nicegui.events import GenericEventArguments

from ..errors import InputError
from .desk import Desk
from .fields import Field, Holds
from .uploads import MOST_BYTES

Action = Callable[[], Awaitable[object] | None]
LONG_CHOICE = 22  # [characters]


def tag(name: str, text: str = "", classes: str = "", **attributes: object) -> TextElement:
    """Add an HTML element, whose text stays text. `aria_label` stands for aria-label."""
    element = TextElement(tag=name, text=text).classes(classes)
    assign(element, {key.replace("_", "-"): value for key, value in attributes.items()})
    return element


def assign(element: Element, properties: Mapping[str, object]) -> None:
    """Set those of some properties that differ."""
    for key, value in properties.items():
        if element.props.get(key) != value:
            element.props[key] = value


def markup(classes: str = "") -> ui.html:
    """Add a place for the HTML of `markup.py`, which has done the escaping."""
    return ui.html(sanitize=False).classes(f"content {classes}")


def button(desk: Desk, text: str, action: Action, classes: str = "", **more: object) -> TextElement:
    """Add a button. If its action refuses, the pages say why."""

    async def click() -> None:
        try:
            if waiting := action():
                await waiting
        except InputError as error:
            desk.say(str(error), is_warning=True)

    return tag("button", text, classes, type="button", **more).on("click", click, [])


class Control(Element, component="assets/field.js"):
    """A field with its label, unit, help and error."""

    def __init__(self, field: Field, commit: Callable[[str], Awaitable[None] | None]) -> None:
        super().__init__()
        self.field, self._commit = field, commit
        self._known: str | None = None  # the value that the browser's text stands for
        self._refusal = ""
        is_long = any(len(words) > LONG_CHOICE for words in field.choices.values())
        self.props.update(
            name=field.key,
            label=field.label,
            unit=field.unit,
            help=field.help,
            rows=6 if field.holds is Holds.ROWS else None,
            isBroad=field.holds is not Holds.VALUE or is_long,
            revision=0,
        )
        self.on("commit", self._committed)

    async def _committed(self, event: GenericEventArguments) -> None:
        self._known = self.field.write(self.field.read(str(event.args)))
        if waiting := self._commit(str(event.args)):
            await waiting

    def refuse(self, cause: str) -> None:
        """Leave what was typed standing with an error, although it is not used; "" ends that."""
        self._refusal = cause
        assign(self, {"error": cause})

    def show(
        self,
        value: object,
        *,
        instead: str = "",
        mark: str = "",
        error: str = "",
        choices: Mapping[str, str] | None = None,
    ) -> None:
        """Show a value, and what counts `instead` if there is none."""
        text = self.field.write(value)
        if self._refusal and text == self.props.get("value"):
            return
        self._refusal = ""
        if text != self._known:
            self._known = text
            self.props["revision"] += 1
        if offered := self.field.choices if choices is None else choices:
            listed = {"": offered.get(instead, instead), **offered}
            listed.setdefault(text, text)
            if instead:
                listed[""] = f"({listed['']})"
            assign(self, {"choices": [list(each) for each in listed.items()]})
        assign(self, {"value": text, "placeholder": instead, "mark": mark, "error": error})


class Setting(Control):
    """A field whose text the desk keeps, and that is no part of the system."""

    def __init__(self, desk: Desk, field: Field, default: str = "") -> None:
        super().__init__(field, lambda text: desk.set(field.key, text))
        self._desk, self._default = desk, default

    def value(self) -> object:
        """Return what is typed or chosen, or None."""
        return self.field.read(self._desk.settings.get(self.field.key, self._default))

    def refresh(self, instead: str = "", choices: Mapping[str, str] | None = None) -> None:
        """Show what the desk holds."""
        self.show(self.value(), instead=instead, choices=choices)


class FileControl(Element, component="assets/file_field.js"):
    """A file input for one of the kinds in `MOST_BYTES`, with any refusal beside it."""

    def __init__(
        self,
        desk: Desk,
        label: str,
        kind: str,
        use: Callable[[list[Path]], Awaitable[None]],
        multiple: bool = False,
    ) -> None:
        super().__init__()
        self._desk, self._use = desk, use
        self._refused_at: object = None
        self.props.update(label=label, kind=kind, mostBytes=MOST_BYTES[kind], multiple=multiple)
        self.on("received", self._received)

    async def _received(self, event: GenericEventArguments) -> None:
        assign(self, {"error": ""})
        try:
            await self._use(list(map(self._desk.uploads.path, str(event.args).split())))
        except InputError as error:
            self._refused_at = self._desk.draft
            assign(self, {"error": self._desk.uploads.without_folders(str(error))})

    def refresh(self) -> None:
        """Forget a refusal once the user has gone on."""
        if self._desk.draft is not self._refused_at:
            assign(self, {"error": ""})
