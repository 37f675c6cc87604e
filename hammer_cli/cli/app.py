"""The list of commands. Only the one that is asked for is imported."""

import importlib
from itertools import pairwise, takewhile
from typing import Annotated, Any

import typer
from typer.core import TyperCommand

from hammer_cli.analyses.registry import ANALYSES, CHECKING, START, TASKS
from hammer_cli.cli.whole_numbers import accept_powers_of_ten
from hammer_cli.errors import input_error
from hammer_cli.version import __version__

# Each command's task, which groups it in the help. Those of the analyses are in their registry.
_TASKS = (
    {"init": START, "run": START, "help": START}
    | {name: analysis.task for name, analysis in ANALYSES.items() if analysis.task}
    | {"rerun": CHECKING, "schema": CHECKING}
)
COMMANDS = {name: task for task in TASKS for name in _TASKS if _TASKS[name] == task}
HELP = ("-h", "--help")


class Command(TyperCommand):
    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        """Add what the options of all commands have in common, and then parse as usual."""
        for parameter in self.params:
            accept_powers_of_ten(parameter)
        if ctx.resilient_parsing:  # the shell is asking how to complete a word
            from hammer_cli.cli.completion import add_completion

            for parameter in self.params:
                add_completion(str(self.name), parameter, COMMANDS)
        else:
            self._refuse_flags_as_values(args)
            self._warn_of_repeats(ctx, args)
        return super().parse_args(ctx, args)

    def _refuse_flags_as_values(self, args: list[str]) -> None:
        """Refuse an option that lacks its value, and would take the next flag in its place."""
        options = {flag: each for each in self.params for flag in each.opts if flag[0] == "-"}
        for word, following in pairwise(takewhile("--".__ne__, args)):
            needs_value = not getattr(options.get(word), "is_flag", True)
            if needs_value and following.partition("=")[0] in options:
                raise input_error(
                    word,
                    "missing-value",
                    f"This option needs a value, but the option {following} follows it.",
                    f"Give the value after {word}.",
                )

    def _warn_of_repeats(self, ctx: Any, args: list[str]) -> None:
        """Warn of an option that has one value and is given twice."""
        *_, given = self.make_parser(ctx).parse_args(list(args))
        for option in dict.fromkeys(given):
            if given.count(option) > 1 and not (
                option.multiple or getattr(option, "is_flag", True)
            ):
                from hammer_cli.cli.terminal import session
                from hammer_cli.notices import warning

                message = (
                    "This option was given more than once, and hammer uses only its last value."
                )
                session.get().waiting.append(
                    warning(option.opts[0], "option-repeated", message, "Give the option once.")
                )


def build_app(arguments: list[str]) -> typer.Typer:
    wanted = [name for name in arguments[:1] if name in COMMANDS]
    # rich draws the list of commands. It is slow to import, so nothing else goes through it.
    listing = not arguments or arguments[0] in HELP
    app = typer.Typer(
        no_args_is_help=True,
        add_completion=not wanted,
        pretty_exceptions_enable=False,
        rich_markup_mode="markdown" if listing else None,
        context_settings={"help_option_names": HELP},
    )
    app.callback()(_root)
    for name in wanted or COMMANDS:
        module = importlib.import_module(f"hammer_cli.cli.{name}")
        examples = "".join(f"\n  {line}" for line in module.EXAMPLES)
        epilog = f"\b\nExamples:{examples}"  # \b keeps the lines as they are
        app.command(name, cls=Command, epilog=epilog, rich_help_panel=COMMANDS[name])(
            module.command
        )
    return app


def _show_version(asked: bool) -> None:
    if asked:
        print(f"hammer {__version__}")
        raise typer.Exit


def _root(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
    debug: Annotated[
        bool, typer.Option("--debug", help="Show where a failure occurred, for a bug report.")
    ] = False,
) -> None:
    """hammer estimates a shark stock's growth rate, generation time, steepness and mortality.

    To see an example, run `hammer stochastic great`. To analyse your own stock, start with
    `hammer init my-shark.yaml`.
    """
